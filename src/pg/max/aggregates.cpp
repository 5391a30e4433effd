#include "pg/aggregate/keyed_aggregate.hpp"
#include "pg/max/type.hpp"

namespace msketch::pg {

// The server rounds a small allocation up to a power of two, so one byte more would double it.
static_assert(sizeof(AggregateState<MaxSketch>) <= 256);

MSKETCH_AGGREGATE_SUPPORT(maxsketch, MaxSketch)
MSKETCH_KEYED_AGGREGATE(maxsketch, MaxSketch)

}  // namespace msketch::pg
