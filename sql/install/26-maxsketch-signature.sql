-- maxsketch: finding similar sketches

CREATE FUNCTION maxsketch_signature(sketch maxsketch, bits int = NULL) RETURNS bit
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_signature(maxsketch, int) IS
  'a bit string in which similar sketches differ little';
