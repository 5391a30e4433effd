-- Every bucket that a normal double can reach, with so many rows that there are 62 scales. All but
-- a few lie in the lowest bucket, so no term of any scale can be left out.
CREATE UNLOGGED TABLE spectrum_inputs (a maxspectrum, peaks maxsketch);
ALTER TABLE spectrum_inputs ALTER a SET STORAGE EXTERNAL, ALTER peaks SET STORAGE EXTERNAL;
INSERT INTO spectrum_inputs
WITH RECURSIVE doubled(times, s) AS (
  SELECT 0, maxspectrum_agg(5e-324)
  UNION ALL SELECT times + 1, s || s FROM doubled WHERE times < 62
)
SELECT (SELECT maxspectrum_agg(2::float8 ^ e * (1 + step / 64::float8))
        FROM generate_series(-1022, 1023) e, generate_series(0, 63) step)
         || (SELECT s FROM doubled WHERE times = 62),
       (SELECT maxsketch_agg(i, 1 + random(), maxsketch_empty(top => 1048576))
        FROM generate_series(1, 1200000) i);

INSERT INTO long_statements VALUES
  ('agg, 5M rows over all of float8',
   'SELECT maxspectrum_agg(2 ^ (1023 * sin(i))) FROM (SELECT generate_series(1, 5000000) i) t'),
  ('points, widest', 'SELECT maxspectrum_points(a) FROM spectrum_inputs'),
  ('tail_index, widest', 'SELECT maxspectrum_tail_index(a) FROM spectrum_inputs'),
  ('hill, 2^20 peaks', 'SELECT maxsketch_hill(peaks) FROM spectrum_inputs');

CREATE UNLOGGED TABLE spectrum_oversized AS
SELECT mib,
       '\x5401ffffffffffffffff7f'::bytea || repeat(repeat(E'\x01', 1048576), mib)::bytea AS bytes
FROM unnest('{16, 257}'::int[]) mib;

INSERT INTO oversized
SELECT format('value of %s MiB', mib),
       format('SELECT bytes::maxspectrum FROM spectrum_oversized WHERE mib = %s', mib)
FROM spectrum_oversized;
