#include "core/max/lanes.hpp"

#include <algorithm>
#include <utility>

#include "core/max/kernels.hpp"
#include "core/max/points.hpp"

namespace msketch::max {
namespace {

// With so few lanes, a round would wait on the latency of a single logarithm.
constexpr std::size_t kFewLanes = 4;

// Runs one key to the horizon, with its own next points in the lanes.
void run_alone(const Kernels& kernel, Lanes& lanes, std::size_t lane, const FillTarget& target,
               Pacer& pacer) {
  constexpr std::size_t kStride = 16;
  alignas(32) std::array<std::uint64_t, kStride> states;
  std::uint64_t state = lanes.state[lane];
  double time = lanes.time[lane];
  const double inverse_weight = lanes.inverse_weight[lane];
  do {
    for (std::uint64_t& next : states) next = std::exchange(state, state + kGolden);
    kernel.draw(states.data(), lanes.word.data(), kStride);
    kernel.gaps(lanes.word.data(), lanes.gap.data(), kStride);
    for (std::size_t i = 0; i < kStride; ++i) {
      time += lanes.gap[i];
      target.lower(lanes.word[i], time * inverse_weight);
    }
    pacer.tick(kStride);
  } while (time * inverse_weight < target.horizon);
}

}  // namespace

void run_points(Host& host, std::span<const Source> sources, double horizon, const CellGrid& grid,
                std::span<Cell> cells) {
  const Kernels& kernel = kernels(host);
  const FillTarget target{cells.data(), grid, horizon};
  Pacer pacer(host);
  Lanes lanes;
  std::size_t busy = 0;
  while (!sources.empty() || busy > kFewLanes) {
    kernel.draw(lanes.state.data(), lanes.word.data(), busy);
    const std::size_t joining = std::min(sources.size(), Lanes::kCount - busy);
    for (const Source& source : sources.first(joining)) lanes.start(busy++, source);
    sources = sources.subspan(joining);
    // Idle lanes fill the last vector. They lie beyond every cell, so they change none.
    for (std::size_t i = 0; i < Lanes::kVector - 1; ++i) lanes.start(busy + i, {0, 0x1p128});

    pacer.tick(busy);
    kernel.gaps(lanes.word.data(), lanes.gap.data(), busy);
    busy = kernel.step(lanes, busy, target);
  }
  for (std::size_t lane = 0; lane < busy; ++lane) run_alone(kernel, lanes, lane, target, pacer);
}

}  // namespace msketch::max
