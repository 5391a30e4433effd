\i sql/helpers.psql
CREATE TEMP TABLE formats AS
SELECT * FROM (VALUES (1, maxsketch_empty()), (2, maxsketch_params())) t(format, params);

-- The largest peaks add up to 10 + 7 + 7 + 1, the second to 8 + 5 + 2, and the third to 4.
-- Beyond g, they add up to 4 + 7 + 1, to 2 + 5, and to nothing.
CREATE TEMP TABLE small AS
SELECT format, params, maxsketch_agg(key, a, params) AS a, maxsketch_agg(key, b, params) AS b,
       maxsketch_agg(key, c, params) AS c, maxsketch_agg(key, g, params) AS g
FROM formats, (VALUES ('ann', 10, 8, 4, 6), ('bob', 5, 7, 0, 0), ('cy', 0, 7, 2, 9),
                      ('dee', 1, 0, 0, 0), ('eve', 0, 0, 0, 3)) t(key, a, b, c, g)
GROUP BY format, params;
SELECT format, m, maxsketch_common(ARRAY[a, b, c], m), maxsketch_common_bounds(ARRAY[c, a, b], m, g)
FROM small, unnest('{1, 2, 3, NULL}'::int[]) m ORDER BY format, m;

-- A NULL element is an empty sketch, and a sketch that comes twice counts twice.
SELECT maxsketch_common(ARRAY[a, NULL, b]) AS with_null, maxsketch_common(ARRAY[a, params, b]) AS with_empty,
       maxsketch_common(ARRAY[a, NULL, b], 2) AS two_of_them, maxsketch_common(ARRAY[a, a, c], 2) AS twice,
       maxsketch_common(ARRAY[NULL, NULL]::maxsketch[], 1, g) AS only_nulls,
       maxsketch_common(ARRAY[a], excluding => params) AS alone,
       maxsketch_common(ARRAY[[a, b], [c, g]], 3) AS two_dimensions,
       num_nonnulls(maxsketch_common(NULL), maxsketch_common_bounds(NULL, 1, g)) AS of_no_array
FROM small WHERE format = 2;

-- At alpha 2, close peaks keep their digits: (10^12 + 1)^2 - 10^24.
SELECT maxsketch_common(ARRAY[maxsketch_add(p, 1, 1e12 + 1), maxsketch_add(p, 1, 2e12)],
                        excluding => maxsketch_add(p, 1, 1e12))
FROM maxsketch_params(alpha => 2) p;

-- Any number of exact sketches. Sketch n holds the keys 1 to n, so 101 keys are in 200 or more.
SELECT maxsketch_common_bounds(array_agg(s), 200)
FROM (SELECT maxsketch_agg(i, 1, maxsketch_params()) AS s
      FROM generate_series(1, 300) n, generate_series(1, n) i GROUP BY n) t;

-- Thirteen days of 4,000 keys whose values vary. Day 2 is small, and so exact.
CREATE TEMP TABLE rows AS
SELECT day, key, 1 + abs(hashint4(key)) % 5 + abs(hashint4(key + day)) % 3 AS value
FROM generate_series(1, 13) day, generate_series(1, 4000) key
WHERE CASE day WHEN 2 THEN key % 20 = 0 ELSE abs(hashint4(13 * key + day)) % 100 < key % 130 END;
CREATE TEMP TABLE days AS
SELECT format, day, maxsketch_agg(key, value, params) AS s FROM formats, rows GROUP BY format, day;

-- No answer errs by more than 1.3 / sqrt(k) of the union, so a 99.9% interval spans at most 6.6
-- times that.
SELECT format, n, excludes, bool_or(b.exact) AS exact, bool_and(truth BETWEEN lower AND upper) AS covers,
       bool_and(upper - lower < 8.6 * united / sqrt((maxsketch_info(g)).k)) AS narrow,
       bool_and(estimate = maxsketch_common(reversed, m, excluding)) AS same_in_any_order
