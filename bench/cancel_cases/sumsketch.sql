CREATE FUNCTION sum_largest(range_bits int = 0) RETURNS sumsketch IMMUTABLE
RETURN sumsketch_empty(width => 16384, name_width => 16384, range_bits => range_bits);

-- The longest key that has a name.
CREATE FUNCTION sum_long_key(i int) RETURNS text IMMUTABLE
RETURN repeat('x', 247) || (10000000 + i);

CREATE UNLOGGED TABLE sum_inputs (name text, a sumsketch, b sumsketch);
INSERT INTO sum_inputs
SELECT 'ranges', sumsketch_agg(hashint8extended(i, 0), 1000000000000 / i, sum_largest(64)),
       sumsketch_agg(hashint8extended(i + 1000, 0), 1000000000000 / i, sum_largest(64))
FROM generate_series(1, 300000) i;
INSERT INTO sum_inputs
SELECT 'names', sumsketch_agg(sum_long_key(i), 1000000000000 / i, sum_largest()),
       sumsketch_agg(sum_long_key(i), 1000000000000 / i, sum_largest()) FILTER (WHERE i > 20000)
FROM generate_series(1, 60000) i;
INSERT INTO sum_inputs
SELECT 'lists', sumsketch_agg(sum_long_key(i), i, sum_largest()),
       sumsketch_agg(sum_long_key(i + 32768), i, sum_largest())
FROM generate_series(1, 32768) i;
INSERT INTO sum_inputs
SELECT 'defaults', sumsketch_agg(i, 1000000 / i), sumsketch_agg(i + 10, 1000000 / i)
FROM generate_series(1, 100000) i;

INSERT INTO long_statements VALUES
  ('agg, 1M keys with ranges',
   'SELECT sumsketch_agg(i, i, sum_largest(64)) FROM (SELECT generate_series(1, 1000000) i) t'),
  ('agg, long keys',
   'SELECT sumsketch_agg(sum_long_key(i), 1, sum_largest()) FROM generate_series(1, 100000) i');

INSERT INTO long_statements
SELECT name || ', ' || input, format('SELECT %s FROM sum_inputs WHERE name = %L', call, input)
FROM (VALUES
  ('text out and in', 'a::text::sumsketch', '{ranges}'),
  ('add', 'sumsketch_add(a, 0, 3)', '{ranges}'),
  ('plus', 'a + b', '{ranges, lists}'),
  ('minus', 'a - b', '{names}'),
  ('equals', 'a + b - b = a', '{lists}'),
  ('window', '(SELECT count(m) FROM (SELECT sumsketch_merge(s) OVER (ROWS 1 PRECEDING) AS m
               FROM (VALUES (a), (b), (a)) t(s)) w)', '{ranges}'),
  ('quantile', 'sumsketch_quantile(a, 0.5)', '{ranges}'),
  ('inner_product', 'sumsketch_inner_product(a, b)', '{ranges}'),
  ('top', 'sumsketch_top(a)', '{names, lists}'),
  ('changes', 'sumsketch_changes(a, b, 1)', '{ranges, lists}'),
  ('variances', 'sumsketch_variances(ARRAY[a, b], 1)', '{ranges, lists}'),
  ('variances of 1,024', 'sumsketch_variances(array_fill(a, ''{1023}'') || b, 1)', '{defaults}')
) calls(name, call, inputs), unnest(inputs::text[]) input;

CREATE UNLOGGED TABLE sum_oversized AS
SELECT repeat(repeat('0', 1048576), 257)::bytea AS bytes;

INSERT INTO oversized VALUES
  ('key of 257 MiB', 'SELECT sumsketch_agg(bytes, 1) FROM sum_oversized'),
  ('value of 257 MiB', 'SELECT bytes::sumsketch FROM sum_oversized'),
  ('width of 2^62', 'SELECT sumsketch_empty(width => 1::bigint << 62)'),
  ('variances of 1M sketches',
   'SELECT sumsketch_variances(array_fill(sumsketch_empty(), ''{1000000}''))');
