#include "core/max/registers/batch_fill.hpp"

#include <algorithm>
#include <utility>

#include "core/keys/hash.hpp"
#include "core/max/registers/kernels.hpp"

namespace msketch::max {
namespace {

// With so few keys, a round would wait on the latency of a single logarithm.
constexpr std::size_t kFewKeys = 4;

// Runs one key to the horizon, with its own next points in the batch.
void run_alone(const Kernels& kernel, KeyBatch& batch, std::size_t slot, const FillTarget& target,
               Pacer& pacer) {
  constexpr std::size_t kStride = 16;
  alignas(32) std::array<std::uint64_t, kStride> states;
  std::array<PlacedPoint, kStride> points;
  std::uint64_t state = batch.state[slot];
  double time = batch.time[slot];
  const double inverse_weight = batch.inverse_weight[slot];
  do {
    for (std::uint64_t& next : states) next = std::exchange(state, state + kGolden);
    kernel.draw(states.data(), batch.word.data(), kStride);
    kernel.gaps(batch.word.data(), batch.gap.data(), kStride);
    for (std::size_t i = 0; i < kStride; ++i) {
      time += batch.gap[i];
      points[i] =
          place(target.grid, register_of(batch.word[i], target.grid.log_k), time * inverse_weight);
    }
    target.lower(points);
    pacer.tick(kStride);
  } while (time * inverse_weight < target.horizon);
}

// Makes a source of each entry whose first point may lie below the limit. Returns the weight of
// them all.
template <class Hash, class Power>
double weigh(const Entries& entries, double threshold, double limit, Buffer<Source>& sources,
             Hash hash_of, Power power) {
  const int scale = power(threshold).exponent;
  Source* next = sources.data();
  double total = 0;
  Pacer pacer(entries.host());
  pacer.each(std::span(entries), [&](const Entry& entry) {
    // As integers, the minimum takes no branch.
    const SplitDouble weight = power(double_of(std::min(bits_of(entry.value), bits_of(threshold))));
    const double relative = relative_weight(weight, scale);
    *next++ = {hash_of(entry), 1 / relative};
    total += relative;
  });
  // In one loop, each step would wait for the hash before to learn where its source goes.
  Source* kept = sources.data();
  pacer.each(std::span(sources), [&](const Source source) {
    *kept = source;
    kept += static_cast<std::size_t>(least_gap_of(source.hash) * source.inverse_weight < limit);
  });
  sources.resize(static_cast<std::size_t>(kept - sources.data()));
  return total;
}

}  // namespace

Sources::Sources(Host& host, const Params& params, const Entries& entries, double threshold,
                 double limit)
    : list(host, entries.size()) {
  const KeyHasher hasher(params.seed);
  const auto plain = [](double value) { return split(value); };
  const auto general = [&](double value) { return general_power(value, params.alpha); };
  entries.with_keys([&](auto key_of) {
    const auto hash_of = [=](const Entry& entry) { return hasher(key_of(entry)); };
    weight = params.alpha == 1 ? weigh(entries, threshold, limit, list, hash_of, plain)
                               : weigh(entries, threshold, limit, list, hash_of, general);
  });
}

void run_points(Host& host, const Sources& all, const FillTarget& target) {
  std::span<const Source> sources = all.list;
  // Dropping the keys that have finished takes time too. So keys with many points take several
  // steps between the checks, and overshoot by a few.
  const double points_per_key = target.horizon * all.weight / static_cast<double>(sources.size());
  const int unchecked_steps = points_per_key > 48 ? 3 : points_per_key > 12 ? 1 : 0;
  const Kernels& kernel = kernels(host);
  Pacer pacer(host);
  KeyBatch batch;
  std::size_t busy = 0;
  while (!sources.empty() || busy > kFewKeys) {
    kernel.draw(batch.state.data(), batch.word.data(), busy);
    const std::size_t joining = std::min(sources.size(), KeyBatch::kCount - busy);
    for (const Source& source : sources.first(joining)) batch.start(busy++, source);
    sources = sources.subspan(joining);
    // Idle slots fill the last vector. They lie beyond every cell, so they change none.
    for (std::size_t i = 0; i < KeyBatch::kVector - 1; ++i) batch.start(busy + i, {0, 0x1p128});

    pacer.tick(busy * (1 + unchecked_steps));
    kernel.gaps(batch.word.data(), batch.gap.data(), busy);
    for (int step = 0; step < unchecked_steps; ++step) {
      kernel.step_in_place(batch, busy, target);
      kernel.draw(batch.state.data(), batch.word.data(), busy);
      kernel.gaps(batch.word.data(), batch.gap.data(), busy);
    }
    busy = kernel.step(batch, busy, target);
  }
  for (std::size_t slot = 0; slot < busy; ++slot) run_alone(kernel, batch, slot, target, pacer);
}

}  // namespace msketch::max
