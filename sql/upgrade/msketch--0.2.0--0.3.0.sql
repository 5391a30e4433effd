\echo Use "ALTER EXTENSION msketch UPDATE TO '0.3.0'" to load this file. \quit

ALTER FUNCTION maxsketch_merge_step(internal, maxsketch) COST 250;

CREATE FUNCTION maxsketch_subtotal_bounds(sketch maxsketch, keys text[],
  shares float8[] DEFAULT NULL, confidence float8 DEFAULT 0.95) RETURNS maxsketch_bounds
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION maxsketch_subtotal_bounds(maxsketch, text[], float8[], float8) IS
  'the part of the sum that these keys make up, from the sample, with a confidence interval';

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

CREATE FUNCTION maxsketch_signature(sketch maxsketch, bits int = NULL) RETURNS bit
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_signature(maxsketch, int) IS
  'a bit string in which similar sketches differ little';

CREATE FUNCTION msketch_rollup_create(name text, query text, populate boolean = true)
  RETURNS regclass AS 'MODULE_PATHNAME_rollup' LANGUAGE c VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION msketch_rollup_create(text, text, boolean) IS
  'makes a view that equals the query over every row ever inserted into its table';

CREATE FUNCTION msketch_rollup_refresh(rollup regclass, condition text = NULL) RETURNS bigint
  AS 'MODULE_PATHNAME_rollup' LANGUAGE c VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION msketch_rollup_refresh(regclass, text) IS
  'rebuilds from the source the groups that meet the condition, and returns how many';

CREATE FUNCTION msketch_rollup_compact(rollup regclass) RETURNS bigint
  AS 'MODULE_PATHNAME_rollup' LANGUAGE c VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION msketch_rollup_compact(regclass) IS
  'merges a roll-up''s waiting parts now, and returns how many';

CREATE FUNCTION msketch_rollup_drop(rollup regclass) RETURNS void
  AS 'MODULE_PATHNAME_rollup' LANGUAGE c VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION msketch_rollup_drop(regclass) IS 'removes all that a roll-up is made of';

CREATE FUNCTION msketch_rollup_list()
  RETURNS TABLE (rollup regclass, source regclass, query text, waiting_parts bigint, bytes bigint)
  AS 'MODULE_PATHNAME_rollup' LANGUAGE c STABLE PARALLEL RESTRICTED ROWS 10;
COMMENT ON FUNCTION msketch_rollup_list() IS 'roll-up support';

CREATE VIEW msketch_rollups AS
  SELECT rollup, source, query, waiting_parts, bytes FROM msketch_rollup_list();
COMMENT ON VIEW msketch_rollups IS 'the roll-ups of this database';
GRANT SELECT ON msketch_rollups TO PUBLIC;

CREATE FUNCTION msketch_rollup_trigger() RETURNS trigger
  AS 'MODULE_PATHNAME_rollup' LANGUAGE c VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION msketch_rollup_trigger() IS 'roll-up support';

CREATE FUNCTION msketch_rollup_can_merge(query regclass, key record) RETURNS boolean
  AS 'MODULE_PATHNAME_rollup' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION msketch_rollup_can_merge(regclass, record) IS 'roll-up support';

CREATE FUNCTION msketch_rollup_event() RETURNS event_trigger
  AS 'MODULE_PATHNAME_rollup' LANGUAGE c VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION msketch_rollup_event() IS 'roll-up support';

CREATE EVENT TRIGGER msketch_rollup_before_ddl ON ddl_command_start
  WHEN TAG IN ('ALTER TABLE', 'ALTER VIEW', 'CREATE INDEX', 'CREATE RULE', 'CREATE TRIGGER',
               'ALTER TRIGGER', 'DROP TRIGGER')
  EXECUTE FUNCTION msketch_rollup_event();
COMMENT ON EVENT TRIGGER msketch_rollup_before_ddl IS 'refuses changes to a roll-up''s pieces';

CREATE EVENT TRIGGER msketch_rollup_after_ddl ON ddl_command_end
  WHEN TAG IN ('CREATE TABLE', 'CREATE FOREIGN TABLE', 'CREATE SCHEMA', 'CREATE TRIGGER',
               'CREATE VIEW', 'ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER VIEW')
  EXECUTE FUNCTION msketch_rollup_event();
COMMENT ON EVENT TRIGGER msketch_rollup_after_ddl IS
  'follows the partitions and the owner of a roll-up''s source';

CREATE EVENT TRIGGER msketch_rollup_after_drop ON sql_drop EXECUTE FUNCTION msketch_rollup_event();
COMMENT ON EVENT TRIGGER msketch_rollup_after_drop IS 'drops what a CASCADE left of a roll-up';

ALTER EVENT TRIGGER msketch_rollup_before_ddl ENABLE ALWAYS;
ALTER EVENT TRIGGER msketch_rollup_after_ddl ENABLE ALWAYS;
ALTER EVENT TRIGGER msketch_rollup_after_drop ENABLE ALWAYS;
