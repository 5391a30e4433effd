-- Keys of any type, and of several columns

CREATE FUNCTION msketch_key(VARIADIC parts "any") RETURNS text
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION msketch_key("any") IS
  'a text key for these values, as a JSON array that is the same under any setting';
