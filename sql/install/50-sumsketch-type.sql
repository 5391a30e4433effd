-- sumsketch: the type

CREATE TYPE sumsketch;

CREATE FUNCTION sumsketch_in(input cstring) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION sumsketch_out(sketch sumsketch) RETURNS cstring
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION sumsketch_recv(input internal) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION sumsketch_send(sketch sumsketch) RETURNS bytea
  AS 'byteasend' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_in(cstring) IS 'reads and validates the text form';
COMMENT ON FUNCTION sumsketch_out(sumsketch) IS 'writes the text form';
COMMENT ON FUNCTION sumsketch_recv(internal) IS 'reads and validates the binary form';
COMMENT ON FUNCTION sumsketch_send(sumsketch) IS 'writes the binary form';

CREATE TYPE sumsketch (
  INPUT = sumsketch_in, OUTPUT = sumsketch_out, RECEIVE = sumsketch_recv, SEND = sumsketch_send,
  INTERNALLENGTH = VARIABLE, STORAGE = external
);

CREATE FUNCTION sumsketch_from_bytea(input bytea) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_from_bytea(bytea) IS
  'validates the binary form, for the cast from bytea';

CREATE CAST (bytea AS sumsketch) WITH FUNCTION sumsketch_from_bytea(bytea);
CREATE CAST (sumsketch AS bytea) WITHOUT FUNCTION;
COMMENT ON TYPE sumsketch IS 'a summary of each key''s total that can be added and subtracted';

-- A list equals the tables that hold the same keys, so comparing bytes would not do.
-- The order has no meaning: it lets DISTINCT, UNION and GROUP BY sort.
CREATE FUNCTION sumsketch_eq(a sumsketch, b sumsketch) RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_eq(sumsketch, sumsketch) IS 'implements the = operator';

CREATE OPERATOR = (
  LEFTARG = sumsketch, RIGHTARG = sumsketch, FUNCTION = sumsketch_eq, COMMUTATOR = =, NEGATOR = <>,
  RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
COMMENT ON OPERATOR = (sumsketch, sumsketch) IS 'compares the counters';

CREATE FUNCTION sumsketch_ne(a sumsketch, b sumsketch) RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_ne(sumsketch, sumsketch) IS 'implements the <> operator';

CREATE OPERATOR <> (
  LEFTARG = sumsketch, RIGHTARG = sumsketch, FUNCTION = sumsketch_ne, COMMUTATOR = <>, NEGATOR = =,
  RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (sumsketch, sumsketch) IS 'compares the counters';

CREATE FUNCTION sumsketch_lt(a sumsketch, b sumsketch) RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_lt(sumsketch, sumsketch) IS 'implements the < operator';

CREATE OPERATOR < (
  LEFTARG = sumsketch, RIGHTARG = sumsketch, FUNCTION = sumsketch_lt, COMMUTATOR = >, NEGATOR = >=,
  RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (sumsketch, sumsketch) IS 'compares the counters';

CREATE FUNCTION sumsketch_le(a sumsketch, b sumsketch) RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_le(sumsketch, sumsketch) IS 'implements the <= operator';

CREATE OPERATOR <= (
  LEFTARG = sumsketch, RIGHTARG = sumsketch, FUNCTION = sumsketch_le, COMMUTATOR = >=, NEGATOR = >,
  RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (sumsketch, sumsketch) IS 'compares the counters';

CREATE FUNCTION sumsketch_gt(a sumsketch, b sumsketch) RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_gt(sumsketch, sumsketch) IS 'implements the > operator';

CREATE OPERATOR > (
  LEFTARG = sumsketch, RIGHTARG = sumsketch, FUNCTION = sumsketch_gt, COMMUTATOR = <, NEGATOR = <=,
  RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (sumsketch, sumsketch) IS 'compares the counters';

CREATE FUNCTION sumsketch_ge(a sumsketch, b sumsketch) RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_ge(sumsketch, sumsketch) IS 'implements the >= operator';

CREATE OPERATOR >= (
  LEFTARG = sumsketch, RIGHTARG = sumsketch, FUNCTION = sumsketch_ge, COMMUTATOR = <=, NEGATOR = <,
  RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (sumsketch, sumsketch) IS 'compares the counters';

CREATE FUNCTION sumsketch_cmp(a sumsketch, b sumsketch) RETURNS integer
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
CREATE FUNCTION sumsketch_hash(sketch sumsketch) RETURNS integer
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
CREATE FUNCTION sumsketch_hash_extended(sketch sumsketch, seed bigint) RETURNS bigint
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sumsketch_cmp(sumsketch, sumsketch) IS 'btree support';
COMMENT ON FUNCTION sumsketch_hash(sumsketch) IS 'hash support';
COMMENT ON FUNCTION sumsketch_hash_extended(sumsketch, bigint) IS 'hash support';

CREATE OPERATOR CLASS sumsketch_ops DEFAULT FOR TYPE sumsketch USING btree AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 sumsketch_cmp(sumsketch, sumsketch);
CREATE OPERATOR CLASS sumsketch_ops DEFAULT FOR TYPE sumsketch USING hash AS
  OPERATOR 1 =,
  FUNCTION 1 sumsketch_hash(sumsketch), FUNCTION 2 sumsketch_hash_extended(sumsketch, bigint);
CREATE FUNCTION sumsketch_sort_support(state internal) RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_sort_support(internal) IS 'btree support';
ALTER OPERATOR FAMILY sumsketch_ops USING btree
  ADD FUNCTION 2 (sumsketch, sumsketch) sumsketch_sort_support(internal);
