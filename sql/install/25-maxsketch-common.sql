-- maxsketch: what several sketches have in common

CREATE FUNCTION maxsketch_common(sketches maxsketch[], at_least int = NULL,
  excluding maxsketch = NULL) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION maxsketch_common(maxsketch[], int, maxsketch) IS
  'the sum over keys of the peak^alpha that at least so many sketches reach, beyond that in excluding';

CREATE FUNCTION maxsketch_common_bounds(sketches maxsketch[], at_least int = NULL,
  excluding maxsketch = NULL, confidence float8 = 0.95, OUT estimate float8, OUT lower float8,
  OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION maxsketch_common_bounds(maxsketch[], int, maxsketch, float8) IS
  'maxsketch_common with a confidence interval';

CREATE FUNCTION maxsketch_similarity_bounds(a maxsketch, b maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION maxsketch_similarity_bounds(maxsketch, maxsketch, float8) IS
  'maxsketch_similarity with a confidence interval';
