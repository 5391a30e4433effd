\i sql/helpers.psql
-- The example of docs/format.md, field by field.
SELECT maxspectrum_agg(v) = ('\x5401' || '04' || '809904' || '01' || '5f' || '02' || '6f' || '01'
    )::maxspectrum AS as_documented
FROM unnest('{1, 3, 3, 10}'::float8[]) v;

-- Golden bytes of the binding: no rows counted, both ends of float8, and a digest of many rows.
SELECT maxspectrum_agg(0) AS empty, maxspectrum_agg(v) AS ends
FROM unnest('{5e-324, 1.7976931348623157e308}'::float8[]) v;
SELECT md5(maxspectrum_agg(10000::float8 / i)::bytea) FROM generate_series(1, 10000) i;

-- The widest of these is stored out of line.
CREATE TEMP TABLE stored AS
SELECT n, maxspectrum_agg(2 ^ (1000 * sin(i))) AS s
FROM unnest('{1, 256, 40000}'::int[]) n, generate_series(1, n) i GROUP BY n;
SELECT n, maxspectrum_count(s), s::text::maxspectrum = s AS via_text,
       s::bytea::maxspectrum = s AS via_bytea, maxspectrum_send(s) = s::text::bytea AS same_bytes,
       pg_column_size(s) > 8192 AS out_of_line
FROM stored ORDER BY n;

\set VERBOSITY terse
SELECT ''::text::maxspectrum :state
SELECT '\x5401'::text::maxspectrum :state
SELECT '\x5401'::bytea::maxspectrum :state
SELECT maxsketch_empty()::bytea::maxspectrum :state
SELECT '\x540200'::text::maxspectrum :state
SELECT '\x54010000'::bytea::maxspectrum :state
SELECT '\x5401010000'::bytea::maxspectrum :state
SELECT '\x5401010002'::bytea::maxspectrum :state
SELECT '\x54010181990801'::bytea::maxspectrum :state
\set VERBOSITY default

INSERT INTO stored SELECT * FROM stored;
SELECT count(*), count(DISTINCT s) AS different FROM stored;
SELECT amname, amvalidate(c.oid) FROM pg_opclass c JOIN pg_am a ON a.oid = opcmethod
WHERE opcintype = 'maxspectrum'::regtype ORDER BY amname;
