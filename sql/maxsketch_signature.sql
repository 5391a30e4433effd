\i sql/helpers.psql
-- The example of docs/format.md, which the core's tests hold to the reference.
SELECT bits, maxsketch_signature(s, bits)
FROM (SELECT maxsketch_agg(i, 3 * i) AS s FROM generate_series(1, 2) i) t,
     unnest('{1, 2, 4, 8, 16, 32}'::int[]) bits;

-- The default length is the lesser of 1,024 and k. An empty sketch gives zeros, and NULL gives NULL.
SELECT k, length(signature), bit_count(signature), pg_typeof(signature)
FROM unnest('{16, 1024, 1048576}'::int[]) k, maxsketch_signature(maxsketch_empty(k => k)) signature;
SELECT maxsketch_signature(NULL), maxsketch_signature(NULL, 8),
       maxsketch_signature(bits => NULL, sketch => maxsketch_empty(k => 16));

-- Only the peaks, alpha and seed matter: the first five kinds give one signature at every length.
CREATE TEMP TABLE kinds AS
SELECT kind, (SELECT maxsketch_agg('key ' || i, 1e6 / i, params) FROM generate_series(1, 2000) i) AS s
FROM (VALUES (1, maxsketch_params()), (2, maxsketch_params(k => 1024, top => 0, sample => 100)),
             (3, maxsketch_params(top => 2000)), (4, maxsketch_empty()),
             (5, maxsketch_empty(k => 8192, resolution => 1)),
             (6, maxsketch_params(seed => 1)), (7, maxsketch_params(alpha => 2))) t (kind, params);
SELECT array_agg(kind ORDER BY kind) AS kinds, array_agg(exact ORDER BY kind) AS exact
FROM kinds, maxsketch_info(s)
GROUP BY ARRAY(SELECT maxsketch_signature(s, 1 << n) FROM generate_series(0, 10) n) ORDER BY 1;

-- The server's own operators accept it: spare bits are zero, and its length survives text.
SELECT bool_and(signature = signature::text::varbit AND bit_count(signature # ~signature) = 1 << n)
FROM kinds, generate_series(0, 10) n, maxsketch_signature(s, 1 << n) signature;

-- A generated column follows its sketch, and refuses a sketch with too few registers.
CREATE TEMP TABLE signed (
  s maxsketch, signature bit(1024) GENERATED ALWAYS AS (maxsketch_signature(s)) STORED);
INSERT INTO signed VALUES (maxsketch_params());
UPDATE signed SET s = signed.s || kinds.s FROM kinds WHERE kind = 1;
SELECT signature = maxsketch_signature(kinds.s) AS follows FROM signed, kinds WHERE kind = 4;
INSERT INTO signed VALUES (maxsketch_params(k => 256)) :state

SELECT maxsketch_signature(maxsketch_empty(), 2048) :state
SELECT maxsketch_signature(maxsketch_params(), 1000) :state
SELECT maxsketch_signature(maxsketch_params(), 0) :state
SELECT maxsketch_signature(maxsketch_params(), -2147483648) :state
