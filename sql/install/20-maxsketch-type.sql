-- maxsketch: the type

CREATE TYPE maxsketch;

CREATE FUNCTION maxsketch_in(input cstring) RETURNS maxsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxsketch_out(sketch maxsketch) RETURNS cstring
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxsketch_recv(input internal) RETURNS maxsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxsketch_send(sketch maxsketch) RETURNS bytea
  AS 'byteasend' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxsketch_in(cstring) IS 'reads and validates the text form';
COMMENT ON FUNCTION maxsketch_out(maxsketch) IS 'writes the text form';
COMMENT ON FUNCTION maxsketch_recv(internal) IS 'reads and validates the binary form';
COMMENT ON FUNCTION maxsketch_send(maxsketch) IS 'writes the binary form';

CREATE TYPE maxsketch (
  INPUT = maxsketch_in, OUTPUT = maxsketch_out, RECEIVE = maxsketch_recv, SEND = maxsketch_send,
  INTERNALLENGTH = VARIABLE, STORAGE = main
);

CREATE FUNCTION maxsketch_from_bytea(input bytea) RETURNS maxsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxsketch_from_bytea(bytea) IS
  'validates the binary form, for the cast from bytea';

CREATE CAST (bytea AS maxsketch) WITH FUNCTION maxsketch_from_bytea(bytea);
CREATE CAST (maxsketch AS bytea) WITHOUT FUNCTION;
COMMENT ON TYPE maxsketch IS 'a mergeable summary of each key''s largest value';

-- A value has one encoding, so comparing values is comparing bytes.
-- The order has no meaning: it lets DISTINCT, UNION and GROUP BY sort.
CREATE FUNCTION maxsketch_eq(a maxsketch, b maxsketch) RETURNS boolean
  AS 'byteaeq' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxsketch_eq(maxsketch, maxsketch) IS 'implements the = operator';

CREATE OPERATOR = (
  LEFTARG = maxsketch, RIGHTARG = maxsketch, FUNCTION = maxsketch_eq, COMMUTATOR = =, NEGATOR = <>,
  RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
COMMENT ON OPERATOR = (maxsketch, maxsketch) IS 'compares the stored bytes';

CREATE FUNCTION maxsketch_ne(a maxsketch, b maxsketch) RETURNS boolean
  AS 'byteane' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxsketch_ne(maxsketch, maxsketch) IS 'implements the <> operator';

CREATE OPERATOR <> (
  LEFTARG = maxsketch, RIGHTARG = maxsketch, FUNCTION = maxsketch_ne, COMMUTATOR = <>, NEGATOR = =,
  RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (maxsketch, maxsketch) IS 'compares the stored bytes';

CREATE FUNCTION maxsketch_lt(a maxsketch, b maxsketch) RETURNS boolean
  AS 'bytealt' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxsketch_lt(maxsketch, maxsketch) IS 'implements the < operator';

CREATE OPERATOR < (
  LEFTARG = maxsketch, RIGHTARG = maxsketch, FUNCTION = maxsketch_lt, COMMUTATOR = >, NEGATOR = >=,
  RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (maxsketch, maxsketch) IS 'compares the stored bytes';

CREATE FUNCTION maxsketch_le(a maxsketch, b maxsketch) RETURNS boolean
  AS 'byteale' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxsketch_le(maxsketch, maxsketch) IS 'implements the <= operator';

CREATE OPERATOR <= (
  LEFTARG = maxsketch, RIGHTARG = maxsketch, FUNCTION = maxsketch_le, COMMUTATOR = >=, NEGATOR = >,
  RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (maxsketch, maxsketch) IS 'compares the stored bytes';

CREATE FUNCTION maxsketch_gt(a maxsketch, b maxsketch) RETURNS boolean
  AS 'byteagt' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxsketch_gt(maxsketch, maxsketch) IS 'implements the > operator';

CREATE OPERATOR > (
  LEFTARG = maxsketch, RIGHTARG = maxsketch, FUNCTION = maxsketch_gt, COMMUTATOR = <, NEGATOR = <=,
  RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (maxsketch, maxsketch) IS 'compares the stored bytes';

CREATE FUNCTION maxsketch_ge(a maxsketch, b maxsketch) RETURNS boolean
  AS 'byteage' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxsketch_ge(maxsketch, maxsketch) IS 'implements the >= operator';

CREATE OPERATOR >= (
  LEFTARG = maxsketch, RIGHTARG = maxsketch, FUNCTION = maxsketch_ge, COMMUTATOR = <=, NEGATOR = <,
  RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (maxsketch, maxsketch) IS 'compares the stored bytes';

CREATE FUNCTION maxsketch_cmp(a maxsketch, b maxsketch) RETURNS integer
  AS 'byteacmp' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxsketch_hash(sketch maxsketch) RETURNS integer
  AS 'hashvarlena' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION maxsketch_hash_extended(sketch maxsketch, seed bigint) RETURNS bigint
  AS 'hashvarlenaextended' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxsketch_cmp(maxsketch, maxsketch) IS 'btree support';
COMMENT ON FUNCTION maxsketch_hash(maxsketch) IS 'hash support';
COMMENT ON FUNCTION maxsketch_hash_extended(maxsketch, bigint) IS 'hash support';

CREATE OPERATOR CLASS maxsketch_ops DEFAULT FOR TYPE maxsketch USING btree AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 maxsketch_cmp(maxsketch, maxsketch);
CREATE OPERATOR CLASS maxsketch_ops DEFAULT FOR TYPE maxsketch USING hash AS
  OPERATOR 1 =,
  FUNCTION 1 maxsketch_hash(maxsketch), FUNCTION 2 maxsketch_hash_extended(maxsketch, bigint);
