#include "pg/aggregate/keyed_aggregate.hpp"
#include "pg/max/type.hpp"

namespace msketch::pg {

MSKETCH_AGGREGATE_SUPPORT(maxsketch, MaxSketch)
MSKETCH_KEYED_AGGREGATE(maxsketch, MaxSketch)

}  // namespace msketch::pg
