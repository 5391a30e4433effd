\i sql/helpers.psql
-- At alpha 2, the small sketch has the sum 9 + 16, and the large one 1000 * 1001 * 2001 / 6.
CREATE TEMP TABLE t AS
SELECT maxsketch_agg(i, i, maxsketch_empty(2)) FILTER (WHERE i IN (3, 4)) AS small,
       maxsketch_agg(i, i, maxsketch_empty(2)) AS large, 333833500::float8 AS truth
FROM generate_series(1, 1000) i;

-- An exact sketch gives the exact norm by any method, even at a coarse resolution.
SELECT method, maxsketch_norm(small, method) AS small,
       maxsketch_norm(maxsketch_resize(small, resolution => 1), method) AS coarse,
       maxsketch_norm(maxsketch_empty(), method) AS empty,
       abs(maxsketch_norm(large, method) / sqrt(truth) - 1) < 0.09 AS large_is_close
FROM t, unnest('{mle, median, moment}'::text[]) method;

-- The published estimators, worked out from the registers. The constants are Gamma(1 - r / 2).
SELECT count(*) AS registers,
       maxsketch_norm(large, 'median') / sqrt(ln(2))
         BETWEEN percentile_disc(0.5) WITHIN GROUP (ORDER BY e)
             AND percentile_disc(0.5) WITHIN GROUP (ORDER BY e DESC) AS median,
       abs(maxsketch_norm(large, 'moment') / (avg(e ^ 0.5) / 1.2254167024652) ^ 2 - 1) < 1e-9
         AS moment,
       abs(maxsketch_norm(large, 'moment', r => 0.2) / (avg(e ^ 0.2) / 1.0686287021193) ^ 5 - 1)
         < 1e-9 AS other_moment
FROM t, unnest(maxsketch_registers(large)) e GROUP BY large;

-- Merging takes each register's maximum, and an empty sketch has zeros.
SELECT count(*) FILTER (WHERE u = greatest(a, b)) AS maxima, bool_or(a > b) AND bool_or(b > a) AS mixed
FROM t, maxsketch_add(small, 0, 20000) other,
     unnest(maxsketch_registers(large), maxsketch_registers(other),
            maxsketch_registers(large || other)) r(a, b, u);
SELECT maxsketch_registers(maxsketch_empty(k => 16));

SELECT maxsketch_norm(large, 'moment', 0) FROM t :state
SELECT maxsketch_norm(small, 'moment', 1) FROM t :state
SELECT maxsketch_norm(large, 'moment', 'NaN') FROM t :state
SELECT maxsketch_norm(large, 'median', 0.5) FROM t :state
SELECT maxsketch_norm(maxsketch_resize(large, resolution => 7), 'median') FROM t :state
SELECT maxsketch_norm(maxsketch_resize(large, resolution => 7), 'moment') FROM t :state

SELECT maxsketch_sum_bounds(small), maxsketch_norm_bounds(small, 0.5),
       maxsketch_sum_bounds(maxsketch_empty()) AS empty
FROM t;

-- Intervals hold the estimate, widen with the confidence, and for the norm are the sum's roots.
SELECT confidence, s.exact, s.estimate = maxsketch_sum(large) AS same_sum,
       n.estimate = maxsketch_norm(large) AS same_norm,
       s.lower < s.estimate AND s.estimate < s.upper AS ordered,
       s.lower < lag(s.lower) OVER w AND s.upper > lag(s.upper) OVER w AS wider,
       abs(n.lower ^ 2 / s.lower - 1) + abs(n.upper ^ 2 / s.upper - 1) < 1e-12 AS roots
FROM t, unnest('{0.5, 0.95, 0.999999}'::float8[]) confidence,
     maxsketch_sum_bounds(large, confidence) s, maxsketch_norm_bounds(large, confidence) n
WINDOW w AS (ORDER BY confidence);
SELECT b = maxsketch_sum_bounds(large, 0.95) AS is_default, truth BETWEEN lower AND upper AS covers
FROM t, maxsketch_sum_bounds(large) b;

SELECT maxsketch_sum_bounds(small, 0) FROM t :state
SELECT maxsketch_norm_bounds(large, 95) FROM t :state
SELECT maxsketch_distance_bounds(small, small, 1) FROM t :state
SELECT maxsketch_sum_bounds(large, 'NaN') FROM t :state
SELECT maxsketch_sum_bounds(large, NULL) FROM t :state

-- About (z / (alpha * error))^2, rounded up to a power of two: 1537, 38415, 2654, 384 and 5.
SELECT maxsketch_k_for(0.05) AS a, maxsketch_k_for(0.01) AS b, maxsketch_k_for(0.05, 0.99) AS c,
       maxsketch_k_for(0.05, alpha => 2) AS d, maxsketch_k_for(0.9) AS least;
SELECT maxsketch_k_for(0.001) :state
SELECT maxsketch_k_for(0) :state
SELECT maxsketch_k_for(5) :state
SELECT maxsketch_k_for(NULL) :state
SELECT maxsketch_k_for(0.1, 1) :state
SELECT maxsketch_k_for(0.1, alpha => 101) :state
