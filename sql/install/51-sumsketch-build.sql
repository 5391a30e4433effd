-- sumsketch: building

CREATE FUNCTION sumsketch_empty(width bigint = 128, name_width bigint = 256, range_bits bigint = 0,
  seed bigint = 0) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_empty(bigint, bigint, bigint, bigint) IS
  'a sketch with these parameters and no keys';

CREATE FUNCTION sumsketch_merge_step(state internal, sketch sumsketch) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 8000;
CREATE FUNCTION sumsketch_combine(state internal, other internal) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500;
CREATE FUNCTION sumsketch_final(state internal) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_finish' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
CREATE FUNCTION sumsketch_serialize(state internal) RETURNS bytea
  AS 'MODULE_PATHNAME', 'sumsketch_finish' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
CREATE FUNCTION sumsketch_deserialize(input bytea, unused internal) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION sumsketch_merge_step(internal, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_combine(internal, internal) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_final(internal) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_serialize(internal) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_deserialize(bytea, internal) IS 'aggregate support';

CREATE FUNCTION sumsketch_merge_enter(state internal, sketch sumsketch) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 8000;
CREATE FUNCTION sumsketch_merge_leave(state internal, sketch sumsketch) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 8000;
CREATE FUNCTION sumsketch_moving_final(state internal) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 8000;
COMMENT ON FUNCTION sumsketch_merge_enter(internal, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_merge_leave(internal, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_moving_final(internal) IS 'aggregate support';

CREATE FUNCTION sumsketch_agg_step(state internal, key bigint, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_step_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key bigint, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_enter_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key bigint, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, bigint, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, bigint, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, bigint, bigint) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key bigint, value bigint) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(bigint, bigint) IS 'sketches each key''s total';

CREATE FUNCTION sumsketch_agg_step(state internal, key bigint, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_step_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key bigint, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_enter_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key bigint, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, bigint, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, bigint, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, bigint, bigint, sumsketch) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key bigint, value bigint, params sumsketch) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(bigint, bigint, sumsketch) IS
  'sketches each key''s total, with the parameters of sumsketch_empty(...)';

CREATE FUNCTION sumsketch_add(sketch sumsketch, key bigint, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION sumsketch_add(sumsketch, bigint, bigint) IS 'the sketch with one more row';

CREATE FUNCTION sumsketch_agg_step(state internal, key text, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_step_text' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key text, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_enter_text' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key text, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_text' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, text, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, text, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, text, bigint) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key text, value bigint) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(text, bigint) IS 'sketches each key''s total';

CREATE FUNCTION sumsketch_agg_step(state internal, key text, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_step_text' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key text, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_enter_text' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key text, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_text' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, text, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, text, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, text, bigint, sumsketch) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key text, value bigint, params sumsketch) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(text, bigint, sumsketch) IS
  'sketches each key''s total, with the parameters of sumsketch_empty(...)';

CREATE FUNCTION sumsketch_add(sketch sumsketch, key text, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_text' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION sumsketch_add(sumsketch, text, bigint) IS 'the sketch with one more row';

CREATE FUNCTION sumsketch_agg_step(state internal, key uuid, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_step_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key uuid, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_enter_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key uuid, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, uuid, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, uuid, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, uuid, bigint) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key uuid, value bigint) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(uuid, bigint) IS 'sketches each key''s total';

CREATE FUNCTION sumsketch_agg_step(state internal, key uuid, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_step_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key uuid, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_enter_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key uuid, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, uuid, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, uuid, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, uuid, bigint, sumsketch) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key uuid, value bigint, params sumsketch) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(uuid, bigint, sumsketch) IS
  'sketches each key''s total, with the parameters of sumsketch_empty(...)';

CREATE FUNCTION sumsketch_add(sketch sumsketch, key uuid, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION sumsketch_add(sumsketch, uuid, bigint) IS 'the sketch with one more row';

CREATE FUNCTION sumsketch_agg_step(state internal, key inet, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_step_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key inet, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_enter_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key inet, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, inet, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, inet, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, inet, bigint) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key inet, value bigint) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(inet, bigint) IS 'sketches each key''s total';

CREATE FUNCTION sumsketch_agg_step(state internal, key inet, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_step_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key inet, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_enter_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key inet, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, inet, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, inet, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, inet, bigint, sumsketch) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key inet, value bigint, params sumsketch) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(inet, bigint, sumsketch) IS
  'sketches each key''s total, with the parameters of sumsketch_empty(...)';

CREATE FUNCTION sumsketch_add(sketch sumsketch, key inet, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION sumsketch_add(sumsketch, inet, bigint) IS 'the sketch with one more row';

CREATE FUNCTION sumsketch_agg_step(state internal, key date, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_step_date' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key date, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_enter_date' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key date, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_date' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, date, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, date, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, date, bigint) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key date, value bigint) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(date, bigint) IS 'sketches each key''s total';

CREATE FUNCTION sumsketch_agg_step(state internal, key date, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_step_date' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key date, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_enter_date' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key date, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_date' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, date, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, date, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, date, bigint, sumsketch) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key date, value bigint, params sumsketch) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(date, bigint, sumsketch) IS
  'sketches each key''s total, with the parameters of sumsketch_empty(...)';

CREATE FUNCTION sumsketch_add(sketch sumsketch, key date, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_date' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION sumsketch_add(sumsketch, date, bigint) IS 'the sketch with one more row';

CREATE FUNCTION sumsketch_agg_step(state internal, key bytea, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_step_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key bytea, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_enter_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key bytea, value bigint) RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, bytea, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, bytea, bigint) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, bytea, bigint) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key bytea, value bigint) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(bytea, bigint) IS 'sketches each key''s total';

CREATE FUNCTION sumsketch_agg_step(state internal, key bytea, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_step_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_enter(state internal, key bytea, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_params_enter_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION sumsketch_agg_leave(state internal, key bytea, value bigint, params sumsketch)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'sumsketch_agg_leave_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_agg_step(internal, bytea, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_enter(internal, bytea, bigint, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_agg_leave(internal, bytea, bigint, sumsketch) IS 'aggregate support';

CREATE AGGREGATE sumsketch_agg(key bytea, value bigint, params sumsketch) (
  SFUNC = sumsketch_agg_step, SSPACE = 1024, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_agg_enter,
  MINVFUNC = sumsketch_agg_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_agg(bytea, bigint, sumsketch) IS
  'sketches each key''s total, with the parameters of sumsketch_empty(...)';

CREATE FUNCTION sumsketch_add(sketch sumsketch, key bytea, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION sumsketch_add(sumsketch, bytea, bigint) IS 'the sketch with one more row';

-- sumsketch: combining

CREATE AGGREGATE sumsketch_merge(sketch sumsketch) (
  SFUNC = sumsketch_merge_step, SSPACE = 262144, STYPE = internal, FINALFUNC = sumsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = sumsketch_combine, SERIALFUNC = sumsketch_serialize,
  DESERIALFUNC = sumsketch_deserialize, MSFUNC = sumsketch_merge_enter,
  MINVFUNC = sumsketch_merge_leave, MSTYPE = internal, MFINALFUNC = sumsketch_moving_final
);
COMMENT ON AGGREGATE sumsketch_merge(sumsketch) IS 'the sketch of all these sketches'' rows';

CREATE FUNCTION sumsketch_plus(a sumsketch, b sumsketch) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_plus(sumsketch, sumsketch) IS 'the sketch of both sketches'' rows';

CREATE OPERATOR + (
  LEFTARG = sumsketch, RIGHTARG = sumsketch, FUNCTION = sumsketch_plus, COMMUTATOR = +
);
COMMENT ON OPERATOR + (sumsketch, sumsketch) IS 'the sketch of both sketches'' rows';

CREATE FUNCTION sumsketch_minus(a sumsketch, b sumsketch) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_minus(sumsketch, sumsketch) IS
  'the sketch of each key''s total in a less that in b';

CREATE OPERATOR - (LEFTARG = sumsketch, RIGHTARG = sumsketch, FUNCTION = sumsketch_minus);
COMMENT ON OPERATOR - (sumsketch, sumsketch) IS
  'the sketch of each key''s total on the left less that on the right';
