\i sql/helpers.psql
\i sql/every_function.psql
-- Under scripts/test-sanitized, a read beyond a call's last argument stops the server.
SELECT type, count(*) > 10 AS has_functions FROM functions GROUP BY type ORDER BY type;

-- The SQL and the C++ have the same key types. This lists functions that take only some of them.
SELECT name FROM functions WHERE oid IN (SELECT function FROM parameters WHERE is_key)
GROUP BY name HAVING count(DISTINCT key_type) NOT IN (1, (SELECT count(*) FROM keys));
-- A sketch without a head can be of any key type, which is its third byte.
SELECT count(*) = (SELECT count(*) FROM keys) AS decoder_knows_no_others
FROM (SELECT maxsketch_agg(i, 1, maxsketch_params(k => 256, top => 0))::bytea AS bytes
      FROM generate_series(1, 9) i) headless, generate_series(0, 255) number
WHERE pg_temp.outcome(format('SELECT %L::bytea::maxsketch', set_byte(bytes, 2, number))) !~ '^error';

-- Each function gets small exact values, and those of maxsketch also inexact dense ones.
CREATE TEMP TABLE trials AS
SELECT functions.*, 'exact' AS kind, pg_temp.small_inputs(type, key_type, params) AS inputs
FROM functions
UNION ALL
SELECT functions.*, 'dense',
       pg_temp.small_inputs(type, key_type, 'maxsketch_params(k => 256, top => 4, sample => 6)', 1)
FROM functions WHERE type = 'maxsketch';

-- Every overload answers when given only what it requires. This lists those that do not.
SELECT DISTINCT kind, name, outcome
FROM trials, pg_temp.outcome(pg_temp.digest_query(call, inputs)) outcome
WHERE outcome LIKE 'error%' ORDER BY kind, name;

-- With NULL for any choice of arguments, it answers, names a bad parameter, or needs an exact sketch.
CREATE TEMP TABLE with_nulls AS
SELECT kind, inputs, format('%s(%s)', name, string_agg(
         CASE WHEN nulls & (1 << n::int - 1) = 0 THEN argument ELSE 'NULL::' || p.type END, ', '
         ORDER BY n)) AS call
FROM trials JOIN parameters p ON function = oid, generate_series(0, (1 << arity) - 1) nulls
GROUP BY oid, name, kind, inputs, nulls;
SELECT kind, CASE WHEN outcome LIKE 'error%' THEN outcome ELSE 'an answer' END AS outcomes
FROM with_nulls, pg_temp.outcome(pg_temp.digest_query(call, inputs)) outcome
GROUP BY 1, 2 ORDER BY 1, 2;

-- An integer is one key at any width, negative ones too.
SELECT type, pg_temp.outcome(format(
         'SELECT %s::bytea = ALL (ARRAY[%s, %s]::bytea[]) FROM generate_series(-999, 999) i',
         pg_temp.agg(type, 'i::bigint', '1'), pg_temp.agg(type, 'i', '1'),
         pg_temp.agg(type, 'i::smallint', '1'))) AS same
FROM types WHERE keyed ORDER BY type;
