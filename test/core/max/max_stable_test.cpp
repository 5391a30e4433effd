// The registers are the max-stable sketch of Stoev, Hadjieleftheriou, Kollios and Taqqu, and give
// what their theory promises. --gtest_output=json shows the figures.
#include <gtest/gtest.h>

#include <array>
#include <cfloat>
#include <numbers>
#include <numeric>
#include <string>

#include "core/base/error.hpp"
#include "core/math/stats.hpp"
#include "core/max/build/edit.hpp"
#include "core/max/estimate/frechet.hpp"
#include "core/max/estimate/lookup.hpp"
#include "support/heap_host.hpp"
#include "test/core/max/rows.hpp"
#include "test/core/max/signals.hpp"

namespace msketch::test {
namespace max_stable_test {

constexpr std::array kAlphas = {0.1, 1.0, 2.5, 10.0};

Key key_at(std::size_t index) {
  return Key::of_number(KeyType::bigint, static_cast<std::int64_t>(index));
}

// Frechet's distribution function at each register, seed after seed. If the law holds, these are
// independent and uniform.
std::vector<double> uniformised(const max::Params& params, const Signal& signal, int seeds) {
  HeapHost host;
  const double sum = sum_of(signal, params.alpha);
  std::vector<double> uniforms;
  for (int seed = 0; seed < seeds; ++seed) {
    const max::Sketch sketch = sketch_of(host, with_seed(params, seed), signal);
    for (const double value : max::frechet_registers(sketch)) {
      uniforms.push_back(std::exp(-sum / std::pow(value, params.alpha)));
    }
  }
  return uniforms;
}

// Pearson's test that the pairs (u[i], u[i + lag]) fill the unit square evenly.
void expect_independent(const std::vector<double>& uniforms, std::size_t lag) {
  constexpr int kSide = 8;
  std::array<double, kSide * kSide> counts{};
  const auto bin = [&](std::size_t i) { return static_cast<int>(uniforms[i] * kSide); };
  for (std::size_t i = 0; i < uniforms.size(); ++i) {
    if ((i & lag) == 0) ++counts.at(bin(i) * kSide + bin(i + lag));
  }
  const double expected = static_cast<double>(uniforms.size()) / 2 / counts.size();
  double chi_square = 0;
  for (const double count : counts) chi_square += std::pow(count - expected, 2) / expected;
  EXPECT_LT(chi_square, 2 * gamma_upper_quantile((counts.size() - 1) / 2.0, 1e-5)) << "lag " << lag;
}

// The Kolmogorov-Smirnov test, at a level of 1e-5.
void expect_uniform(std::vector<double> samples) {
  std::sort(samples.begin(), samples.end());
  const auto count = static_cast<double>(samples.size());
  double gap = 0;
  double rank = 0.5;
  for (const double sample : samples) gap = std::max(gap, std::abs(sample - rank++ / count));
  EXPECT_LT(gap, std::sqrt(std::log(2 / 1e-5) / (2 * count)));
}

TEST(MaxStable, RegistersAreIndependentFrechetWithTheNormAsScale) {
  constexpr int kK = 64;
  constexpr int kSeeds = 512;
  for (const double alpha : kAlphas) {
    for (const Signal& signal : {Signal{3}, lognormal(10, 1), flat(17), pareto(500, 1.1)}) {
      SCOPED_TRACE("alpha " + to_text(alpha) + ", keys " + std::to_string(signal.size()));
      const std::vector<double> uniforms = uniformised(params_of(alpha, kK, 8), signal, kSeeds);
      expect_uniform(uniforms);
      // The last lag pairs one register under two seeds.
      for (const std::size_t lag : {1, 2, kK / 2, kK}) expect_independent(uniforms, lag);

      // Slight dependence among all of a sketch's registers would show in their sum's variance.
      Moments sums;
      for (auto first = uniforms.begin(); first != uniforms.end(); first += kK) {
        sums.add(std::accumulate(first, first + kK, -kK / 2.0) / std::sqrt(kK / 12.0));
      }
      EXPECT_NEAR(sums.rms(), 1, kSigmas / std::sqrt(2 * kSeeds));
    }
  }
}

TEST(MaxStable, MergingTakesEachRegistersMaximum) {
  HeapHost host;
  Random random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const auto params = max::Params::make(kAlphas.at(trial % kAlphas.size()), 64,
                                          random.pick({0, 8, 40}), random.pick({1, 8, 24}), trial);
    const max::Sketch a = sketch_of(host, params, lognormal(random.pick({0, 3, 16, 200}), 2));
    const max::Sketch b = sketch_of(host, params, pareto(random.pick({1, 15, 41, 300}), 0.8));
    const Buffer<double> of_a = max::frechet_registers(a);
    const Buffer<double> of_b = max::frechet_registers(b);
    const Buffer<double> merged = max::frechet_registers(max::unite(a, b));
    for (std::size_t j = 0; j < params.k(); ++j) {
      ASSERT_EQ(merged[j], std::max(of_a[j], of_b[j])) << "trial " << trial;
    }
  }
}

TEST(MaxStable, MedianAndMomentErrAsTheoryPredicts) {
  constexpr int kSeeds = 500;
  HeapHost host;
  const Signal signal = lognormal(500, 1);
  // Standard errors of ln(norm^alpha), times sqrt(k), by the delta method.
  const double of_median = 1 / std::numbers::ln2;
  const auto of_moment = [](double order) {
    return std::sqrt(std::tgamma(1 - 2 * order) / std::pow(std::tgamma(1 - order), 2) - 1) / order;
  };
  for (const double alpha : kAlphas) {
    const max::Params params = params_of(alpha, 256, 16, alpha < 2 ? 8 : 20);
    const double log_sum = std::log(sum_of(signal, alpha));
    std::array<Moments, 3> errors;
    for (int seed = 0; seed < kSeeds; ++seed) {
      const max::Sketch sketch = sketch_of(host, with_seed(params, seed), signal);
      const auto error = [&](ExtendedDouble norm, double predicted) {
        return (alpha * std::log(norm.to_double()) - log_sum) * std::sqrt(params.k()) / predicted;
      };
      errors[0].add(error(max::median_norm(sketch), of_median));
      errors[1].add(error(max::moment_norm(sketch, std::nullopt), of_moment(0.25)));
      errors[2].add(error(max::moment_norm(sketch, alpha / 100), of_moment(0.01)));
    }
    for (const Moments& error : errors) {
      EXPECT_NEAR(error.mean(), 0, kSigmas / std::sqrt(kSeeds)) << alpha;
      EXPECT_NEAR(error.rms(), 1, kSigmas / std::sqrt(2 * kSeeds)) << alpha;
    }
  }
}

// A key wins each register with the probability of its share. One win pins its value, and three
// let the sketch know that.
TEST(MaxStable, PointsAreFoundAsOftenAsTheirSharePredicts) {
  constexpr int kSeeds = 2000;
  constexpr int kK = 256;
  constexpr std::array kExpectedWins = {0.1, 0.5, 1.0, 2.0, 5.0};
  HeapHost host;
  for (const double alpha : {0.5, 1.0, 3.0}) {
    // The weights add up to k. The largest is another key's, so that the threshold gives no help.
    Signal signal(kExpectedWins.begin(), kExpectedWins.end());
    signal.push_back(20);
    signal.resize(signal.size() + 100, (kK - sum_of(signal, 1)) / 100);
    for (double& value : signal) value = std::pow(value, 1 / alpha);

    const double cell = std::pow(1 + 0x1p-20, 1 / alpha) * (1 + 1e-9);
    std::array<int, kExpectedWins.size()> pinned{};
    std::array<int, kExpectedWins.size()> recovered{};
    for (int seed = 0; seed < kSeeds; ++seed) {
      const max::Sketch sketch = sketch_of(host, with_seed(params_of(alpha, kK, 0), seed), signal);
      for (std::size_t i = 0; i < kExpectedWins.size(); ++i) {
        const max::PointBounds bounds = max::bound_point(sketch, key_at(i));
        const bool within_a_cell = bounds.upper <= signal[i] * cell;
        ASSERT_TRUE(within_a_cell || !bounds.known());
        pinned[i] += within_a_cell ? 1 : 0;
        recovered[i] += bounds.known() ? 1 : 0;
      }
    }
    for (std::size_t i = 0; i < kExpectedWins.size(); ++i) {
      const double wins = kExpectedWins[i];
      const double once = 1 - std::exp(-wins);
      const double thrice = 1 - std::exp(-wins) * (1 + wins + wins * wins / 2);
      RecordProperty("k * share " + to_text(wins) + ", alpha " + to_text(alpha),
                     to_text(1.0 * pinned[i] / kSeeds) + " for " + to_text(once));
      EXPECT_NEAR(pinned[i], kSeeds * once, count_tolerance(kSeeds, once)) << wins;
      EXPECT_NEAR(recovered[i], kSeeds * thrice, count_tolerance(kSeeds, thrice)) << wins;
    }
  }
}

TEST(MaxStable, PointBoundsAlwaysHoldTheTruth) {
  HeapHost host;
  Random random(2);
  int recovered = 0;
  for (int trial = 0; trial < 6000; ++trial) {
    auto params =
        max::Params::make(random.pick({0.01, 0.1, 1.0, 1.0, 2.5, 100.0}), random.pick({16, 128}),
                          random.pick({0, 0, 5}), 1 + trial % 24, trial);
    if (trial >= 3000) {
      params = max::Params::make(params.alpha, 256, params.top, 0, trial, random.pick({0, 1, 20}));
    }
    const double scale = random.pick({DBL_TRUE_MIN * 1000, 1e-300, 1.0, 1e250});
    Signal signal = lognormal(33 + random.below(30), random.pick({1e-9, 0.01, 1.0, 20.0}));
    for (double& value : signal) value *= scale;
    const max::Sketch sketch = sketch_of(host, params, signal);
    for (std::size_t i = 0; i < signal.size(); ++i) {
      const max::PointBounds bounds = max::bound_point(sketch, key_at(i));
      ASSERT_LE(bounds.lower, signal[i]) << "trial " << trial;
      ASSERT_GE(bounds.upper, signal[i]) << "trial " << trial;
      recovered += !bounds.exact && bounds.known() ? 1 : 0;
    }
  }
  EXPECT_GT(recovered, 1000);
}

// At the coarsest resolution that recovers at all, three registers agree by chance for about one
// key in 10^10.
TEST(MaxStable, NoUnseenKeyInTenMillionIsRecovered) {
  constexpr std::size_t kSeen = 2000;
  HeapHost host;
  int recovered = 0;
  for (int seed = 0; seed < 10; ++seed) {
    const max::Sketch sketch = sketch_of(host, with_seed(params_of(1, 1024, 0, 16), seed),
                                         seed % 2 == 0 ? lognormal(kSeen, 2) : pareto(kSeen, 1.1));
    for (std::size_t i = kSeen; i < kSeen + 1'000'000; ++i) {
      recovered += max::bound_point(sketch, key_at(i)).known() ? 1 : 0;
    }
  }
  EXPECT_EQ(recovered, 0);
}

}  // namespace max_stable_test
}  // namespace msketch::test
