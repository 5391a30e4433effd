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

CREATE TEMP TABLE outcomes AS
SELECT type, form, oid, pg_temp.outcome(pg_temp.digest_query(call, type || '_' || form))
FROM functions, forms;
SELECT type, form, pg_temp.form_of(type || '_' || form) AS "compressed, out of line",
       bool_and(o.outcome IS NOT DISTINCT FROM plain.outcome) AS same,
       count(*) FILTER (WHERE o.outcome NOT LIKE 'error%') > 10 AS answered
FROM outcomes o JOIN (SELECT oid, outcome FROM outcomes WHERE form = 'plain') plain USING (oid)
GROUP BY type, form ORDER BY type, form;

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
SELECT type, form, pg_temp.form_of(type || '_params_' || form) AS "compressed, out of line",
       pg_temp.outcome(format(
         'SELECT %1$s_agg(i, i, a) = %1$s_agg(i, i, %1$s_empty(seed => 1)) FROM %1$s_params_%2$s',
         type, form)) AS same
FROM types, forms WHERE keyed ORDER BY type, form;
