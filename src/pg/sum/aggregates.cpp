#include "core/sum/moving_builder.hpp"
#include "pg/aggregate/moving_aggregate.hpp"
#include "pg/sum/type.hpp"

namespace msketch::pg {
namespace {

struct MovingSumSketch : SumSketch {
  using Builder = sum::MovingBuilder;
};

}  // namespace

MSKETCH_AGGREGATE_SUPPORT(sumsketch, SumSketch)
MSKETCH_KEYED_AGGREGATE(sumsketch, SumSketch)
MSKETCH_MOVING_AGGREGATE(sumsketch, MovingSumSketch)

}  // namespace msketch::pg
