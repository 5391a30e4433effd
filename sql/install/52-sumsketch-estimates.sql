-- sumsketch: estimates

CREATE FUNCTION sumsketch_point(sketch sumsketch, key bigint) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_point_bigint' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point(sumsketch, bigint) IS 'a key''s total';

CREATE FUNCTION sumsketch_point_bounds(sketch sumsketch, key bigint, confidence float8 = 0.95,
  OUT estimate bigint, OUT lower bigint, OUT upper bigint, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'sumsketch_point_bounds_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point_bounds(sumsketch, bigint, float8) IS
  'sumsketch_point with a confidence interval';

CREATE FUNCTION sumsketch_id(sketch sumsketch, key bigint) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_id_bigint' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sumsketch_id(sumsketch, bigint) IS 'the id under which a key is listed';

CREATE FUNCTION sumsketch_point(sketch sumsketch, key text) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_point_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point(sumsketch, text) IS 'a key''s total';

CREATE FUNCTION sumsketch_point_bounds(sketch sumsketch, key text, confidence float8 = 0.95,
  OUT estimate bigint, OUT lower bigint, OUT upper bigint, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'sumsketch_point_bounds_text' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point_bounds(sumsketch, text, float8) IS
  'sumsketch_point with a confidence interval';

CREATE FUNCTION sumsketch_id(sketch sumsketch, key text) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_id_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sumsketch_id(sumsketch, text) IS 'the id under which a key is listed';

CREATE FUNCTION sumsketch_point(sketch sumsketch, key uuid) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_point_uuid' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point(sumsketch, uuid) IS 'a key''s total';

CREATE FUNCTION sumsketch_point_bounds(sketch sumsketch, key uuid, confidence float8 = 0.95,
  OUT estimate bigint, OUT lower bigint, OUT upper bigint, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'sumsketch_point_bounds_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point_bounds(sumsketch, uuid, float8) IS
  'sumsketch_point with a confidence interval';

CREATE FUNCTION sumsketch_id(sketch sumsketch, key uuid) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_id_uuid' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sumsketch_id(sumsketch, uuid) IS 'the id under which a key is listed';

CREATE FUNCTION sumsketch_point(sketch sumsketch, key inet) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_point_inet' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point(sumsketch, inet) IS 'a key''s total';

CREATE FUNCTION sumsketch_point_bounds(sketch sumsketch, key inet, confidence float8 = 0.95,
  OUT estimate bigint, OUT lower bigint, OUT upper bigint, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'sumsketch_point_bounds_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point_bounds(sumsketch, inet, float8) IS
  'sumsketch_point with a confidence interval';

CREATE FUNCTION sumsketch_id(sketch sumsketch, key inet) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_id_inet' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sumsketch_id(sumsketch, inet) IS 'the id under which a key is listed';

CREATE FUNCTION sumsketch_point(sketch sumsketch, key date) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_point_date' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point(sumsketch, date) IS 'a key''s total';

CREATE FUNCTION sumsketch_point_bounds(sketch sumsketch, key date, confidence float8 = 0.95,
  OUT estimate bigint, OUT lower bigint, OUT upper bigint, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'sumsketch_point_bounds_date' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point_bounds(sumsketch, date, float8) IS
  'sumsketch_point with a confidence interval';

CREATE FUNCTION sumsketch_id(sketch sumsketch, key date) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_id_date' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sumsketch_id(sumsketch, date) IS 'the id under which a key is listed';

CREATE FUNCTION sumsketch_point(sketch sumsketch, key bytea) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_point_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point(sumsketch, bytea) IS 'a key''s total';

CREATE FUNCTION sumsketch_point_bounds(sketch sumsketch, key bytea, confidence float8 = 0.95,
  OUT estimate bigint, OUT lower bigint, OUT upper bigint, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'sumsketch_point_bounds_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_point_bounds(sumsketch, bytea, float8) IS
  'sumsketch_point with a confidence interval';

CREATE FUNCTION sumsketch_id(sketch sumsketch, key bytea) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_id_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sumsketch_id(sumsketch, bytea) IS 'the id under which a key is listed';

CREATE FUNCTION sumsketch_inner_product(a sumsketch, b sumsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_inner_product(sumsketch, sumsketch) IS
  'the sum over keys of the product of their totals';

CREATE FUNCTION sumsketch_inner_product_bounds(a sumsketch, b sumsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_inner_product_bounds(sumsketch, sumsketch, float8) IS
  'sumsketch_inner_product with a confidence interval';

CREATE FUNCTION sumsketch_range(sketch sumsketch, low bigint, high bigint) RETURNS bigint
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION sumsketch_range(sumsketch, bigint, bigint) IS
  'the total of the keys from low to high';

CREATE FUNCTION sumsketch_range(sketch sumsketch, network inet) RETURNS bigint
  AS 'MODULE_PATHNAME', 'sumsketch_network' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION sumsketch_range(sumsketch, inet) IS 'the total of an IPv4 network''s hosts';

CREATE FUNCTION sumsketch_range_bounds(sketch sumsketch, low bigint, high bigint,
  confidence float8 = 0.95, OUT estimate bigint, OUT lower bigint, OUT upper bigint,
  OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 200;
COMMENT ON FUNCTION sumsketch_range_bounds(sumsketch, bigint, bigint, float8) IS
  'sumsketch_range with a confidence interval';

CREATE FUNCTION sumsketch_range_bounds(sketch sumsketch, network inet, confidence float8 = 0.95,
  OUT estimate bigint, OUT lower bigint, OUT upper bigint, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'sumsketch_network_bounds' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 200;
COMMENT ON FUNCTION sumsketch_range_bounds(sumsketch, inet, float8) IS
  'sumsketch_range with a confidence interval';

CREATE FUNCTION sumsketch_quantile(sketch sumsketch, q float8) RETURNS bigint
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION sumsketch_quantile(sumsketch, float8) IS
  'the least key at which the running total reaches the share q';

-- sumsketch: looking inside

CREATE FUNCTION sumsketch_top(sketch sumsketch, n bigint = NULL, confidence float8 = 0.95)
  RETURNS TABLE (key text, id bigint, value bigint, lower bigint, upper bigint, exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000 ROWS 128;
COMMENT ON FUNCTION sumsketch_top(sumsketch, bigint, float8) IS
  'the keys whose totals are furthest from zero, largest first';

CREATE FUNCTION sumsketch_changes(before sumsketch, after sumsketch, n bigint = NULL, OUT key text,
  OUT id bigint, OUT before bigint, OUT after bigint, OUT change bigint, OUT ratio float8,
  OUT exact boolean) RETURNS SETOF record
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000 ROWS 128;
COMMENT ON FUNCTION sumsketch_changes(sumsketch, sumsketch, bigint) IS
  'the keys whose totals changed most, most first';

CREATE FUNCTION sumsketch_variances(sketches sumsketch[], n bigint = NULL)
  RETURNS TABLE (key text, id bigint, mean float8, variance float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000 ROWS 128;
COMMENT ON FUNCTION sumsketch_variances(sumsketch[], bigint) IS
  'the keys whose totals vary most, most first';

CREATE FUNCTION sumsketch_info(sketch sumsketch, OUT width bigint, OUT name_width bigint,
  OUT range_bits bigint, OUT seed bigint, OUT key_type text, OUT total bigint, OUT exact boolean,
  OUT floor bigint)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_info(sumsketch) IS 'a sketch''s parameters and state';

CREATE FUNCTION sumsketch_describe(sketch sumsketch) RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_describe(sumsketch) IS
  'the parameters, the size, the total and the three largest keys';
