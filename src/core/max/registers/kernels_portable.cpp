#include "core/max/registers/kernels.hpp"
#include "core/max/registers/plain_loops.hpp"

namespace msketch::max {
namespace {
namespace portable {

// A loop of its own, because NEON cannot multiply 64-bit integers: joined to the next, it would
// keep that one scalar too.
void draw(const std::uint64_t* states, std::uint64_t* words, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) words[i] = mix(states[i]);
}

void gaps(const std::uint64_t* words, double* gaps, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) gaps[i] = gap_of(words[i]);
}

template <bool in_place>
std::size_t step(KeyBatch& batch, std::size_t count, const FillTarget& shared_target) {
  // A local copy cannot alias the cells, so it stays in CPU registers.
  const FillTarget target = shared_target;
  KeyBatch::Column<PlacedPoint> points;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double time = batch.time[i] + batch.gap[i];
    const double inverse_weight = batch.inverse_weight[i];
    const double position = time * inverse_weight;
    points[i] = place(target.grid, register_of(batch.word[i], target.grid.log_k), position);
    batch.state[kept] = batch.state[i] + kGolden;
    batch.time[kept] = time;
    batch.inverse_weight[kept] = inverse_weight;
    kept += static_cast<std::size_t>(in_place || position < target.horizon);
  }
  target.lower({points.data(), count});
  return kept;
}

std::size_t filter_numbers(const RowFilter& filter, std::span<const std::int64_t> keys,
                           std::span<const double> values, std::uint8_t* passed) {
  return plain_loops::filter_numbers(filter, keys, values, 0, passed);
}

constexpr Kernels kLoops = {draw,
                            gaps,
                            step<false>,
                            step<true>,
                            plain_loops::lower_to<Cell>,
                            plain_loops::lower_to<DenseCell>,
                            plain_loops::largest,
                            plain_loops::round_and_cut,
                            plain_loops::count_below,
                            filter_numbers};

}  // namespace portable
}  // namespace

const Kernels Kernels::kPortable = portable::kLoops;

}  // namespace msketch::max
