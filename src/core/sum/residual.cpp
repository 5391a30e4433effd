#include "core/sum/residual.hpp"

#include <cmath>

#include "core/sum/tables.hpp"
#include "core/sum/tally.hpp"
#include "core/sum/weak_bits.hpp"

namespace msketch::sum {
namespace {

// A row's weight is estimated from the same counters as its mean, so the usual formula for the
// error of a weighted mean comes out a little too small.
constexpr double kErrorInflation = 1.05;

// A candidate read from one row is scored in the other two, by how well its code matches the signs
// there. A row scores at most 8, and about a standard normal for a key that is not in the sketch.
// Two of those reach this sum once in 10^8 tries.
constexpr double kLeastScore = 8;
// A key is kept only if its sum is this many standard errors from zero.
constexpr double kLeastSignificance = 4;

constexpr int kMostRounds = 32;
constexpr int kPassesPerRound = 4;
constexpr int kLastPasses = 16;

}  // namespace

Bounded<Count> Estimate::within(double z) const {
  const Count margin = nearest_count(std::ceil(z * sigma));
  return {value, saturated(Int128{value} - margin), saturated(Int128{value} + margin), exact()};
}

Estimate probe(const Kernels& kernels, const KeyBlocks& blocks) {
  double weights = 0;
  double weighted = 0;
  for (const KeyBlock& block : blocks) {
    const auto [mean, scatter] = kernels.moments(block.counters, block.code);
    if (scatter == 0) {
      // The key has the block to itself, and only a double's precision limits the reading.
      return {nearest_count(mean), std::abs(mean) < 0x1p53 ? 0 : std::abs(mean) * 0x1p-53};
    }
    const double weight = kBlock * (kBlock - 1) / scatter;
    weights += weight;
    weighted += weight * mean;
  }
  return {nearest_count(weighted / weights), kErrorInflation / std::sqrt(weights)};
}

Estimate probe(const Kernels& kernels, const Layout& layout, const Count* counters,
               std::int64_t id) {
  KeyBlocks blocks{};
  for (std::size_t row = 0; row < kRows; ++row) {
    const Layout::Place place = layout.sum_place(row, id);
    blocks[row] = {counters + place.offset, place.word};
  }
  return probe(kernels, blocks);
}

Estimate point_estimate(const Entries& found, const Item& item, Estimate left) {
  const Entry* const key = found.find(item);
  return {saturated(Int128{key != nullptr ? key->value : 0} + left.value), left.sigma};
}

bool Residual::fit(Entry& entry) {
  pacer_.tick(kBlock);
  const Count left = probe(*kernels_, *layout_, counters_, entry.id).value;
  if (left == 0 || !is_count(Int128{entry.value} + left)) return false;
  entry.value += left;
  writer_.put_sums(entry.id, -left);
  return true;
}

void Residual::refit(std::span<Entry> entries, int most_passes) {
  for (bool moved = true; moved && most_passes-- > 0;) {
    moved = false;
    for (Entry& entry : entries) moved |= fit(entry);
  }
}

// Reads a candidate key from the signs of each block, and peels it if the other rows confirm it.
class Residual::Search {
 public:
  Search(Residual& residual, const Identity& identity)
      : residual_(&residual), identity_(&identity), found_(*residual.host_) {}

  Tally& found() { return found_; }

  // Returns whether it found a new key.
  bool scan() {
    const std::size_t known = found_.entries().size();
    for (std::size_t offset = 0; offset < layout().sums_size(); offset += kBlock) {
      scan_block(offset);
      residual_->pacer_.tick(4 * kBlock);
    }
    return found_.entries().size() > known;
  }

 private:
  const Layout& layout() const { return *residual_->layout_; }

  void scan_block(std::size_t offset) {
    const std::span<const Count> block(residual_->counters_ + offset, kBlock);
    if (is_zero(block)) return;
    std::uint64_t signs = 0;
    WeakBits<std::uint64_t> weak;
    for (std::size_t bit = 0; bit < kBlock; ++bit) {
      signs |= std::uint64_t{block[bit] > 0} << bit;
      weak.offer(bit, magnitude(block[bit]));
    }
    const std::size_t row = offset / kBlock / layout().width();
    // Noise may have turned the signs of the counters nearest zero, so every correction of those is
    // tried. A negative key spells the complement of its code. Most misreadings are dropped at
    // once, because their code belongs in another block.
    const auto takes = [&](std::uint64_t code, double sign) {
      return layout().sum_offset(row, code) == offset && take_if_confirmed(row, code, sign);
    };
    weak.correct([&](std::size_t bit) { signs ^= std::uint64_t{1} << bit; },
                 [&] { return takes(signs, 1) || takes(~signs, -1); });
  }

  [[gnu::noinline]] bool take_if_confirmed(std::size_t row, std::uint64_t code, double sign) {
    const std::int64_t id = layout().id_of_code(row, code);
    if (!identity_->allows(id)) return false;
    double score = 0;
    for (std::size_t step = 1; step < kRows; ++step) {
      const Layout::Place place = layout().sum_place((row + step) % kRows, id);
      const Moments block =
          residual_->kernels_->moments(residual_->counters_ + place.offset, place.word);
      if (sign * block.mean <= 0) return false;
      score += sign * block.mean * kBlock / std::sqrt(block.energy());
    }
    if (score < kLeastScore || found_.contains({id})) return false;
    residual_->fit(found_.add({id}, 0));
    return true;
  }

  Residual* residual_;
  const Identity* identity_;
  Tally found_;
};

Entries Residual::take_heavy_keys(const Identity& identity) {
  Search search(*this, identity);
  Tally& found = search.found();
  for (int round = 0; round < kMostRounds && search.scan(); ++round) {
    refit(found.values(), kPassesPerRound);
  }
  refit(found.values(), kLastPasses);
  // A key whose sum could be mere noise goes back into the table.
  for (Entry& entry : found.values()) {
    pacer_.tick(kBlock);
    const double sigma = probe(*kernels_, *layout_, counters_, entry.id).sigma;
    if (std::abs(static_cast<double>(entry.value)) > kLeastSignificance * sigma) continue;
    writer_.put_sums(entry.id, std::exchange(entry.value, 0));
  }
  return found.sorted(*host_);
}

}  // namespace msketch::sum
