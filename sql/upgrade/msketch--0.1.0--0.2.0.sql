\echo Use "ALTER EXTENSION msketch UPDATE TO '0.2.0'" to load this file. \quit

CREATE FUNCTION msketch_key(VARIADIC parts "any") RETURNS text
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION msketch_key("any") IS
  'a text key for these values, as a JSON array that is the same under any setting';

COMMENT ON FUNCTION maxsketch_in(cstring) IS 'reads and validates the text form';
COMMENT ON FUNCTION maxsketch_out(maxsketch) IS 'writes the text form';
COMMENT ON FUNCTION maxsketch_recv(internal) IS 'reads and validates the binary form';
COMMENT ON FUNCTION maxsketch_send(maxsketch) IS 'writes the binary form';

COMMENT ON FUNCTION maxsketch_from_bytea(bytea) IS
  'validates the binary form, for the cast from bytea';

COMMENT ON FUNCTION maxsketch_eq(maxsketch, maxsketch) IS 'implements the = operator';

COMMENT ON FUNCTION maxsketch_ne(maxsketch, maxsketch) IS 'implements the <> operator';

COMMENT ON FUNCTION maxsketch_lt(maxsketch, maxsketch) IS 'implements the < operator';

COMMENT ON FUNCTION maxsketch_le(maxsketch, maxsketch) IS 'implements the <= operator';

COMMENT ON FUNCTION maxsketch_gt(maxsketch, maxsketch) IS 'implements the > operator';

COMMENT ON FUNCTION maxsketch_ge(maxsketch, maxsketch) IS 'implements the >= operator';

COMMENT ON FUNCTION maxsketch_cmp(maxsketch, maxsketch) IS 'btree support';
COMMENT ON FUNCTION maxsketch_hash(maxsketch) IS 'hash support';
COMMENT ON FUNCTION maxsketch_hash_extended(maxsketch, bigint) IS 'hash support';

COMMENT ON FUNCTION maxsketch_empty(float8, bigint, bigint, bigint, bigint) IS
  'a sketch with these parameters and no keys';

CREATE OR REPLACE FUNCTION maxsketch_merge_step(state internal, sketch maxsketch) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2500;
COMMENT ON FUNCTION maxsketch_merge_step(internal, maxsketch) IS 'aggregate support';
COMMENT ON FUNCTION maxsketch_combine(internal, internal) IS 'aggregate support';
COMMENT ON FUNCTION maxsketch_final(internal) IS 'aggregate support';
COMMENT ON FUNCTION maxsketch_serialize(internal) IS 'aggregate support';
COMMENT ON FUNCTION maxsketch_deserialize(bytea, internal) IS 'aggregate support';

COMMENT ON AGGREGATE maxsketch_agg(bigint, float8, maxsketch) IS
  'sketches each key''s largest value, with the parameters of an empty sketch';

CREATE OR REPLACE FUNCTION maxsketch_add(sketch maxsketch, key bigint, value float8) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_add_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5000;

CREATE OR REPLACE FUNCTION maxsketch_remove(sketch maxsketch, key bigint) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_remove_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1200;

COMMENT ON AGGREGATE maxsketch_agg(text, float8, maxsketch) IS
  'sketches each key''s largest value, with the parameters of an empty sketch';

CREATE OR REPLACE FUNCTION maxsketch_add(sketch maxsketch, key text, value float8) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_add_text' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5000;

CREATE OR REPLACE FUNCTION maxsketch_remove(sketch maxsketch, key text) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_remove_text' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1200;

COMMENT ON AGGREGATE maxsketch_agg(uuid, float8, maxsketch) IS
  'sketches each key''s largest value, with the parameters of an empty sketch';

CREATE OR REPLACE FUNCTION maxsketch_add(sketch maxsketch, key uuid, value float8) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_add_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5000;

CREATE OR REPLACE FUNCTION maxsketch_remove(sketch maxsketch, key uuid) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_remove_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1200;

