\echo Use "ALTER EXTENSION msketch UPDATE TO '0.3.0'" to load this file. \quit

CREATE FUNCTION maxsketch_subtotal_bounds(sketch maxsketch, keys text[],
  shares float8[] DEFAULT NULL, confidence float8 DEFAULT 0.95) RETURNS maxsketch_bounds
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION maxsketch_subtotal_bounds(maxsketch, text[], float8[], float8) IS
  'the part of the sum that these keys make up, from the sample, with a confidence interval';

CREATE FUNCTION maxsketch_signature(sketch maxsketch, bits int = NULL) RETURNS bit
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_signature(maxsketch, int) IS
  'a bit string in which similar sketches differ little';
