// The support functions that every aggregate shares.
#pragma once

#include <concepts>
#include <new>
#include <stdexcept>

#include "core/base/assert.hpp"
#include "pg/server/call.hpp"
#include "pg/server/memory.hpp"
#include "pg/stored/stored_type.hpp"

namespace msketch::pg {

// A type whose partial aggregates can be sent between processes and combined.
template <class Type>
concept ParallelType = StoredType<Type> &&
    std::constructible_from<typename Type::Builder, typename Type::Value> &&
    requires(typename Type::Builder builder, const typename Type::Builder& other) {
  builder.merge(other);
};

inline MemoryContext aggregate_context(Call call) {
  MemoryContext context = nullptr;
  if (AggCheckCallContext(call.fcinfo, &context) == 0) {
    throw std::logic_error("aggregate support function called outside an aggregate");
  }
  return context;
}

// One group's state. Nothing destroys it, so all it owns lies in its memory context, where hash
// aggregation also sees it.
template <StoredType Type>
struct AggregateState {
  using Builder = typename Type::Builder;

  // make(Host&) returns the builder.
  template <class Make>
  static AggregateState* create(MemoryContext context, Make make) {
    void* const memory =
        ContextHost(context).allocate(sizeof(AggregateState), alignof(AggregateState));
    return new (memory) AggregateState(context, make);
  }

  // Null if the argument is.
  static AggregateState* at(Call call, int index) {
    if (call.is_null(index)) return nullptr;
    return reinterpret_cast<AggregateState*>(DatumGetPointer(call.datum(index)));
  }

  // The state in the first argument, or a new one with the parameters that get_params returns.
  template <class GetParams>
  static AggregateState& of_group(Call call, GetParams get_params) {
    if (AggregateState* const state = at(call, 0)) return *state;
    return *create(aggregate_context(call), [&](Host& own) { return Builder(own, get_params()); });
  }

  Datum datum() { return PointerGetDatum(this); }

  ContextHost host;
  Builder builder;

 private:
  template <class Make>
  AggregateState(MemoryContext context, Make make) : host(context), builder(make(host)) {}
};

template <StoredType Type>
Datum merge_step(Call call) {
  if (call.is_null(1)) return call.return_argument(0);
  const auto value = stored_argument<Type>(call, 1);
  auto& state = AggregateState<Type>::of_group(call, [&] { return value.params; });
  state.builder.merge(value);
  return state.datum();
}

// The second state may be gone after this call, so it is never returned.
template <ParallelType Type>
Datum combine(Call call) {
  const auto* const other = AggregateState<Type>::at(call, 1);
  if (other == nullptr) return call.return_argument(0);
  MSKETCH_ASSERT(other != AggregateState<Type>::at(call, 0));
  auto& state = AggregateState<Type>::of_group(call, [&] { return other->builder.params(); });
  state.builder.merge(other->builder);
  return state.datum();
}

// Both the final and the serial function. Windows and shared aggregates go on using the state.
template <StoredType Type>
Datum finish(Call call) {
  MSKETCH_ASSERT(!call.is_null(0));  // it is declared STRICT
  return stored_datum(AggregateState<Type>::at(call, 0)->builder.finish(call_host()));
}

template <ParallelType Type>
Datum deserialize(Call call) {
  const auto make = [&](Host& host) {
    return typename Type::Builder(Type::decode(host, call.stored(0)));
  };
  return AggregateState<Type>::create(CurrentMemoryContext, make)->datum();
}

}  // namespace msketch::pg

// The C symbols that the install script names.
#define MSKETCH_AGGREGATE_SUPPORT(name, Type)                          \
  MSKETCH_FUNCTION(name##_merge_step, ::msketch::pg::merge_step<Type>) \
  MSKETCH_FUNCTION(name##_combine, ::msketch::pg::combine<Type>)       \
  MSKETCH_FUNCTION(name##_finish, ::msketch::pg::finish<Type>)         \
  MSKETCH_FUNCTION(name##_deserialize, ::msketch::pg::deserialize<Type>)
