// Sets of signals on which to try what sketches have in common, and the exact answers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/max/build/builder.hpp"
#include "support/random.hpp"

namespace msketch {

struct Cohorts {
  using Peaks = std::vector<double>;  // by key, with 0 for a key that is missing

  // The true answer for the first `count` signals, perhaps excluding the last of all.
  double common(std::size_t count, std::size_t at_least, bool excludes) const {
    double sum = 0;
    std::vector<double> peaks(count);
    for (std::size_t key = 0; key < signals[0].size(); ++key) {
      for (std::size_t i = 0; i < count; ++i) peaks[i] = signals[i][key];
      std::sort(peaks.begin(), peaks.end(), std::greater<>());
      const double least = excludes ? signals.back()[key] : 0;
      const double peak = peaks[at_least - 1];
      if (peak > least) sum += std::pow(peak, alpha) - std::pow(least, alpha);
    }
    return sum;
  }

  Cohorts pair(std::size_t a, std::size_t b) const {
    return {name, {signals[a], signals[b]}, alpha};
  }

  std::vector<max::Sketch> sketches(Host& host, max::Params params, std::int64_t seed) const {
    params.alpha = alpha;
    params.seed = seed;
    std::vector<std::int64_t> keys;
    std::vector<double> values;
    std::vector<max::Sketch> all;
    for (const Peaks& peaks : signals) {
      keys.clear();
      values.clear();
      for (std::size_t key = 0; key < peaks.size(); ++key) {
        if (peaks[key] == 0) continue;
        keys.push_back(static_cast<std::int64_t>(key));
        values.push_back(peaks[key]);
      }
      max::Builder builder(host, params);
      builder.add_numbers(KeyType::bigint, keys, values);
      all.push_back(std::move(builder).finish());
    }
    return all;
  }

  std::string name;
  std::vector<Peaks> signals;  // equally long
  double alpha = 1;
};

// Each case has `count` signals over `keys` keys.
inline std::vector<Cohorts> generated_cohorts(std::size_t count, std::size_t keys) {
  struct Trait {
    std::size_t key;
    double loyalty;  // uniform
    double size;     // Pareto, with index 1.1
  };
  Random random(1);
  std::vector<Cohorts> all;
  const auto add = [&](const char* name, double alpha,
                       const std::function<double(const Trait&, std::size_t side)>& peak) {
    Cohorts& cohorts = all.emplace_back(Cohorts{name, {count, Cohorts::Peaks(keys)}, alpha});
    for (std::size_t key = 0; key < keys; ++key) {
      const Trait trait = {key, random.uniform(), random.pareto(1.1)};
      for (std::size_t side = 0; side < count; ++side) {
        cohorts.signals[side][key] = peak(trait, side);
      }
    }
  };
  const auto chance = [&](double probability) { return random.uniform() < probability ? 1.0 : 0; };
  const auto visit = [&](const Trait& t, std::size_t) { return chance(t.loyalty); };
  const auto varied = [&](const Trait& t, std::size_t) {
    return chance(t.loyalty) * random.lognormal(0.5) * std::pow(t.size, 0.25);
  };

  add("visitors", 1, visit);
  add("a funnel", 1, [](const Trait& t, std::size_t side) {
    return t.loyalty < std::pow(0.7, static_cast<double>(side)) ? 1 : 0;
  });
  add("heavy tails, one size a key", 1,
      [&](const Trait& t, std::size_t side) { return visit(t, side) * t.size; });
  add("heavy tails, values vary", 1, [&](const Trait& t, std::size_t side) {
    return visit(t, side) * t.size * random.lognormal(1);
  });
  add("nearly equal", 1, [&](const Trait&, std::size_t) { return chance(0.999); });
  add("disjoint", 1, [=](const Trait& t, std::size_t side) { return t.key % count == side; });
  add("each lacks a part", 1,
      [=](const Trait& t, std::size_t side) { return t.key % count != side; });
  add("a tiny one among large", 1, [&](const Trait& t, std::size_t side) {
    return side == 1 ? t.key % 200 == 0 : chance(std::sqrt(t.loyalty));
  });
  add("alpha 0.5, values vary", 0.5, varied);
  add("alpha 2, values vary", 2, varied);
  return all;
}

}  // namespace msketch
