\i sql/helpers.psql
-- An exact sketch lists every key with the weight 1, in either format.
SELECT r.* FROM unnest(ARRAY[maxsketch_empty(top => 1), maxsketch_params(top => 1)]) params,
     maxsketch_sample((SELECT maxsketch_agg(i, i % 3, params) FROM generate_series(1, 4) i)) r;
SELECT (SELECT count(*) FROM maxsketch_sample(maxsketch_params())) AS empty,
       (SELECT count(*) FROM maxsketch_sample(NULL)) AS null;
SELECT maxsketch_sample(maxsketch_agg(i, 1)) FROM generate_series(1, 257) i :state
SELECT maxsketch_sample(maxsketch_agg(i, 1, maxsketch_params())) FROM generate_series(1, 513) i :state

CREATE TEMP TABLE traffic AS
SELECT i % 7 AS day, inet '10.0.0.0' + i % 20000 * 37 AS source, 1 + 100000 / (1 + i * 31 % 9973) AS bytes
FROM generate_series(1, 50000) i;
CREATE TEMP TABLE peaks AS SELECT source, max(bytes) AS peak FROM traffic GROUP BY source;
CREATE TEMP TABLE merged AS
SELECT maxsketch_merge(s) AS s
FROM (SELECT maxsketch_agg(source, bytes, maxsketch_params(top => 10, sample => 1024)) AS s
      FROM traffic GROUP BY day) daily;
CREATE TEMP VIEW listed AS SELECT r FROM merged, maxsketch_sample(s) r;

-- Listed keys have their true peaks, largest first. All light ones stand for the same amount.
SELECT count(*) BETWEEN 1024 AND 1034 AS size, bool_and(value = peak) AS true_peaks,
       bool_and(maxsketch_point(s, source) = peak) AS looked_up, bool_or(exact) AS exact,
       array_agg(value ORDER BY n) = array_agg(value ORDER BY value DESC) AS in_order,
       max(weight) FILTER (WHERE n <= 10) AS head_weight,
       count(DISTINCT round((value * weight)::numeric, 6)) FILTER (WHERE weight > 1) AS cutoffs
FROM merged, maxsketch_sample(s) WITH ORDINALITY r(key, value, weight, exact, n)
     JOIN peaks ON source = key::inet;

-- The estimate is the weighted sum, and the interval holds the truth.
SELECT network, abs((b).estimate - weighted) <= 1e-9 * weighted AS weighted_sum, (b).exact,
       truth BETWEEN (b).lower AND (b).upper AS covers, (b).upper > 0 AS has_ceiling
FROM unnest('{10.0.0.0/8, 10.7.0.0/16, 10.7.7.0/24, 11.0.0.0/8}'::inet[]) network,
     LATERAL (SELECT maxsketch_subset_bounds(r, (r).key::inet << network, (r).value, 0.999) AS b,
                     sum((r).value * (r).weight * ((r).key::inet << network)::int) AS weighted
              FROM listed) x,
     LATERAL (SELECT coalesce(sum(peak), 0) AS truth FROM peaks WHERE source << network) y;
SELECT maxsketch_subset_bounds(r, true) = maxsketch_subset_bounds(r, true, (r).value, 0.95) AS defaults,
       (maxsketch_subset_bounds(r, true, (r).value ^ 2)).estimate
         / (SELECT sum(peak ^ 2) FROM peaks) BETWEEN 0.99 AND 1.01 AS squares
FROM listed;
SELECT maxsketch_subset_bounds(r, key <> '2') AS of_exact
FROM maxsketch_sample((SELECT maxsketch_agg(i, i) FROM generate_series(1, 4) i)) r;

-- By hand. With no key sampled, the ceiling is 20 ln 40; with every weight 1, the rows know none.
CREATE TEMP TABLE given (r maxsketch_sampled);
INSERT INTO given VALUES (('a', 7, 1, false)), (('b', 3, 1, false)), (('c', 2, 10, false)),
                         (('d', 2.5, 8, false)), (('e', 1, 20, false));
SELECT round((b).estimate::numeric, 3) AS estimate, round((b).lower::numeric, 3) AS lower,
       round((b).upper::numeric, 3) AS upper, (b).exact
FROM (SELECT maxsketch_subset_bounds(r, false) FROM given
      UNION ALL SELECT maxsketch_subset_bounds(r, (r).key = 'a') FROM given WHERE (r).weight = 1
      UNION ALL SELECT maxsketch_subset_bounds(r, (r).key = 'c') FROM given) t(b);

-- A NULL row, quantity or condition is not included, and no rows give NULL.
SELECT maxsketch_subset_bounds(r, nullif((r).key = 'c', false)) = expected AS null_included,
       maxsketch_subset_bounds(r, (r).key IN ('a', 'c'), nullif((r).value, 7)) = expected AS null_quantity,
       maxsketch_subset_bounds(r, (r).key IS NULL OR (r).key = 'c', coalesce((r).value, 99))
         = expected AS null_row
FROM (TABLE given UNION ALL VALUES (NULL::maxsketch_sampled), ((NULL, NULL, NULL, NULL)::maxsketch_sampled)) t,
     (SELECT maxsketch_subset_bounds(r, (r).key = 'c') AS expected FROM given) e
GROUP BY expected;
SELECT maxsketch_subset_bounds(r, true) AS no_rows FROM given WHERE false;

-- A growing window must leave the state whole.
SELECT (maxsketch_subset_bounds(r, true) OVER (ORDER BY (r).key)).estimate FROM given;

SELECT maxsketch_subset_bounds(r, true, -1) FROM given :state
SELECT maxsketch_subset_bounds(r, false, 'NaN') FROM given :state
SELECT maxsketch_subset_bounds(r, true, 'Infinity') FROM given :state
SELECT maxsketch_subset_bounds(r, true, 1e308) FROM given :state
SELECT maxsketch_subset_bounds(('a', 1, 0.5, false), true) :state
SELECT maxsketch_subset_bounds(('a', 1, 'NaN', false), true) :state
SELECT maxsketch_subset_bounds(r, true, 1, 1) FROM given :state
SELECT maxsketch_subset_bounds(r, true, 1, NULL) FROM given :state
SELECT maxsketch_subset_bounds(r, true, 1, (r).value / 10) FROM given :state
