\i sql/helpers.psql
-- A merge keeps its first sketch as it came, and decodes it only when a second arrives.
CREATE TEMP TABLE pieces (part int, g int, s maxsketch) PARTITION BY LIST (part);
CREATE TEMP TABLE pieces_0 PARTITION OF pieces FOR VALUES IN (0);
CREATE TEMP TABLE pieces_1 PARTITION OF pieces FOR VALUES IN (1);
-- Group g has g pieces, of 3 keys or of 900. Its sample puts a large piece in the TOAST table.
CREATE TEMP VIEW source AS
SELECT 10 * size + g AS g, piece, md5((piece * 500 + i)::text) AS key, i AS value
FROM unnest('{3, 900}'::int[]) size, generate_series(1, 4) g, generate_series(1, g) piece,
     generate_series(1, size) i;
INSERT INTO pieces
SELECT piece % 2, g, maxsketch_agg(key, value, maxsketch_params(sample => 600))
FROM source GROUP BY g, piece;
-- So many NULLs make partial aggregation worth while.
INSERT INTO pieces SELECT part, g, NULL FROM pieces, generate_series(1, 100);
ANALYZE pieces;
CREATE TEMP TABLE wholes AS
SELECT g, maxsketch_agg(key, value, maxsketch_params(sample => 600)) AS s FROM source GROUP BY g;
CREATE TEMP VIEW checked AS
SELECT count(*) AS groups, count(*) FILTER (WHERE merged = s) AS right
FROM (SELECT g, maxsketch_merge(s) AS merged FROM pieces GROUP BY g) m JOIN wholes USING (g);
TABLE checked;

SET enable_partitionwise_aggregate = on;
SET cpu_operator_cost = 0;
SELECT pg_temp.plan_has('Partial', 'TABLE checked') AS partial, * FROM checked;
RESET enable_partitionwise_aggregate;
RESET cpu_operator_cost;

-- The kept sketch still refuses one that it cannot merge with.
SELECT maxsketch_merge(s)
FROM (VALUES (maxsketch_params(seed => 1)), (maxsketch_params(seed => 2))) v (s) :state
