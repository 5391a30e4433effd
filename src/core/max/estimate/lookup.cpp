#include "core/max/estimate/lookup.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/base/sort.hpp"
#include "core/keys/hash.hpp"
#include "core/math/extended_double.hpp"
#include "core/max/registers/poisson_process.hpp"

namespace msketch::max {
namespace {

// Two registers agree by chance on about 6 unseen keys in ten million.
constexpr std::size_t kAgreeingRegisters = 3;
constexpr int kLeastResolutionToRecover = 16;

// Allows for the rounding of positions, and of the root that turns a weight into a value.
constexpr double kSlack = 0x1p-44;

// A key's point at time t in a register at position x proves weight <= t / x, with equality if
// that point is the register's own.
class KeyEvidence {
 public:
  KeyEvidence(const Sketch& sketch, const Key& key, Pacer& pacer)
      : sketch_(&sketch),
        hash_(KeyHasher(sketch.params.seed)(key)),
        pacer_(&pacer),
        most_(monotone_power(sketch.threshold(), sketch.params.alpha).mantissa) {
    each_point([&](double time, std::size_t, Cell cell) {
      most_ = std::min(most_, time / lower_edge(cell) * (1 + kSlack));
      return true;
    });
  }

  std::uint64_t hash() const { return hash_; }
  double most_weight() const { return most_; }

  // The least weight that the agreeing registers allow, or 0 if too few agree.
  double least_weight() const {
    if (sketch_->params.resolution < kLeastResolutionToRecover) return 0;
    const CellGrid grid(sketch_->params);
    std::array<std::size_t, kAgreeingRegisters> agreeing{};
    auto* end = agreeing.begin();
    double least = most_;
    each_point([&](double time, std::size_t index, Cell cell) {
      const double weight = time / grid.upper_edge(cell) * (1 - kSlack);
      if (weight <= most_ && std::find(agreeing.begin(), end, index) == end) {
        *end++ = index;
        least = std::min(least, weight);
      }
      return end != agreeing.end();
    });
    return end == agreeing.end() ? least : 0;
  }

 private:
  // Goes on while visit returns true and a point could still lower or match the bound.
  template <class Visit>
  void each_point(Visit visit) const {
    const Registers& registers = sketch_->registers;
    const double last_position = registers.grid().upper_edge(registers.worst());
    for (PoissonProcess points(hash_); points.time() <= last_position * most_; points.next()) {
      const std::size_t index = points.register_index(sketch_->params.log_k);
      if (!visit(points.time(), index, registers.cell(index))) return;
      pacer_->tick();
    }
  }

  const Sketch* sketch_;
  std::uint64_t hash_;
  Pacer* pacer_;
  double most_;
};

PointBounds exactly(double value) { return {value, value, true}; }

PointBounds bound_outside_head(const Sketch& sketch, const Key& key, Pacer& pacer) {
  if (sketch.exact()) return exactly(0);
  if (const double sampled = sketch.sample.find(key); sampled > 0) return exactly(sampled);
  const KeyEvidence evidence(sketch, key, pacer);
  const double alpha = sketch.params.alpha;
  const double blur = alpha == 1 ? 0 : kPowerBlur;
  const auto value_of = [&](ExtendedDouble weight, double margin) {
    return (weight.root(alpha) * ExtendedDouble(1 + margin)).to_double();
  };
  ExtendedDouble most(evidence.most_weight(), sketch.registers.scale());
  if (sketch.params.sample > 0) {
    // A heavier key would have had a priority above the cutoff, and so a place in the sample.
    most = std::min(most, ExtendedDouble(sketch.cutoff) *
                              ExtendedDouble(uniform_of(evidence.hash()) * (1 + kSlack)));
  }
  // The last step outwards is for subnormal results, where the margins round away.
  const double upper = std::min(std::nextafter(value_of(most, blur), HUGE_VAL), sketch.threshold());
  const double least = evidence.least_weight();
  if (least == 0) return {0, upper, false};
  const double lower =
      std::nextafter(value_of(ExtendedDouble(least, sketch.registers.scale()), -blur), 0.0);
  return {std::clamp(lower, std::numeric_limits<double>::denorm_min(), upper), upper, false};
}

double least_change(const PointBounds& before, const PointBounds& after) {
  if (after.lower > before.upper) return after.lower - before.upper;
  return std::min(after.upper - before.lower, 0.0);
}

// A change is large to move, so its size and place are sorted instead. Equal ones keep their order.
Buffer<Change> largest_first(const Buffer<Change>& changes, std::size_t limit) {
  struct Rank {
    double size;
    std::size_t place;
  };
  Host& host = changes.host();
  Pacer pacer(host);
  Buffer<Rank> ranks(host);
  ranks.reserve(changes.size());
  pacer.each(std::span(changes), [&](const Change& each) {
    ranks.push_back({std::abs(each.change), ranks.size()});
  });
  sort_items(host, std::span(ranks), [](const Rank& a, const Rank& b) {
    return a.size != b.size ? a.size > b.size : a.place < b.place;
  });
  ranks.resize(std::min(limit, ranks.size()));
  Buffer<Change> largest(host);
  largest.reserve(ranks.size());
  pacer.each(std::span(ranks), [&](const Rank& rank) { largest.push_back(changes[rank.place]); });
  return largest;
}

}  // namespace

PointBounds bound_point(const Sketch& sketch, const Key& key) {
  check_key_type(sketch.key_type(), key.type);
  if (const double peak = sketch.head.find(key); peak > 0) return exactly(peak);
  Pacer pacer(sketch.host());
  return bound_outside_head(sketch, key, pacer);
}

Entries list_top(const Sketch& sketch, std::size_t limit) {
  Entries top(sketch.host(), sketch.head);
  top.sort_by_rank();
  top.resize(std::min(limit, top.size()));
  return top;
}

Buffer<Change> list_changes(const Sketch& before, const Sketch& after, std::size_t limit) {
  check_compatible(before, after);
  Buffer<Change> changes(before.host());
  Pacer pacer(before.host());
  join(before.head, after.head, [&](const Key& key, double was, double is) {
    const PointBounds from = was > 0 ? exactly(was) : bound_outside_head(before, key, pacer);
    const PointBounds to = is > 0 ? exactly(is) : bound_outside_head(after, key, pacer);
    const double change = least_change(from, to);
    if (change != 0) changes.push_back({key, from, to, change});
    pacer.tick(16);
  });
  return largest_first(changes, limit);
}

}  // namespace msketch::max
