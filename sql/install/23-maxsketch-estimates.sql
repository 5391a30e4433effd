-- maxsketch: estimates

CREATE FUNCTION maxsketch_sum(sketch maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_sum(maxsketch) IS 'the sum over keys of peak^alpha';

CREATE FUNCTION maxsketch_norm(sketch maxsketch, method text = 'mle', r float8 = NULL)
  RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_norm(maxsketch, text, float8) IS
  'the sum to the power 1/alpha, by the method mle, median or moment';

CREATE FUNCTION maxsketch_distance(a maxsketch, b maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION maxsketch_distance(maxsketch, maxsketch) IS
  'the sum over keys of the difference in peak^alpha';

CREATE OPERATOR <-> (
  LEFTARG = maxsketch, RIGHTARG = maxsketch, FUNCTION = maxsketch_distance, COMMUTATOR = <->
);
COMMENT ON OPERATOR <-> (maxsketch, maxsketch) IS
  'the sum over keys of the difference in peak^alpha';

CREATE FUNCTION maxsketch_overlap(a maxsketch, b maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION maxsketch_overlap(maxsketch, maxsketch) IS
  'the sum over keys of the smaller peak^alpha';

CREATE FUNCTION maxsketch_similarity(a maxsketch, b maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION maxsketch_similarity(maxsketch, maxsketch) IS
  'the weighted Jaccard index, from 0 to 1';

CREATE FUNCTION maxsketch_covers(a maxsketch, b maxsketch) RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 7000;
COMMENT ON FUNCTION maxsketch_covers(maxsketch, maxsketch) IS
  'whether merging b into a would leave a unchanged';

CREATE FUNCTION maxsketch_point(sketch maxsketch, key bigint) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_bigint'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point(maxsketch, bigint) IS
  'a key''s peak, or NULL unless it is exact or recovered';

CREATE FUNCTION maxsketch_point_bounds(sketch maxsketch, key bigint, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_bigint'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point_bounds(maxsketch, bigint) IS 'bounds on a key''s peak';

CREATE FUNCTION maxsketch_point(sketch maxsketch, key text) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point(maxsketch, text) IS
  'a key''s peak, or NULL unless it is exact or recovered';

CREATE FUNCTION maxsketch_point_bounds(sketch maxsketch, key text, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_text'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point_bounds(maxsketch, text) IS 'bounds on a key''s peak';

CREATE FUNCTION maxsketch_point(sketch maxsketch, key uuid) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_uuid' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point(maxsketch, uuid) IS
  'a key''s peak, or NULL unless it is exact or recovered';

CREATE FUNCTION maxsketch_point_bounds(sketch maxsketch, key uuid, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_uuid'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point_bounds(maxsketch, uuid) IS 'bounds on a key''s peak';

CREATE FUNCTION maxsketch_point(sketch maxsketch, key inet) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_inet' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point(maxsketch, inet) IS
  'a key''s peak, or NULL unless it is exact or recovered';

CREATE FUNCTION maxsketch_point_bounds(sketch maxsketch, key inet, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_inet'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point_bounds(maxsketch, inet) IS 'bounds on a key''s peak';

CREATE FUNCTION maxsketch_point(sketch maxsketch, key date) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_date' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point(maxsketch, date) IS
  'a key''s peak, or NULL unless it is exact or recovered';

CREATE FUNCTION maxsketch_point_bounds(sketch maxsketch, key date, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_date'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point_bounds(maxsketch, date) IS 'bounds on a key''s peak';

CREATE FUNCTION maxsketch_point(sketch maxsketch, key bytea) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point(maxsketch, bytea) IS
  'a key''s peak, or NULL unless it is exact or recovered';

CREATE FUNCTION maxsketch_point_bounds(sketch maxsketch, key bytea, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_bytea'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_point_bounds(maxsketch, bytea) IS 'bounds on a key''s peak';

CREATE FUNCTION maxsketch_sum_bounds(sketch maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_sum_bounds(maxsketch, float8) IS
  'maxsketch_sum with a confidence interval';

CREATE FUNCTION maxsketch_norm_bounds(sketch maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_norm_bounds(maxsketch, float8) IS
  'maxsketch_norm with a confidence interval';

CREATE FUNCTION maxsketch_distance_bounds(a maxsketch, b maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 14000;
COMMENT ON FUNCTION maxsketch_distance_bounds(maxsketch, maxsketch, float8) IS
  'maxsketch_distance with a confidence interval';

CREATE FUNCTION maxsketch_k_for(error float8, confidence float8 = 0.95, alpha float8 = 1)
  RETURNS bigint
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 900;
COMMENT ON FUNCTION maxsketch_k_for(float8, float8, float8) IS
  'the least k that keeps the norm within a relative error';

-- maxsketch: looking inside

CREATE FUNCTION maxsketch_top(sketch maxsketch, n bigint = NULL)
  RETURNS TABLE (key text, value float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000 ROWS 128;
COMMENT ON FUNCTION maxsketch_top(maxsketch, bigint) IS 'the keys held exactly, largest peak first';

CREATE FUNCTION maxsketch_items(sketch maxsketch) RETURNS TABLE (key text, value float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 16000 ROWS 128;
COMMENT ON FUNCTION maxsketch_items(maxsketch) IS
  'every key of an exact sketch, largest peak first';

CREATE FUNCTION maxsketch_changes(before maxsketch, after maxsketch, n bigint = NULL, OUT key text,
  OUT before float8, OUT after float8, OUT change float8, OUT exact boolean) RETURNS SETOF record
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000 ROWS 128;
COMMENT ON FUNCTION maxsketch_changes(maxsketch, maxsketch, bigint) IS
  'the top keys whose peak surely changed, most first';

CREATE FUNCTION maxsketch_registers(sketch maxsketch) RETURNS float8[]
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 3500;
COMMENT ON FUNCTION maxsketch_registers(maxsketch) IS 'the k registers, as alpha-Frechet variables';

CREATE FUNCTION maxsketch_info(sketch maxsketch, OUT alpha float8, OUT k bigint, OUT top bigint,
  OUT resolution bigint, OUT seed bigint, OUT key_type text, OUT exact boolean,
  OUT head_keys bigint, OUT threshold float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_info(maxsketch) IS 'a sketch''s parameters and state';

CREATE FUNCTION maxsketch_hill(sketch maxsketch) RETURNS TABLE (rank bigint, alpha float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4000 ROWS 128;
COMMENT ON FUNCTION maxsketch_hill(maxsketch) IS
  'Hill''s estimate of the tail index from each number of peaks';

CREATE FUNCTION maxsketch_describe(sketch maxsketch) RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION maxsketch_describe(maxsketch) IS
  'the parameters, the size, the sum with its 95% bounds and the three largest keys';

-- maxsketch: what one sketch adds to another

CREATE FUNCTION maxsketch_excess(a maxsketch, b maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 7000;
COMMENT ON FUNCTION maxsketch_excess(maxsketch, maxsketch) IS
  'the sum over keys of how far peak^alpha is higher in a';

CREATE FUNCTION maxsketch_excess_bounds(a maxsketch, b maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 14000;
COMMENT ON FUNCTION maxsketch_excess_bounds(maxsketch, maxsketch, float8) IS
  'maxsketch_excess with a confidence interval';

CREATE FUNCTION maxsketch_overlap_bounds(a maxsketch, b maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION maxsketch_overlap_bounds(maxsketch, maxsketch, float8) IS
  'maxsketch_overlap with a confidence interval';
