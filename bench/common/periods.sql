-- The peaks of 13 periods, spread evenly over all, or of every period if there are no more.
COPY (
  WITH numbered AS (
    SELECT period, dense_rank() OVER (ORDER BY place) - 1 AS n,
           greatest((SELECT count(DISTINCT place) FROM periods) / 13, 1) AS step
    FROM periods)
  SELECT n / step, dense_rank() OVER (ORDER BY key COLLATE "C") - 1, max(value)
  FROM input JOIN numbered USING (period)
  WHERE n % step = 0 AND n / step < 13
  GROUP BY n / step, key
) TO STDOUT;