COMMENT ON AGGREGATE maxsketch_agg(inet, float8, maxsketch) IS
  'sketches each key''s largest value, with the parameters of an empty sketch';

CREATE OR REPLACE FUNCTION maxsketch_add(sketch maxsketch, key inet, value float8) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_add_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5000;

CREATE OR REPLACE FUNCTION maxsketch_remove(sketch maxsketch, key inet) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_remove_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1200;

COMMENT ON AGGREGATE maxsketch_agg(date, float8, maxsketch) IS
  'sketches each key''s largest value, with the parameters of an empty sketch';

CREATE OR REPLACE FUNCTION maxsketch_add(sketch maxsketch, key date, value float8) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_add_date' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5000;

CREATE OR REPLACE FUNCTION maxsketch_remove(sketch maxsketch, key date) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_remove_date' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1200;

COMMENT ON AGGREGATE maxsketch_agg(bytea, float8, maxsketch) IS
  'sketches each key''s largest value, with the parameters of an empty sketch';

CREATE OR REPLACE FUNCTION maxsketch_add(sketch maxsketch, key bytea, value float8) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_add_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5000;

CREATE OR REPLACE FUNCTION maxsketch_remove(sketch maxsketch, key bytea) RETURNS maxsketch
  AS 'MODULE_PATHNAME', 'maxsketch_remove_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1200;

CREATE FUNCTION maxsketch_merge_enter(state internal, sketch maxsketch) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2500;
CREATE FUNCTION maxsketch_merge_leave(state internal, sketch maxsketch) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5000;
CREATE FUNCTION maxsketch_moving_final(state internal) RETURNS maxsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION maxsketch_merge_enter(internal, maxsketch) IS 'aggregate support';
COMMENT ON FUNCTION maxsketch_merge_leave(internal, maxsketch) IS 'aggregate support';
COMMENT ON FUNCTION maxsketch_moving_final(internal) IS 'aggregate support';

CREATE OR REPLACE AGGREGATE maxsketch_merge(sketch maxsketch) (
  SFUNC = maxsketch_merge_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize, MSFUNC = maxsketch_merge_enter,
  MINVFUNC = maxsketch_merge_leave, MSTYPE = internal, MFINALFUNC = maxsketch_moving_final
);

CREATE OR REPLACE FUNCTION maxsketch_union(a maxsketch, b maxsketch) RETURNS maxsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 6000;
COMMENT ON FUNCTION maxsketch_union(maxsketch, maxsketch) IS 'the sketch of both sketches'' rows';

CREATE OR REPLACE FUNCTION maxsketch_resize(sketch maxsketch, k bigint = NULL, top bigint = NULL,
  resolution bigint = NULL) RETURNS maxsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 3000;
COMMENT ON FUNCTION maxsketch_resize(maxsketch, bigint, bigint, bigint) IS
  'the sketch with smaller parameters, or with any if it is exact';

CREATE FUNCTION maxsketch_params(error float8 = 0.02, confidence float8 = 0.95, top bigint = 64,
  sample bigint = 0, alpha float8 = 1, seed bigint = 0, k bigint = NULL) RETURNS maxsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION maxsketch_params(float8, float8, bigint, bigint, float8, bigint, bigint) IS
  'an empty dense sketch whose sum stays within this error';

CREATE FUNCTION maxsketch_convert(sketch maxsketch, params maxsketch) RETURNS maxsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 3000;
COMMENT ON FUNCTION maxsketch_convert(maxsketch, maxsketch) IS
  'the sketch that the rows would have given with the parameters of params';

