#include "core/max/sample.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "core/base/error.hpp"
#include "core/base/sort.hpp"
#include "core/base/wording.hpp"

namespace msketch::max {
namespace {

// A key's priority and its place in a list, in 16 bytes.
struct Candidate {
  SplitDouble priority() const { return {mantissa, exponent}; }

  double mantissa;
  int exponent;
  std::uint32_t index;
};

}  // namespace

void keep_head_and_sample(const Params& params, Entries& keys, SplitDouble& cutoff) {
  Host& host = keys.host();
  Buffer<Candidate> candidates(host, keys.size());
  std::size_t count = 0;
  each_weight_and_uniform(params, keys,
                          [&](SplitDouble weight, double uniform, std::uint32_t index) {
                            SplitDouble priority = split(weight.mantissa / uniform);
                            priority.exponent += weight.exponent;
                            candidates[count] = {priority.mantissa, priority.exponent, index};
                            count += static_cast<std::size_t>(!(priority < cutoff));
                          });
  MSKETCH_ASSERT(count >= params.sample);
  if (count > params.sample) {
    const auto precedes = [&](const Candidate& a, const Candidate& b) {
      if (a.priority() == b.priority()) [[unlikely]]
        return keys.key(keys[a.index]) < keys.key(keys[b.index]);
      return b.priority() < a.priority();
    };
    select_nth(host, std::span(candidates).first(count), params.sample, precedes);
    cutoff = candidates[params.sample].priority();
  }

  Buffer<Entry> outside_head(host);
  outside_head.reserve(params.sample);
  for (const Candidate& sampled : std::span(candidates).first(params.sample)) {
    if (sampled.index >= params.top) outside_head.push_back(keys[sampled.index]);
  }
  const std::span<Entry> kept = keys.resize(params.top + outside_head.size());
  std::copy(outside_head.begin(), outside_head.end(), kept.begin() + params.top);
}

// The sample is the stored keys outside the head, and as many of the head's as make up its size.
bool has_consistent_sample(const Sketch& sketch) {
  const Params& params = sketch.params;
  const SplitDouble least = monotone_power(std::numeric_limits<double>::denorm_min(), params.alpha);
  if (sketch.cutoff < least || sketch.sample.size() > params.sample) return false;

  bool none_below = true;
  std::optional<Key> last_at_cutoff;
  each_against_cutoff(params, sketch.sample, sketch.cutoff, [&](auto order, std::uint32_t i) {
    if (std::is_gt(order)) [[likely]]
      return;
    none_below = none_below && std::is_eq(order);
    last_at_cutoff = sketch.sample.key(sketch.sample[i]);
  });
  if (!none_below) return false;

  // Of equal priorities the lesser key comes first.
  std::size_t surely = sketch.sample.size();
  std::size_t perhaps = sketch.sample.size();
  each_against_cutoff(params, sketch.head, sketch.cutoff, [&](auto order, std::uint32_t i) {
    const bool wins_tie =
        std::is_eq(order) && last_at_cutoff && sketch.head.key(sketch.head[i]) < *last_at_cutoff;
    surely += std::is_gt(order) || wins_tie ? 1 : 0;
    perhaps += std::is_gteq(order) ? 1 : 0;
  });
  return surely <= params.sample && params.sample <= perhaps;
}

void check_has_sample(const Sketch& sketch) {
  if (sketch.params.sample == 0 && !sketch.exact()) {
    throw Error(ErrorKind::wrong_state, "the sketch is inexact, and was built without a sample",
                wording().no_sample_hint);
  }
}

SampleList::SampleList(const Sketch& sketch)
    : keys_(sketch.host(), sketch.head),
      head_size_(sketch.head.size()),
      alpha_(sketch.params.alpha),
      cutoff_(sketch.cutoff) {
  check_has_sample(sketch);
  keys_.append_all(sketch.sample);
  keys_.sort_by_rank();
}

double SampleList::weight(std::size_t rank) const {
  if (rank < head_size_) return 1;
  const SplitDouble own = monotone_power(value(rank), alpha_);
  return std::max(std::ldexp(cutoff_.mantissa / own.mantissa, cutoff_.exponent - own.exponent),
                  1.0);
}

}  // namespace msketch::max
