\i sql/helpers.psql
\i sql/every_function.psql
-- Under scripts/test-sanitized, a read beyond a call's last argument stops the server.
SELECT type, count(*) > 10 AS has_functions FROM functions GROUP BY type ORDER BY type;

-- Every overload answers when given only what it requires. This lists those that do not.
SELECT call, outcome
FROM functions, pg_temp.small_inputs(type, key_type, params) inputs,
     pg_temp.outcome(pg_temp.digest_query(call, inputs)) outcome
WHERE outcome LIKE 'error%';

-- With NULL for any choice of arguments, it answers or names a bad parameter.
CREATE TEMP TABLE with_nulls AS
SELECT pg_temp.small_inputs(f.type, key_type, params) AS inputs, format('%s(%s)', name, string_agg(
         CASE WHEN nulls & (1 << n::int - 1) = 0 THEN argument ELSE 'NULL::' || p.type END, ', '
         ORDER BY n)) AS call
FROM functions f JOIN parameters p ON function = oid, generate_series(0, (1 << arity) - 1) nulls
GROUP BY oid, name, f.type, key_type, params, nulls;
SELECT CASE WHEN outcome LIKE 'error%' THEN outcome ELSE 'an answer' END AS outcomes
FROM with_nulls, pg_temp.outcome(pg_temp.digest_query(call, inputs)) outcome
GROUP BY 1 ORDER BY 1;

-- An integer is one key at any width, negative ones too.
SELECT type, pg_temp.outcome(format(
         'SELECT %s::bytea = ALL (ARRAY[%s, %s]::bytea[]) FROM generate_series(-999, 999) i',
         pg_temp.agg(type, 'i::bigint', '1'), pg_temp.agg(type, 'i', '1'),
         pg_temp.agg(type, 'i::smallint', '1'))) AS same
FROM types WHERE keyed ORDER BY type;