CREATE FUNCTION maxsketch_compatible(a maxsketch, b maxsketch) RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION maxsketch_compatible(maxsketch, maxsketch) IS
  'whether two sketches can be merged and compared';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys bigint[], vals float8[])
  RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_step_bigint'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, bigint[], float8[]) IS 'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys bigint[], vals float8[]) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(bigint[], float8[]) IS
  'maxsketch_agg over the elements of two arrays';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys bigint[], vals float8[],
  params maxsketch) RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_params_step_bigint'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, bigint[], float8[], maxsketch) IS
  'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys bigint[], vals float8[], params maxsketch) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(bigint[], float8[], maxsketch) IS
  'maxsketch_agg over the elements of two arrays, with the parameters of an empty sketch';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys text[], vals float8[])
  RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_step_text'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, text[], float8[]) IS 'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys text[], vals float8[]) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(text[], float8[]) IS
  'maxsketch_agg over the elements of two arrays';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys text[], vals float8[],
  params maxsketch) RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_params_step_text'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, text[], float8[], maxsketch) IS
  'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys text[], vals float8[], params maxsketch) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(text[], float8[], maxsketch) IS
  'maxsketch_agg over the elements of two arrays, with the parameters of an empty sketch';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys uuid[], vals float8[])
  RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_step_uuid'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, uuid[], float8[]) IS 'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys uuid[], vals float8[]) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(uuid[], float8[]) IS
  'maxsketch_agg over the elements of two arrays';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys uuid[], vals float8[],
  params maxsketch) RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_params_step_uuid'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, uuid[], float8[], maxsketch) IS
  'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys uuid[], vals float8[], params maxsketch) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(uuid[], float8[], maxsketch) IS
  'maxsketch_agg over the elements of two arrays, with the parameters of an empty sketch';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys inet[], vals float8[])
  RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_step_inet'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, inet[], float8[]) IS 'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys inet[], vals float8[]) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(inet[], float8[]) IS
  'maxsketch_agg over the elements of two arrays';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys inet[], vals float8[],
  params maxsketch) RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_params_step_inet'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, inet[], float8[], maxsketch) IS
  'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys inet[], vals float8[], params maxsketch) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(inet[], float8[], maxsketch) IS
  'maxsketch_agg over the elements of two arrays, with the parameters of an empty sketch';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys date[], vals float8[])
  RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_step_date'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, date[], float8[]) IS 'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys date[], vals float8[]) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(date[], float8[]) IS
  'maxsketch_agg over the elements of two arrays';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys date[], vals float8[],
  params maxsketch) RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_params_step_date'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, date[], float8[], maxsketch) IS
  'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys date[], vals float8[], params maxsketch) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(date[], float8[], maxsketch) IS
  'maxsketch_agg over the elements of two arrays, with the parameters of an empty sketch';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys bytea[], vals float8[])
  RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_step_bytea'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, bytea[], float8[]) IS 'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys bytea[], vals float8[]) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(bytea[], float8[]) IS
  'maxsketch_agg over the elements of two arrays';

CREATE FUNCTION maxsketch_agg_array_step(state internal, keys bytea[], vals float8[],
  params maxsketch) RETURNS internal
  AS 'MODULE_PATHNAME', 'maxsketch_agg_array_params_step_bytea'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxsketch_agg_array_step(internal, bytea[], float8[], maxsketch) IS
  'aggregate support';

CREATE AGGREGATE maxsketch_agg_array(keys bytea[], vals float8[], params maxsketch) (
  SFUNC = maxsketch_agg_array_step, SSPACE = 32768, STYPE = internal, FINALFUNC = maxsketch_final,
  PARALLEL = SAFE, COMBINEFUNC = maxsketch_combine, SERIALFUNC = maxsketch_serialize,
  DESERIALFUNC = maxsketch_deserialize
);
COMMENT ON AGGREGATE maxsketch_agg_array(bytea[], float8[], maxsketch) IS
  'maxsketch_agg over the elements of two arrays, with the parameters of an empty sketch';

