-- maxspectrum: the type

CREATE TYPE maxspectrum;

CREATE FUNCTION maxspectrum_in(input cstring) RETURNS maxspectrum
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxspectrum_out(spectrum maxspectrum) RETURNS cstring
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxspectrum_recv(input internal) RETURNS maxspectrum
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxspectrum_send(spectrum maxspectrum) RETURNS bytea
  AS 'byteasend' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_in(cstring) IS 'reads and validates the text form';
COMMENT ON FUNCTION maxspectrum_out(maxspectrum) IS 'writes the text form';
COMMENT ON FUNCTION maxspectrum_recv(internal) IS 'reads and validates the binary form';
COMMENT ON FUNCTION maxspectrum_send(maxspectrum) IS 'writes the binary form';

CREATE TYPE maxspectrum (
  INPUT = maxspectrum_in, OUTPUT = maxspectrum_out, RECEIVE = maxspectrum_recv,
  SEND = maxspectrum_send,
  INTERNALLENGTH = VARIABLE, STORAGE = main
);

CREATE FUNCTION maxspectrum_from_bytea(input bytea) RETURNS maxspectrum
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_from_bytea(bytea) IS
  'validates the binary form, for the cast from bytea';

CREATE CAST (bytea AS maxspectrum) WITH FUNCTION maxspectrum_from_bytea(bytea);
CREATE CAST (maxspectrum AS bytea) WITHOUT FUNCTION;
COMMENT ON TYPE maxspectrum IS 'a mergeable summary of how heavy the tail of some values is';

-- A value has one encoding, so comparing values is comparing bytes.
-- The order has no meaning: it lets DISTINCT, UNION and GROUP BY sort.
CREATE FUNCTION maxspectrum_eq(a maxspectrum, b maxspectrum) RETURNS boolean
  AS 'byteaeq' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_eq(maxspectrum, maxspectrum) IS 'implements the = operator';