FROM unnest('{3, 12}'::int[]) n, unnest('{f, t}'::bool[]) excludes,
     LATERAL (SELECT sum(greatest(peaks[1], last)) AS united,
                     ARRAY[sum(greatest(peaks[1] - last, 0)), sum(greatest(peaks[2] - last, 0)),
                           sum(greatest(peaks[n - 1] - last, 0)), sum(greatest(peaks[n] - last, 0))] AS truths
              FROM (SELECT array_agg(value ORDER BY value DESC) FILTER (WHERE day <= n) AS peaks,
                           coalesce(max(value) FILTER (WHERE day = 13 AND excludes), 0) AS last
                    FROM rows GROUP BY key) keys) exact,
     unnest(ARRAY[1, 2, n - 1, n], truths) questions(m, truth),
     LATERAL (SELECT format, array_agg(s ORDER BY day) AS sides, array_agg(s ORDER BY day DESC) AS reversed
              FROM days WHERE day <= n GROUP BY format) arrays
     JOIN (SELECT format, s AS g FROM days WHERE day = 13) last USING (format),
     LATERAL (SELECT CASE WHEN excludes THEN g END AS excluding) choice,
     maxsketch_common_bounds(sides, m, excluding, 0.999) b
GROUP BY 1, 2, 3 ORDER BY 1, 2, 3;

CREATE TEMP VIEW large AS
SELECT format, sides[1] AS a, sides[2] AS tiny, sides[3] AS b, sides
FROM (SELECT format, array_agg(s ORDER BY day) AS sides FROM days GROUP BY format) t;

-- Where another function answers the same question. The last two agree but for rounding.
SELECT format, maxsketch_common_bounds(ARRAY[a, b], 1) = maxsketch_sum_bounds(a || b) AS union_sum,
       maxsketch_common_bounds(ARRAY[a, NULL, b]) AS with_null,
       maxsketch_common(ARRAY[a, b], 1, a || b) AS all_excluded,
       abs(maxsketch_common(ARRAY[a, a, a]) / maxsketch_sum(a) - 1) < 1e-14 AS equal_sketches,
       abs(maxsketch_common(ARRAY[tiny, a || tiny, b || tiny]) / maxsketch_sum(tiny) - 1) < 1e-12 AS nested
FROM large ORDER BY format;

-- Similarity: 13 / 25 for the small pair.
SELECT format, maxsketch_similarity_bounds(a, b), maxsketch_similarity_bounds(a, params) AS to_empty,
       maxsketch_similarity_bounds(params, params) AS of_empties, maxsketch_similarity_bounds(a, NULL) AS to_null
FROM small ORDER BY format;
SELECT format, s.exact, s.estimate = maxsketch_similarity(a, b) AS same, truth BETWEEN s.lower AND s.upper AS covers,
       s.upper - s.lower < 6 / sqrt((maxsketch_info(a)).k) AS narrow,
       own.lower BETWEEN 0.98 AND 0.9999 AND own.upper = 1 AS equal_sketches_may_differ
FROM large, maxsketch_similarity_bounds(a, b, 0.999) s, maxsketch_similarity_bounds(a, a) own,
     (SELECT sum(least(f, g))::float8 / sum(greatest(f, g)) AS truth
      FROM (SELECT max(value * (day = 1)::int) AS f, max(value * (day = 3)::int) AS g FROM rows GROUP BY key) t) t
ORDER BY format;

SELECT maxsketch_common(sides) FROM large :state
SELECT maxsketch_common(array_fill(tiny, '{13}'), excluding => a) FROM large :state
SELECT maxsketch_common('{}') :state
SELECT maxsketch_common(ARRAY[a, b], 0) FROM small :state
SELECT maxsketch_common_bounds(ARRAY[a, b], 3) FROM small :state
SELECT maxsketch_common_bounds(ARRAY[a, b], confidence => 1) FROM small :state
SELECT maxsketch_common_bounds(ARRAY[a, b], confidence => NULL) FROM small :state
SELECT maxsketch_similarity_bounds(a, b, 0) FROM small :state
SELECT maxsketch_common(ARRAY[NULL, a, maxsketch_params(seed => 1)]) FROM small WHERE format = 2 :state
SELECT maxsketch_common(ARRAY[params, a], 1, maxsketch_add(params, 1, 1)) FROM small :state
SELECT maxsketch_common(ARRAY[maxsketch_add(p, 1, 1e300)]) FROM maxsketch_params(alpha => 2) p :state
