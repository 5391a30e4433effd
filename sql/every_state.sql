\i sql/helpers.psql
\i sql/every_function.psql
-- Aggregates that differ only in their final function share a state, so the first to finish must
-- leave it whole. The server then computes their arguments once.
CREATE TEMP SEQUENCE evaluations;
CREATE FUNCTION pg_temp.counted(i int) RETURNS int IMMUTABLE LANGUAGE plpgsql
AS $$ BEGIN PERFORM nextval('evaluations'); RETURN i; END $$;

\set ECHO none
SELECT format($$CREATE AGGREGATE pg_temp.%1$s_agg(%2$s) (
    SFUNC = %3$s, STYPE = internal, FINALFUNC = %1$s_serialize, COMBINEFUNC = %1$s_combine,
    SERIALFUNC = %1$s_serialize, DESERIALFUNC = %1$s_deserialize)$$,
  type, pg_get_function_arguments(oid), (SELECT proname FROM pg_proc WHERE oid = aggtransfn))
FROM functions JOIN pg_aggregate ON aggfnoid = oid
WHERE name = type || '_agg' AND key_type = 'bigint'::regtype AND arity <= 2 \gexec
\set ECHO all

SELECT type, rows,
       pg_temp.outcome(format($$
         SELECT first::bytea = alone AND second = alone
         FROM (SELECT %1$s AS first, pg_temp.%1$s AS second FROM generate_series(1, %3$s) i) shared,
              (SELECT %2$s::bytea AS alone FROM generate_series(1, %3$s) i) single $$,
         pg_temp.agg(type, 'i % 4001', 'pg_temp.counted(i)'), pg_temp.agg(type, 'i % 4001', 'i'),
         rows)) AS same
FROM types, unnest('{10, 5000}'::int[]) rows ORDER BY type, rows;
SELECT currval('evaluations') = 5010 * (SELECT count(*) FROM types) AS was_shared;

-- A partial state may be missing, or there but empty, before or after one with rows.
CREATE TEMP TABLE parts (part int, i int, value int) PARTITION BY LIST (part);
\set ECHO none
SELECT format('CREATE TEMP TABLE part_%1$s PARTITION OF parts FOR VALUES IN (%1$s)', part)
FROM generate_series(1, 7) part \gexec
\set ECHO all
INSERT INTO parts
SELECT part, i, CASE WHEN part IN (2, 6) THEN NULL WHEN part IN (3, 5) THEN 0 ELSE i END
FROM generate_series(2, 6) part, generate_series(1, 3000) i;
ANALYZE parts;

SET enable_partitionwise_aggregate = on;
SELECT type, name, pg_temp.plan_has('Partial', query) AS partial,
       pg_temp.outcome(query) IS NOT DISTINCT FROM pg_temp.outcome(format(
         'SELECT %s FROM generate_series(1, %s) i', pg_temp.agg(type, 'i', value), rows)) AS same,
       left(pg_temp.outcome(query), 2) AS starts
FROM types,
     (VALUES ('all', 'true', 'i', 3000), ('zeros', 'part <> 4', '0', 1),
             ('nulls', 'value IS NULL', 'i', 0)) cases(name, filter, value, rows),
     format('SELECT %s FILTER (WHERE %s) FROM parts', pg_temp.agg(type, 'i', 'value'), filter) query
ORDER BY type, name;
RESET enable_partitionwise_aggregate;

-- A cancel in the middle of C++ code is the server's usual error, and the session goes on. Here it
-- is sent as the last argument is worked out, and that ends in a bad value. A call too short to poll
-- comes to the bad value, which shows that the server itself does not look in between.
PREPARE cancelled(int) AS
SELECT maxsketch_agg_array(keys, vals || -pg_cancel_backend(pg_backend_pid())::int::float8)
FROM (SELECT array_fill(1::bigint, ARRAY[$1 + 1]) AS keys, array_fill(1::float8, ARRAY[$1]) AS vals
      OFFSET 0) arrays;
EXECUTE cancelled(10) :state
EXECUTE cancelled(100000) :state
SELECT maxsketch_sum(maxsketch_agg(i, i)) FROM generate_series(1, 4) i;