CREATE OPERATOR = (
  LEFTARG = maxspectrum, RIGHTARG = maxspectrum, FUNCTION = maxspectrum_eq, COMMUTATOR = =,
  NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
COMMENT ON OPERATOR = (maxspectrum, maxspectrum) IS 'compares the stored bytes';

CREATE FUNCTION maxspectrum_ne(a maxspectrum, b maxspectrum) RETURNS boolean
  AS 'byteane' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_ne(maxspectrum, maxspectrum) IS 'implements the <> operator';

CREATE OPERATOR <> (
  LEFTARG = maxspectrum, RIGHTARG = maxspectrum, FUNCTION = maxspectrum_ne, COMMUTATOR = <>,
  NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (maxspectrum, maxspectrum) IS 'compares the stored bytes';

CREATE FUNCTION maxspectrum_lt(a maxspectrum, b maxspectrum) RETURNS boolean
  AS 'bytealt' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_lt(maxspectrum, maxspectrum) IS 'implements the < operator';

CREATE OPERATOR < (
  LEFTARG = maxspectrum, RIGHTARG = maxspectrum, FUNCTION = maxspectrum_lt, COMMUTATOR = >,
  NEGATOR = >=, RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (maxspectrum, maxspectrum) IS 'compares the stored bytes';

CREATE FUNCTION maxspectrum_le(a maxspectrum, b maxspectrum) RETURNS boolean
  AS 'byteale' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_le(maxspectrum, maxspectrum) IS 'implements the <= operator';

CREATE OPERATOR <= (
  LEFTARG = maxspectrum, RIGHTARG = maxspectrum, FUNCTION = maxspectrum_le, COMMUTATOR = >=,
  NEGATOR = >, RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (maxspectrum, maxspectrum) IS 'compares the stored bytes';

CREATE FUNCTION maxspectrum_gt(a maxspectrum, b maxspectrum) RETURNS boolean
  AS 'byteagt' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_gt(maxspectrum, maxspectrum) IS 'implements the > operator';

CREATE OPERATOR > (
  LEFTARG = maxspectrum, RIGHTARG = maxspectrum, FUNCTION = maxspectrum_gt, COMMUTATOR = <,
  NEGATOR = <=, RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (maxspectrum, maxspectrum) IS 'compares the stored bytes';

CREATE FUNCTION maxspectrum_ge(a maxspectrum, b maxspectrum) RETURNS boolean
  AS 'byteage' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_ge(maxspectrum, maxspectrum) IS 'implements the >= operator';

CREATE OPERATOR >= (
  LEFTARG = maxspectrum, RIGHTARG = maxspectrum, FUNCTION = maxspectrum_ge, COMMUTATOR = <=,
  NEGATOR = <, RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (maxspectrum, maxspectrum) IS 'compares the stored bytes';

CREATE FUNCTION maxspectrum_cmp(a maxspectrum, b maxspectrum) RETURNS integer
  AS 'byteacmp' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxspectrum_hash(spectrum maxspectrum) RETURNS integer
  AS 'hashvarlena' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxspectrum_hash_extended(spectrum maxspectrum, seed bigint) RETURNS bigint
  AS 'hashvarlenaextended' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_cmp(maxspectrum, maxspectrum) IS 'btree support';
COMMENT ON FUNCTION maxspectrum_hash(maxspectrum) IS 'hash support';
COMMENT ON FUNCTION maxspectrum_hash_extended(maxspectrum, bigint) IS 'hash support';

CREATE OPERATOR CLASS maxspectrum_ops DEFAULT FOR TYPE maxspectrum USING btree AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 maxspectrum_cmp(maxspectrum, maxspectrum);
CREATE OPERATOR CLASS maxspectrum_ops DEFAULT FOR TYPE maxspectrum USING hash AS
  OPERATOR 1 =,
  FUNCTION 1 maxspectrum_hash(maxspectrum),
  FUNCTION 2 maxspectrum_hash_extended(maxspectrum, bigint);

-- maxspectrum: building

CREATE FUNCTION maxspectrum_merge_step(state internal, spectrum maxspectrum) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1200;
CREATE FUNCTION maxspectrum_combine(state internal, other internal) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
CREATE FUNCTION maxspectrum_final(state internal) RETURNS maxspectrum
  AS 'MODULE_PATHNAME', 'maxspectrum_finish' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
CREATE FUNCTION maxspectrum_serialize(state internal) RETURNS bytea
  AS 'MODULE_PATHNAME', 'maxspectrum_finish' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
CREATE FUNCTION maxspectrum_deserialize(input bytea, unused internal) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION maxspectrum_merge_step(internal, maxspectrum) IS 'aggregate support';
COMMENT ON FUNCTION maxspectrum_combine(internal, internal) IS 'aggregate support';
COMMENT ON FUNCTION maxspectrum_final(internal) IS 'aggregate support';
COMMENT ON FUNCTION maxspectrum_serialize(internal) IS 'aggregate support';
COMMENT ON FUNCTION maxspectrum_deserialize(bytea, internal) IS 'aggregate support';

CREATE FUNCTION maxspectrum_agg_step(state internal, value float8) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxspectrum_agg_step(internal, float8) IS 'aggregate support';

CREATE AGGREGATE maxspectrum_agg(value float8) (
  SFUNC = maxspectrum_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = maxspectrum_final,
  PARALLEL = SAFE, COMBINEFUNC = maxspectrum_combine, SERIALFUNC = maxspectrum_serialize,
  DESERIALFUNC = maxspectrum_deserialize
);
COMMENT ON AGGREGATE maxspectrum_agg(float8) IS 'the spectrum of the positive values';

-- maxspectrum: combining

CREATE AGGREGATE maxspectrum_merge(spectrum maxspectrum) (
  SFUNC = maxspectrum_merge_step, SSPACE = 16384, STYPE = internal, FINALFUNC = maxspectrum_final,
  PARALLEL = SAFE, COMBINEFUNC = maxspectrum_combine, SERIALFUNC = maxspectrum_serialize,
  DESERIALFUNC = maxspectrum_deserialize
);
COMMENT ON AGGREGATE maxspectrum_merge(maxspectrum) IS
  'the spectrum of all these spectra''s rows, repeats included';

CREATE FUNCTION maxspectrum_union(a maxspectrum, b maxspectrum) RETURNS maxspectrum
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxspectrum_union(maxspectrum, maxspectrum) IS
  'the spectrum of both spectra''s rows, repeats included';

CREATE OPERATOR || (
  LEFTARG = maxspectrum, RIGHTARG = maxspectrum, FUNCTION = maxspectrum_union, COMMUTATOR = ||
);
COMMENT ON OPERATOR || (maxspectrum, maxspectrum) IS
  'the spectrum of both spectra''s rows, repeats included';

-- maxspectrum: estimates

CREATE FUNCTION maxspectrum_count(spectrum maxspectrum) RETURNS bigint
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxspectrum_count(maxspectrum) IS 'the number of positive values';

CREATE FUNCTION maxspectrum_points(spectrum maxspectrum)
  RETURNS TABLE (scale bigint, blocks bigint, mean_log2_max float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 12000 ROWS 20;
COMMENT ON FUNCTION maxspectrum_points(maxspectrum) IS
  'for each scale, the expected log2 of the largest of 2^scale rows';

CREATE FUNCTION maxspectrum_tail_index(spectrum maxspectrum, confidence float8 = 0.95,
  from_scale bigint = NULL, OUT alpha float8, OUT lower float8, OUT upper float8,
  OUT from_scale bigint, OUT to_scale bigint)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION maxspectrum_tail_index(maxspectrum, float8, bigint) IS
  'the tail index with a confidence interval, and the scales fitted';

CREATE FUNCTION maxspectrum_describe(spectrum maxspectrum) RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION maxspectrum_describe(maxspectrum) IS
  'the size, the number of values and the tail index with its 95% bounds';
