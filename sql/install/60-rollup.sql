-- Roll-ups: what users call. The Makefile says why their library has a name of its own.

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
