// SQL functions and aggregates that return a maxspectrum.
#include "pg/aggregate/aggregate.hpp"
#include "pg/spectrum/type.hpp"

namespace msketch::pg {
namespace {

using State = AggregateState<MaxSpectrum>;

constexpr int kState = 0;
constexpr int kValue = 1;

Datum any_step(Call call) {
  if (call.is_null(kValue)) return call.return_argument(kState);
  State& state = State::of_group(call, spectrum::Builder::params);
  state.builder.add(call.float8(kValue));
  return state.datum();
}

[[gnu::noinline]] Datum guarded_step(FunctionCallInfo fcinfo) { return guard<any_step>(fcinfo); }

// Most rows take the short way, which needs neither the guard nor the server.
[[gnu::always_inline]] inline Datum step(FunctionCallInfo fcinfo) {
  const Call call{fcinfo};
  if (!call.is_null(kState) && !call.is_null(kValue)) [[likely]] {
    State* const state = State::at(call, kState);
    if (state->builder.try_add(call.float8(kValue))) [[likely]]
      return state->datum();
  }
  return guarded_step(fcinfo);
}

}  // namespace

MSKETCH_STORED_TYPE(maxspectrum, MaxSpectrum)
MSKETCH_AGGREGATE_SUPPORT(maxspectrum, MaxSpectrum)
MSKETCH_EXPORT(maxspectrum_agg_step, step)
MSKETCH_FUNCTION(maxspectrum_union, union_of<MaxSpectrum>)

}  // namespace msketch::pg
