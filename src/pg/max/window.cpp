// Support functions of maxsketch_merge for window frames whose start moves.
#include <new>

#include "core/max/build/moving_merge.hpp"
#include "pg/aggregate/aggregate.hpp"

namespace msketch::pg {
namespace {

// Nothing destroys it: the server resets its memory context.
struct Frame {
  explicit Frame(MemoryContext context) : host(context), merge(host, memory_limit()) {}

  ContextHost host;
  max::MovingMerge merge;
};

max::MovingMerge& merge_of(Datum state) { return pointer_to<Frame>(state)->merge; }

Datum new_frame(Call call) {
  MemoryContext context = frugal_context(aggregate_context(call));
  return PointerGetDatum(new (ContextHost(context).allocate(sizeof(Frame), alignof(Frame)))
                             Frame(context));
}

Datum enter_frame(Call call) {
  const Datum state = call.is_null(0) ? new_frame(call) : call.datum(0);
  if (!call.is_null(1)) merge_of(state).add(call_host(), call.stored(1));
  return state;
}

// NULL has the server gather the frame afresh.
Datum leave_frame(Call call) {
  const bool goes_on = call.is_null(1) || merge_of(call.datum(0)).remove_oldest(call_host());
  return goes_on ? call.datum(0) : call.return_null();
}

Datum finish_frame(Call call) {
  const max::MovingMerge& merge = merge_of(call.datum(0));
  return merge.empty() ? call.return_null() : varlena_datum(view(merge.finish(call_host())));
}

}  // namespace

MSKETCH_FUNCTION(maxsketch_merge_enter, enter_frame)
MSKETCH_FUNCTION(maxsketch_merge_leave, leave_frame)
MSKETCH_FUNCTION(maxsketch_moving_final, finish_frame)

}  // namespace msketch::pg
