-- Prints the rows that bench/evaluation/load.sql has loaded, with periods and keys numbered from 0.
COPY (
  SELECT dense_rank() OVER (ORDER BY place) - 1, dense_rank() OVER (ORDER BY key) - 1, max(value)
  FROM input JOIN periods USING (period)
  WHERE value > 0
  GROUP BY place, key
) TO STDOUT;
