// Support functions for window frames whose start moves. They wrap an aggregate's plain ones.
#pragma once

#include <concepts>
#include <cstdint>
#include <new>
#include <utility>

#include "core/base/assert.hpp"
#include "pg/aggregate/keyed_aggregate.hpp"

namespace msketch::pg {

// remove undoes the oldest add or merge, or returns false to have the frame gathered afresh.
template <class Type>
concept InvertibleType = KeyedType<Type> &&
    requires(Call call, Key key, typename Type::Builder builder,
             const typename Type::Value& value) {
  { builder.remove(key, Type::row_value(call, 0)) } -> std::same_as<bool>;
  { builder.remove(value) } -> std::same_as<bool>;
};

// A moving state may not be NULL, as a plain one is before its first row. So it holds a plain one.
template <InvertibleType Type>
class MovingAggregate {
 public:
  template <KeyType key_type>
  static Datum enter_row(FunctionCallInfo fcinfo) {
    return enter(fcinfo, DefaultAggregate<Type>::template step<key_type>, has_row({fcinfo}));
  }

  template <KeyType key_type>
  static Datum enter_row_with_params(FunctionCallInfo fcinfo) {
    return enter(fcinfo, ParamsAggregate<Type>::template step<key_type>, has_row({fcinfo}));
  }

  static Datum enter_value(FunctionCallInfo fcinfo) {
    return enter(fcinfo, guard<merge_step<Type>>, !Call{fcinfo}.is_null(1));
  }

  template <KeyType key_type>
  static Datum leave_row(Call call) {
    if (!has_row(call)) return call.datum(0);
    return leave(call, [&](Builder& builder) {
      KeySpace space;
      return builder.remove(key_argument(call, 1, key_type, space), Type::row_value(call, 2));
    });
  }

  static Datum leave_value(Call call) {
    if (call.is_null(1)) return call.datum(0);
    return leave(call,
                 [&](Builder& builder) { return builder.remove(stored_argument<Type>(call, 1)); });
  }

  static Datum finish(Call call) {
    const Frame& frame = frame_of(call.datum(0));
    if (frame.rows == 0) return call.return_null();
    return stored_datum(frame.builder().finish(call_host()));
  }

 private:
  using Builder = typename Type::Builder;

  struct Frame {
    Builder& builder() const {
      MSKETCH_ASSERT(!plain.isnull);
      return reinterpret_cast<AggregateState<Type>*>(DatumGetPointer(plain.value))->builder;
    }

    NullableDatum plain = {0, true};
    std::int64_t rows = 0;  // those that were not skipped
  };

  static Frame& frame_of(Datum datum) { return *reinterpret_cast<Frame*>(DatumGetPointer(datum)); }
  static bool has_row(Call call) { return !call.is_null(1) && !call.is_null(2); }

  static Datum new_frame(Call call) {
    ContextHost host(aggregate_context(call));
    return PointerGetDatum(new (host.allocate(sizeof(Frame), alignof(Frame))) Frame);
  }

  // The step guards itself and may longjmp, so nothing here has a destructor.
  static Datum enter(FunctionCallInfo fcinfo, PGFunction step, bool counts) {
    const Call call{fcinfo};
    const Datum state = call.is_null(0) ? guard<new_frame>(fcinfo) : call.datum(0);
    Frame& frame = frame_of(state);
    fcinfo->args[0] = frame.plain;
    frame.plain.value = step(fcinfo);
    frame.plain.isnull = std::exchange(fcinfo->isnull, false);
    frame.rows += counts ? 1 : 0;
    return state;
  }

  // NULL has the server start the frame afresh, which frees later rows to have other parameters.
  template <class Remove>
  static Datum leave(Call call, Remove remove) {
    Frame& frame = frame_of(call.datum(0));
    MSKETCH_ASSERT(frame.rows > 0);
    if (--frame.rows == 0 || !remove(frame.builder())) return call.return_null();
    return call.datum(0);
  }
};

}  // namespace msketch::pg

// The C symbols that the install script names.
#define MSKETCH_MOVING_AGGREGATE(name, Type)                                              \
  MSKETCH_FOR_EACH_KEY_TYPE(MSKETCH_EXPORT, name##_agg_enter,                             \
                            ::msketch::pg::MovingAggregate<Type>::enter_row)              \
  MSKETCH_FOR_EACH_KEY_TYPE(MSKETCH_EXPORT, name##_agg_params_enter,                      \
                            ::msketch::pg::MovingAggregate<Type>::enter_row_with_params)  \
  MSKETCH_FOR_EACH_KEY_TYPE(MSKETCH_FUNCTION, name##_agg_leave,                           \
                            ::msketch::pg::MovingAggregate<Type>::leave_row)              \
  MSKETCH_EXPORT(name##_merge_enter, ::msketch::pg::MovingAggregate<Type>::enter_value)   \
  MSKETCH_FUNCTION(name##_merge_leave, ::msketch::pg::MovingAggregate<Type>::leave_value) \
  MSKETCH_FUNCTION(name##_moving_final, ::msketch::pg::MovingAggregate<Type>::finish)
