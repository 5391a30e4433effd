\i sql/helpers.psql
\i sql/every_function.psql
-- A value must mean the same whether it is plain, compressed, out of line, or both.
CREATE TEMP TABLE forms (form text, storage text, padding int);
INSERT INTO forms VALUES ('plain', 'PLAIN', 0), ('compressed', 'MAIN', 2100),
                         ('external', 'EXTERNAL', 2100), ('both', 'EXTENDED', 2100);

-- Copies a query's columns a and b into the table <name>_<form>, for each form. The padding makes
-- the server shrink even short values.
CREATE PROCEDURE pg_temp.store(name text, query text) AS $$
DECLARE
  f forms;
BEGIN
  FOR f IN TABLE forms LOOP
    EXECUTE format($sql$
      CREATE TEMP TABLE %1$I AS SELECT *, '' AS padding FROM (%2$s) q WITH NO DATA;
      ALTER TABLE %1$I ALTER a SET STORAGE %3$s, ALTER b SET STORAGE %3$s,
        ALTER padding SET STORAGE PLAIN;
      INSERT INTO %1$I SELECT *, repeat(' ', %4$s) FROM (%2$s) q
    $sql$, name || '_' || f.form, query, f.storage, f.padding);
  END LOOP;
END $$ LANGUAGE plpgsql;

CREATE FUNCTION pg_temp.form_of(name text) RETURNS text RETURN
  pg_temp.outcome(format('SELECT max(pg_column_compression(a)) FROM %I', name)) IS NOT NULL
  || ', ' || (SELECT coalesce(pg_relation_size(nullif(reltoastrelid, 0)), 0) > 0 FROM pg_class
              WHERE oid = name::regclass);

\set ECHO none
SELECT format('CALL pg_temp.store(%L, %L)', type, format(
  'SELECT %s AS a, %s AS b, 16 AS i FROM generate_series(1, %s) i',
  pg_temp.agg(type, 'repeat(''k'', 100) || i', '(2 ^ (i / 64.0))::bigint'),
  pg_temp.agg(type, 'repeat(''k'', 100) || i', '(3 * 2 ^ (i / 64.0))::bigint'),
  CASE WHEN keyed THEN 30 ELSE 1500 END))
FROM types \gexec
\set ECHO all

-- For the functions that need range_bits, and so integer keys.
CALL pg_temp.store('ranges', $$
  SELECT sumsketch_agg(i, 127, sumsketch_empty(16, 0, 9)) AS a, ''::text AS b, 16 AS i
  FROM generate_series(1, 33) i $$);

-- The maxsketches above are exact and in format 1. These are inexact and dense, and their long keys
-- let the server compress them.
CALL pg_temp.store('dense', $$
  SELECT maxsketch_agg(key, i, params) AS a, maxsketch_agg(key, i * i, params) AS b, 16 AS i
  FROM maxsketch_params(k => 256, top => 8, sample => 16) params, generate_series(1, 300) i,
       concat(i, repeat('k', 100)) key $$);

CREATE TEMP TABLE outcomes AS
SELECT input, form, oid, pg_temp.outcome(pg_temp.digest_query(call, input || '_' || form))
FROM (SELECT *, CASE WHEN params ~ 'range_bits' THEN 'ranges' ELSE type END AS input
      FROM functions
      UNION ALL SELECT *, 'dense' FROM functions WHERE type = 'maxsketch') f, forms;
SELECT input, form, pg_temp.form_of(input || '_' || form) AS "compressed, out of line",
       bool_and(o.outcome IS NOT DISTINCT FROM plain.outcome) AS same
FROM outcomes o
     JOIN (SELECT input, oid, outcome FROM outcomes WHERE form = 'plain') plain USING (input, oid)
GROUP BY input, form ORDER BY input, form;
-- The same error in every form would prove little. This lists functions that never answered.
SELECT name FROM outcomes JOIN functions USING (oid)
GROUP BY name HAVING bool_and(outcome LIKE 'error%') ORDER BY name;

-- Keys. The first row of a group takes another way through the aggregate than the rest.
CALL pg_temp.store('keys', $$
  SELECT repeat(md5(i::text), 30) AS a, repeat(md5(i::text), 30)::bytea AS b, i
  FROM generate_series(1, 300) i $$);
CREATE FUNCTION pg_temp.digest_of_keys(type text, form text) RETURNS text
RETURN pg_temp.outcome(format($$
  SELECT md5(%2$s::text || %3$s::text || string_agg(concat(
           %1$s_add(%1$s_empty(), a, i), %1$s_add(%1$s_empty(), b, i),
           %1$s_point(%1$s_add(%1$s_empty(), a || '', i), a),
           %1$s_point(%1$s_add(%1$s_empty(), b || '', i), b),
           %1$s_point(%1$s_add(%1$s_empty(), b || '', i), a)), '' ORDER BY i))
  FROM %4$I $$, type, pg_temp.agg(type, 'a', 'i'), pg_temp.agg(type, 'b', 'i'), 'keys_' || form));
SELECT type, form, pg_temp.form_of('keys_' || form) AS "compressed, out of line",
       digest = pg_temp.digest_of_keys(type, 'plain') AND digest NOT LIKE 'error%' AS same
FROM types, forms, pg_temp.digest_of_keys(type, form) digest WHERE keyed ORDER BY type, form;

-- The params of an aggregate.
\set ECHO none
SELECT format('CALL pg_temp.store(%L, %L)', type || '_params', format(
  'SELECT %1$s_empty(seed => 1) AS a, 0::text AS b, i FROM generate_series(1, 3) i', type))
FROM types WHERE keyed \gexec
\set ECHO all
-- An empty sumsketch is too short for the server to compress or move, so it has one stored form.
SELECT DISTINCT type, pg_temp.form_of(name) AS "compressed, out of line",
       pg_temp.outcome(format(
         'SELECT %1$s_agg(i, i, a) = %1$s_agg(i, i, %1$s_empty(seed => 1)) FROM %2$s',
         type, name)) AS same
FROM types, forms, concat(type, '_params_', form) name WHERE keyed ORDER BY 1, 2;
-- In every form, a sketch with keys is read and then refused for having them.
SELECT type, form, pg_temp.form_of(name) AS "compressed, out of line",
       pg_temp.outcome(format('SELECT %s_agg(i, i, a) FROM %s', type, name))
FROM types, forms, concat(type, '_', form) name WHERE keyed ORDER BY type, form;
