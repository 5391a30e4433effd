// The support functions that every aggregate shares.
#pragma once

#include <concepts>
#include <new>
#include <stdexcept>
#include <string_view>
#include <utility>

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

// A type whose merge of a single value has that value's bytes, so that it need not be decoded.
template <class Type>
concept KeepsLoneValues = ParallelType<Type> && Type::kOneValueIsItsOwnMerge;

// One group's state, and the host of all it owns. Nothing destroys it, so that all lies in its
// memory context, where hash aggregation also sees it.
struct GroupState : ContextHost {
  using ContextHost::ContextHost;

  // Null if the argument is.
  static GroupState* at(Call call, int index) {
    return call.is_null(index) ? nullptr : pointer_to<GroupState>(call.datum(index));
  }

  template <class State, class Start>
  static State* create(MemoryContext context, Start start) {
    return new (ContextHost(context).allocate(sizeof(State), alignof(State))) State(context, start);
  }

  Datum datum() { return PointerGetDatum(this); }

  // The bytes of a LoneValue, and null for any other state.
  virtual Bytes* lone_value() { return nullptr; }
};

// The state of a merge that has met one value so far, as most groups of a compacted table do.
struct LoneValue final : GroupState {
  LoneValue(MemoryContext context, std::string_view value)
      : GroupState(context), bytes(*this, value) {}

  Bytes* lone_value() override { return &bytes; }

  Bytes bytes;
};

template <StoredType Type>
struct AggregateState final : GroupState {
  using Builder = typename Type::Builder;

  // make(Host&) returns the builder.
  template <class Make>
  AggregateState(MemoryContext context, Make make) : GroupState(context), builder(make(*this)) {}

  static AggregateState* decoded(MemoryContext context, std::string_view bytes) {
    return create<AggregateState>(context,
                                  [&](Host& own) { return Builder(Type::decode(own, bytes)); });
  }

  // For an argument that is NULL or no LoneValue.
  static AggregateState* at(Call call, int index) {
    return static_cast<AggregateState*>(GroupState::at(call, index));
  }

  // The state in the first argument, or a new one with the parameters that get_params returns.
  template <class GetParams>
  static AggregateState& of_group(Call call, GetParams get_params) {
    GroupState* const state = GroupState::at(call, 0);
    if (state == nullptr) {
      return *create<AggregateState>(aggregate_context(call),
                                     [&](Host& own) { return Builder(own, get_params()); });
    }
    if constexpr (KeepsLoneValues<Type>) {
      if (Bytes* const lone = state->lone_value()) {
        const Bytes bytes = std::move(*lone);
        return *decoded(aggregate_context(call), view(bytes));
      }
    }
    return *static_cast<AggregateState*>(state);
  }

  Builder builder;
};

template <StoredType Type>
Datum merge_stored(Call call, std::string_view bytes) {
  if (KeepsLoneValues<Type> && call.is_null(0)) {
    return GroupState::create<LoneValue>(aggregate_context(call), bytes)->datum();
  }
  const auto value = Type::decode(call_host(), bytes);
  auto& state = AggregateState<Type>::of_group(call, [&] { return value.params; });
  state.builder.merge(value);
  return state.datum();
}

template <StoredType Type>
Datum merge_step(Call call) {
  return call.is_null(1) ? call.return_argument(0) : merge_stored<Type>(call, call.stored(1));
}

// The second state may be gone after this call, so it is never returned.
template <ParallelType Type>
Datum combine(Call call) {
  auto* const other = GroupState::at(call, 1);
  if (other == nullptr) return call.return_argument(0);
  MSKETCH_ASSERT(other != GroupState::at(call, 0));
  if (const Bytes* const lone = other->lone_value()) return merge_stored<Type>(call, view(*lone));
  const auto& builder = AggregateState<Type>::at(call, 1)->builder;
  auto& state = AggregateState<Type>::of_group(call, [&] { return builder.params(); });
  state.builder.merge(builder);
  return state.datum();
}

// Both the final and the serial function. Windows and shared aggregates go on using the state.
template <StoredType Type>
Datum finish(Call call) {
  MSKETCH_ASSERT(!call.is_null(0));  // it is declared STRICT
  if (const Bytes* const lone = GroupState::at(call, 0)->lone_value()) {
    return varlena_datum(view(*lone));
  }
  return stored_datum(AggregateState<Type>::at(call, 0)->builder.finish(call_host()));
}

template <ParallelType Type>
Datum deserialize(Call call) {
  const std::string_view bytes = call.stored(0);
  if (KeepsLoneValues<Type>)
    return GroupState::create<LoneValue>(CurrentMemoryContext, bytes)->datum();
  return AggregateState<Type>::decoded(CurrentMemoryContext, bytes)->datum();
}

}  // namespace msketch::pg

// The C symbols that the install script names.
#define MSKETCH_AGGREGATE_SUPPORT(name, Type)                          \
  MSKETCH_FUNCTION(name##_merge_step, ::msketch::pg::merge_step<Type>) \
  MSKETCH_FUNCTION(name##_combine, ::msketch::pg::combine<Type>)       \
  MSKETCH_FUNCTION(name##_finish, ::msketch::pg::finish<Type>)         \
  MSKETCH_FUNCTION(name##_deserialize, ::msketch::pg::deserialize<Type>)
