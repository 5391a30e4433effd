\i sql/helpers.psql
-- Parameters
SELECT sumsketch_empty(width => 15) :state
SELECT sumsketch_empty(width => 16385) :state
SELECT sumsketch_empty(name_width => 1) :state
SELECT sumsketch_empty(name_width => 9223372036854775807) :state
SELECT sumsketch_empty(range_bits => 65) :state
SELECT sumsketch_empty(seed => NULL) :state
SELECT sumsketch_agg(1, 1, NULL) :state
SELECT sumsketch_agg(1, 1, sumsketch_add(sumsketch_empty(), 1, 1)) :state
SELECT sumsketch_agg(1, 1, sumsketch_empty(seed => i)) FROM generate_series(1, 2) i :state
SELECT sumsketch_add(NULL, 1, 1) :state

CREATE TEMP TABLE s AS
SELECT sumsketch_add(sumsketch_empty(), 1, 1) AS plain,
       sumsketch_add(sumsketch_empty(), 'a', 1) AS words,
       sumsketch_add(sumsketch_empty(range_bits => 8), 1, 1) AS bytes,
       sumsketch_add(sumsketch_empty(range_bits => 32), '10.0.0.1'::inet, 1) AS hosts;

-- Sketches that do not go together. They can still be compared.
SELECT plain + sumsketch_empty(width => 16) FROM s :state
SELECT plain - sumsketch_empty(name_width => 0) FROM s :state
SELECT sumsketch_inner_product(plain, bytes) FROM s :state
SELECT sumsketch_changes(plain, sumsketch_empty(seed => 1)) FROM s :state
SELECT sumsketch_variances(ARRAY[plain, plain, words]) FROM s :state
SELECT sumsketch_merge(x) FROM s, unnest(ARRAY[plain, words]) x :state
SELECT plain = words AS types, plain = bytes AS params FROM s;

-- Keys
SELECT sumsketch_add(plain, '1'::text, 1) FROM s :state
SELECT sumsketch_point(words, 1) FROM s :state
SELECT sumsketch_point(plain, 'one') FROM s :state
SELECT sumsketch_add(words, repeat('x', 65537), 1) FROM s :state
SELECT sumsketch_add(bytes, 256, 0) FROM s :state
SELECT sumsketch_agg(k, 1, sumsketch_empty(range_bits => 63)) FROM unnest('{0,-1}'::int[]) k :state
SELECT sumsketch_id(bytes, 256) FROM s :state
SELECT sumsketch_add(hosts, '10.0.0.0/8'::inet, 1) FROM s :state
SELECT sumsketch_add(hosts, '::1'::inet, 1) FROM s :state
SELECT sumsketch_agg('::1'::inet, 1, sumsketch_empty(range_bits => 64)) :state
SELECT sumsketch_agg('2024-01-01'::date, 1, sumsketch_empty(range_bits => 32)) :state

-- Questions
SELECT sumsketch_range(plain, 1, 2) FROM s :state
SELECT sumsketch_range(bytes, '10.0.0.0/8') FROM s :state
SELECT sumsketch_range(bytes - bytes, '10.0.0.0/8') FROM s :state
SELECT sumsketch_range(hosts, '::/0') FROM s :state
SELECT sumsketch_quantile(plain, 0.5) FROM s :state
SELECT sumsketch_quantile(bytes, 1.5) FROM s :state
SELECT sumsketch_quantile(bytes, 'NaN') FROM s :state
SELECT sumsketch_quantile(NULL - bytes, 0.5) FROM s :state
SELECT sumsketch_top(plain, -1) FROM s :state
SELECT sumsketch_top(plain, confidence => 1) FROM s :state
SELECT sumsketch_point_bounds(plain, 1, NULL) FROM s :state
SELECT sumsketch_variances(ARRAY[plain, NULL]) FROM s :state
SELECT sumsketch_variances('{}') :state
SELECT sumsketch_variances(array_fill(plain, '{1025}')) FROM s :state
SELECT count(*) FROM s, sumsketch_variances(array_fill(plain, '{32,32}'));

-- Overflow: of a value, a key's sum, the total, a range and a counter.
SELECT sumsketch_agg(1, -9223372036854775808) :state
SELECT sumsketch_agg(1, 9223372036854775807) FROM generate_series(1, 2) :state
SELECT sumsketch_agg(i, 9223372036854775807) FROM generate_series(1, 2) i :state
SELECT sumsketch_range(sumsketch_agg(i, sign(3.5 - i)::int * (1::bigint << 62),
                                     sumsketch_empty(range_bits => 8)), 1, 3)
FROM generate_series(1, 6) i :state
SELECT sumsketch_agg(i, (1 - i % 2 * 2) * (1::bigint << 62)) FROM generate_series(1, 300) i :state

-- An update that overflows leaves the value as it was.
CREATE TEMP TABLE big AS
SELECT sumsketch_agg(i, CASE i WHEN 1 THEN 1::bigint << 62 ELSE 1 END) AS s
FROM generate_series(1, 1000) i;
CREATE TEMP TABLE kept AS TABLE big;
UPDATE big SET s = s + s :state
UPDATE big SET s = sumsketch_add(s, 1, 1::bigint << 62) :state
SELECT big.s::bytea = kept.s::bytea AS unchanged FROM big, kept;

-- Stored bytes
SELECT 'nonsense'::sumsketch :state
SELECT '\x5301'::sumsketch :state
SELECT substr(s::bytea, 1, 1000)::sumsketch FROM big :state
SELECT set_byte(plain::bytea, 1, 2)::sumsketch FROM s :state
SELECT maxsketch_empty()::bytea::sumsketch :state