CREATE OR REPLACE FUNCTION maxsketch_sum(sketch maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_sum(maxsketch) IS 'the sum over keys of peak^alpha';

CREATE OR REPLACE FUNCTION maxsketch_norm(sketch maxsketch, method text = 'mle', r float8 = NULL)
  RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_norm(maxsketch, text, float8) IS
  'the sum to the power 1/alpha, by the method mle, median or moment';

CREATE OR REPLACE FUNCTION maxsketch_distance(a maxsketch, b maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION maxsketch_distance(maxsketch, maxsketch) IS
  'the sum over keys of the difference in peak^alpha';

CREATE OR REPLACE FUNCTION maxsketch_overlap(a maxsketch, b maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION maxsketch_overlap(maxsketch, maxsketch) IS
  'the sum over keys of the smaller peak^alpha';

CREATE OR REPLACE FUNCTION maxsketch_similarity(a maxsketch, b maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION maxsketch_similarity(maxsketch, maxsketch) IS
  'the weighted Jaccard index, from 0 to 1';

CREATE OR REPLACE FUNCTION maxsketch_covers(a maxsketch, b maxsketch) RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 7000;
COMMENT ON FUNCTION maxsketch_covers(maxsketch, maxsketch) IS
  'whether merging b into a would leave a unchanged';

CREATE OR REPLACE FUNCTION maxsketch_point(sketch maxsketch, key bigint) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_bigint'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point_bounds(sketch maxsketch, key bigint, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_bigint'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point(sketch maxsketch, key text) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point_bounds(sketch maxsketch, key text, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_text'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point(sketch maxsketch, key uuid) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_uuid' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point_bounds(sketch maxsketch, key uuid, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_uuid'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point(sketch maxsketch, key inet) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_inet' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point_bounds(sketch maxsketch, key inet, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_inet'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point(sketch maxsketch, key date) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_date' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point_bounds(sketch maxsketch, key date, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_date'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point(sketch maxsketch, key bytea) RETURNS float8
  AS 'MODULE_PATHNAME', 'maxsketch_point_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_point_bounds(sketch maxsketch, key bytea, OUT estimate float8,
  OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME', 'maxsketch_point_bounds_bytea'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;

CREATE OR REPLACE FUNCTION maxsketch_sum_bounds(sketch maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_sum_bounds(maxsketch, float8) IS
  'maxsketch_sum with a confidence interval';

CREATE OR REPLACE FUNCTION maxsketch_norm_bounds(sketch maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxsketch_norm_bounds(maxsketch, float8) IS
  'maxsketch_norm with a confidence interval';

CREATE OR REPLACE FUNCTION maxsketch_distance_bounds(a maxsketch, b maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 14000;
COMMENT ON FUNCTION maxsketch_distance_bounds(maxsketch, maxsketch, float8) IS
  'maxsketch_distance with a confidence interval';

CREATE OR REPLACE FUNCTION maxsketch_k_for(error float8, confidence float8 = 0.95, alpha float8 = 1)
  RETURNS bigint
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 900;
COMMENT ON FUNCTION maxsketch_k_for(float8, float8, float8) IS
  'the least k that keeps the norm within a relative error';

CREATE OR REPLACE FUNCTION maxsketch_top(sketch maxsketch, n bigint = NULL)
  RETURNS TABLE (key text, value float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000 ROWS 128;
COMMENT ON FUNCTION maxsketch_top(maxsketch, bigint) IS 'the keys held exactly, largest peak first';

CREATE OR REPLACE FUNCTION maxsketch_items(sketch maxsketch) RETURNS TABLE (key text, value float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 16000 ROWS 128;
COMMENT ON FUNCTION maxsketch_items(maxsketch) IS
  'every key of an exact sketch, largest peak first';

CREATE OR REPLACE FUNCTION maxsketch_changes(before maxsketch, after maxsketch, n bigint = NULL, OUT key text,
  OUT before float8, OUT after float8, OUT change float8, OUT exact boolean) RETURNS SETOF record
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000 ROWS 128;
COMMENT ON FUNCTION maxsketch_changes(maxsketch, maxsketch, bigint) IS
  'the top keys whose peak surely changed, most first';

COMMENT ON FUNCTION maxsketch_registers(maxsketch) IS 'the k registers, as alpha-Frechet variables';

CREATE OR REPLACE FUNCTION maxsketch_info(sketch maxsketch, OUT alpha float8, OUT k bigint, OUT top bigint,
  OUT resolution bigint, OUT seed bigint, OUT key_type text, OUT exact boolean,
  OUT head_keys bigint, OUT threshold float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION maxsketch_info(maxsketch) IS 'a sketch''s parameters and state';

CREATE OR REPLACE FUNCTION maxsketch_hill(sketch maxsketch) RETURNS TABLE (rank bigint, alpha float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4000 ROWS 128;
COMMENT ON FUNCTION maxsketch_hill(maxsketch) IS
  'Hill''s estimate of the tail index from each number of peaks';

CREATE FUNCTION maxsketch_describe(sketch maxsketch) RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION maxsketch_describe(maxsketch) IS
  'the parameters, the size, the sum with its 95% bounds and the three largest keys';

CREATE FUNCTION maxsketch_excess(a maxsketch, b maxsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 7000;
COMMENT ON FUNCTION maxsketch_excess(maxsketch, maxsketch) IS
  'the sum over keys of how far peak^alpha is higher in a';

CREATE FUNCTION maxsketch_excess_bounds(a maxsketch, b maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 14000;
COMMENT ON FUNCTION maxsketch_excess_bounds(maxsketch, maxsketch, float8) IS
  'maxsketch_excess with a confidence interval';

CREATE FUNCTION maxsketch_overlap_bounds(a maxsketch, b maxsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION maxsketch_overlap_bounds(maxsketch, maxsketch, float8) IS
  'maxsketch_overlap with a confidence interval';

CREATE TYPE maxsketch_sampled AS (key text, value float8, weight float8, exact boolean);
COMMENT ON TYPE maxsketch_sampled IS 'a listed key, which stands for weight keys like it';

CREATE TYPE maxsketch_bounds AS (estimate float8, lower float8, upper float8, exact boolean);
COMMENT ON TYPE maxsketch_bounds IS 'an estimate with a confidence interval';

CREATE FUNCTION maxsketch_sample(sketch maxsketch) RETURNS SETOF maxsketch_sampled
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 25000 ROWS 1000;
COMMENT ON FUNCTION maxsketch_sample(maxsketch) IS
  'the head and the sample with their weights, largest first';

CREATE FUNCTION maxsketch_subset_final(state internal) RETURNS maxsketch_bounds
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION maxsketch_subset_final(internal) IS 'aggregate support';

CREATE FUNCTION maxsketch_subset_step(state internal, sampled maxsketch_sampled, included boolean)
  RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION maxsketch_subset_step(internal, maxsketch_sampled, boolean) IS
  'aggregate support';

CREATE AGGREGATE maxsketch_subset_bounds(sampled maxsketch_sampled, included boolean) (
  SFUNC = maxsketch_subset_step, STYPE = internal, SSPACE = 128, FINALFUNC = maxsketch_subset_final,
  PARALLEL = SAFE
);
COMMENT ON AGGREGATE maxsketch_subset_bounds(maxsketch_sampled, boolean) IS
  'the total over the included keys, from all rows of maxsketch_sample, with a confidence interval';

CREATE FUNCTION maxsketch_subset_step(state internal, sampled maxsketch_sampled, included boolean,
  quantity float8) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION maxsketch_subset_step(internal, maxsketch_sampled, boolean, float8) IS
  'aggregate support';

CREATE AGGREGATE maxsketch_subset_bounds(sampled maxsketch_sampled, included boolean,
  quantity float8) (
  SFUNC = maxsketch_subset_step, STYPE = internal, SSPACE = 128, FINALFUNC = maxsketch_subset_final,
  PARALLEL = SAFE
);
COMMENT ON AGGREGATE maxsketch_subset_bounds(maxsketch_sampled, boolean, float8) IS
  'the total over the included keys, from all rows of maxsketch_sample, with a confidence interval';

CREATE FUNCTION maxsketch_subset_step(state internal, sampled maxsketch_sampled, included boolean,
  quantity float8, confidence float8) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION maxsketch_subset_step(internal, maxsketch_sampled, boolean, float8, float8) IS
  'aggregate support';

CREATE AGGREGATE maxsketch_subset_bounds(sampled maxsketch_sampled, included boolean,
  quantity float8, confidence float8) (
  SFUNC = maxsketch_subset_step, STYPE = internal, SSPACE = 128, FINALFUNC = maxsketch_subset_final,
  PARALLEL = SAFE
);
COMMENT ON AGGREGATE maxsketch_subset_bounds(maxsketch_sampled, boolean, float8, float8) IS
  'the total over the included keys, from all rows of maxsketch_sample, with a confidence interval';

COMMENT ON FUNCTION maxspectrum_in(cstring) IS 'reads and validates the text form';
COMMENT ON FUNCTION maxspectrum_out(maxspectrum) IS 'writes the text form';
COMMENT ON FUNCTION maxspectrum_recv(internal) IS 'reads and validates the binary form';
COMMENT ON FUNCTION maxspectrum_send(maxspectrum) IS 'writes the binary form';

COMMENT ON FUNCTION maxspectrum_from_bytea(bytea) IS
  'validates the binary form, for the cast from bytea';

COMMENT ON FUNCTION maxspectrum_eq(maxspectrum, maxspectrum) IS 'implements the = operator';

COMMENT ON FUNCTION maxspectrum_ne(maxspectrum, maxspectrum) IS 'implements the <> operator';

COMMENT ON FUNCTION maxspectrum_lt(maxspectrum, maxspectrum) IS 'implements the < operator';

COMMENT ON FUNCTION maxspectrum_le(maxspectrum, maxspectrum) IS 'implements the <= operator';

COMMENT ON FUNCTION maxspectrum_gt(maxspectrum, maxspectrum) IS 'implements the > operator';

COMMENT ON FUNCTION maxspectrum_ge(maxspectrum, maxspectrum) IS 'implements the >= operator';

COMMENT ON FUNCTION maxspectrum_cmp(maxspectrum, maxspectrum) IS 'btree support';
COMMENT ON FUNCTION maxspectrum_hash(maxspectrum) IS 'hash support';
COMMENT ON FUNCTION maxspectrum_hash_extended(maxspectrum, bigint) IS 'hash support';

CREATE OR REPLACE FUNCTION maxspectrum_merge_step(state internal, spectrum maxspectrum) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1200;
COMMENT ON FUNCTION maxspectrum_merge_step(internal, maxspectrum) IS 'aggregate support';
COMMENT ON FUNCTION maxspectrum_combine(internal, internal) IS 'aggregate support';
COMMENT ON FUNCTION maxspectrum_final(internal) IS 'aggregate support';
COMMENT ON FUNCTION maxspectrum_serialize(internal) IS 'aggregate support';
COMMENT ON FUNCTION maxspectrum_deserialize(bytea, internal) IS 'aggregate support';

COMMENT ON FUNCTION maxspectrum_agg_step(internal, float8) IS 'aggregate support';

CREATE OR REPLACE FUNCTION maxspectrum_union(a maxspectrum, b maxspectrum) RETURNS maxspectrum
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 4000;
COMMENT ON FUNCTION maxspectrum_union(maxspectrum, maxspectrum) IS
  'the spectrum of both spectra''s rows, repeats included';

CREATE OR REPLACE FUNCTION maxspectrum_count(spectrum maxspectrum) RETURNS bigint
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxspectrum_count(maxspectrum) IS 'the number of positive values';

CREATE OR REPLACE FUNCTION maxspectrum_points(spectrum maxspectrum)
  RETURNS TABLE (scale bigint, blocks bigint, mean_log2_max float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 12000 ROWS 20;
COMMENT ON FUNCTION maxspectrum_points(maxspectrum) IS
  'for each scale, the expected log2 of the largest of 2^scale rows';

CREATE OR REPLACE FUNCTION maxspectrum_tail_index(spectrum maxspectrum, confidence float8 = 0.95,
  from_scale bigint = NULL, OUT alpha float8, OUT lower float8, OUT upper float8,
  OUT from_scale bigint, OUT to_scale bigint)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION maxspectrum_tail_index(maxspectrum, float8, bigint) IS
  'the tail index with a confidence interval, and the scales fitted';

CREATE FUNCTION maxspectrum_describe(spectrum maxspectrum) RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 12000;
COMMENT ON FUNCTION maxspectrum_describe(maxspectrum) IS
  'the size, the number of values and the tail index with its 95% bounds';

COMMENT ON FUNCTION sumsketch_in(cstring) IS 'reads and validates the text form';
COMMENT ON FUNCTION sumsketch_out(sumsketch) IS 'writes the text form';
COMMENT ON FUNCTION sumsketch_recv(internal) IS 'reads and validates the binary form';
COMMENT ON FUNCTION sumsketch_send(sumsketch) IS 'writes the binary form';

COMMENT ON FUNCTION sumsketch_from_bytea(bytea) IS
  'validates the binary form, for the cast from bytea';

COMMENT ON FUNCTION sumsketch_eq(sumsketch, sumsketch) IS 'implements the = operator';

COMMENT ON FUNCTION sumsketch_ne(sumsketch, sumsketch) IS 'implements the <> operator';

COMMENT ON FUNCTION sumsketch_lt(sumsketch, sumsketch) IS 'implements the < operator';

COMMENT ON FUNCTION sumsketch_le(sumsketch, sumsketch) IS 'implements the <= operator';

COMMENT ON FUNCTION sumsketch_gt(sumsketch, sumsketch) IS 'implements the > operator';

COMMENT ON FUNCTION sumsketch_ge(sumsketch, sumsketch) IS 'implements the >= operator';

COMMENT ON FUNCTION sumsketch_cmp(sumsketch, sumsketch) IS 'btree support';
COMMENT ON FUNCTION sumsketch_hash(sumsketch) IS 'hash support';
COMMENT ON FUNCTION sumsketch_hash_extended(sumsketch, bigint) IS 'hash support';

CREATE FUNCTION sumsketch_sort_support(state internal) RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sumsketch_sort_support(internal) IS 'btree support';
ALTER OPERATOR FAMILY sumsketch_ops USING btree
  ADD FUNCTION 2 (sumsketch, sumsketch) sumsketch_sort_support(internal);

COMMENT ON FUNCTION sumsketch_empty(bigint, bigint, bigint, bigint) IS
  'a sketch with these parameters and no keys';

CREATE OR REPLACE FUNCTION sumsketch_merge_step(state internal, sketch sumsketch) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 8000;
COMMENT ON FUNCTION sumsketch_merge_step(internal, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_combine(internal, internal) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_final(internal) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_serialize(internal) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_deserialize(bytea, internal) IS 'aggregate support';

CREATE OR REPLACE FUNCTION sumsketch_merge_enter(state internal, sketch sumsketch) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 8000;
CREATE OR REPLACE FUNCTION sumsketch_merge_leave(state internal, sketch sumsketch) RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 8000;
CREATE OR REPLACE FUNCTION sumsketch_moving_final(state internal) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 8000;
COMMENT ON FUNCTION sumsketch_merge_enter(internal, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_merge_leave(internal, sumsketch) IS 'aggregate support';
COMMENT ON FUNCTION sumsketch_moving_final(internal) IS 'aggregate support';

CREATE OR REPLACE FUNCTION sumsketch_add(sketch sumsketch, key bigint, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_bigint' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;

CREATE OR REPLACE FUNCTION sumsketch_add(sketch sumsketch, key text, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_text' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;

CREATE OR REPLACE FUNCTION sumsketch_add(sketch sumsketch, key uuid, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_uuid' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;

CREATE OR REPLACE FUNCTION sumsketch_add(sketch sumsketch, key inet, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_inet' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;

CREATE OR REPLACE FUNCTION sumsketch_add(sketch sumsketch, key date, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_date' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;

CREATE OR REPLACE FUNCTION sumsketch_add(sketch sumsketch, key bytea, value bigint) RETURNS sumsketch
  AS 'MODULE_PATHNAME', 'sumsketch_add_bytea' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 12000;

CREATE OR REPLACE FUNCTION sumsketch_plus(a sumsketch, b sumsketch) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_plus(sumsketch, sumsketch) IS 'the sketch of both sketches'' rows';

CREATE OR REPLACE FUNCTION sumsketch_minus(a sumsketch, b sumsketch) RETURNS sumsketch
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_minus(sumsketch, sumsketch) IS
  'the sketch of each key''s total in a less that in b';

CREATE OR REPLACE FUNCTION sumsketch_inner_product(a sumsketch, b sumsketch) RETURNS float8
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_inner_product(sumsketch, sumsketch) IS
  'the sum over keys of the product of their totals';

CREATE OR REPLACE FUNCTION sumsketch_inner_product_bounds(a sumsketch, b sumsketch, confidence float8 = 0.95,
  OUT estimate float8, OUT lower float8, OUT upper float8, OUT exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_inner_product_bounds(sumsketch, sumsketch, float8) IS
  'sumsketch_inner_product with a confidence interval';

COMMENT ON FUNCTION sumsketch_quantile(sumsketch, float8) IS
  'the least key at which the running total reaches the share q';

CREATE OR REPLACE FUNCTION sumsketch_top(sketch sumsketch, n bigint = NULL, confidence float8 = 0.95)
  RETURNS TABLE (key text, id bigint, value bigint, lower bigint, upper bigint, exact boolean)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000 ROWS 128;
COMMENT ON FUNCTION sumsketch_top(sumsketch, bigint, float8) IS
  'the keys whose totals are furthest from zero, largest first';

CREATE OR REPLACE FUNCTION sumsketch_changes(before sumsketch, after sumsketch, n bigint = NULL, OUT key text,
  OUT id bigint, OUT before bigint, OUT after bigint, OUT change bigint, OUT ratio float8,
  OUT exact boolean) RETURNS SETOF record
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000 ROWS 128;
COMMENT ON FUNCTION sumsketch_changes(sumsketch, sumsketch, bigint) IS
  'the keys whose totals changed most, most first';

CREATE OR REPLACE FUNCTION sumsketch_variances(sketches sumsketch[], n bigint = NULL)
  RETURNS TABLE (key text, id bigint, mean float8, variance float8)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 25000 ROWS 128;
COMMENT ON FUNCTION sumsketch_variances(sumsketch[], bigint) IS
  'the keys whose totals vary most, most first';

CREATE OR REPLACE FUNCTION sumsketch_info(sketch sumsketch, OUT width bigint, OUT name_width bigint,
  OUT range_bits bigint, OUT seed bigint, OUT key_type text, OUT total bigint, OUT exact boolean,
  OUT floor bigint)
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_info(sumsketch) IS 'a sketch''s parameters and state';

CREATE FUNCTION sumsketch_describe(sketch sumsketch) RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 25000;
COMMENT ON FUNCTION sumsketch_describe(sumsketch) IS
  'the parameters, the size, the total and the three largest keys';
