#include "pg/moving_aggregate.hpp"
#include "pg/sum/type.hpp"

namespace msketch::pg {

MSKETCH_AGGREGATE_SUPPORT(sumsketch, SumSketch)
MSKETCH_KEYED_AGGREGATE(sumsketch, SumSketch)
MSKETCH_MOVING_AGGREGATE(sumsketch, SumSketch)

}  // namespace msketch::pg
