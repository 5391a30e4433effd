// Totals from the sample err as much as they say. --gtest_output=json shows the figures.
#include <gtest/gtest.h>

#include <functional>
#include <string>

#include "core/max/estimate/subset.hpp"
#include "core/max/sample.hpp"
#include "support/heap_host.hpp"
#include "test/core/max/interval_check.hpp"
#include "test/core/max/rows.hpp"

namespace msketch::test {
namespace subset_error_test {

using Filter = std::function<bool(std::int64_t key)>;

Filter one_in(int keys) {
  return [=](std::int64_t key) { return key % keys == keys - 1; };
}

// The sum of value^alpha over the keys that pass.
max::SubsetTotal subset_of(const max::Sketch& sketch, const Filter& filter) {
  const max::SampleList list(sketch);
  max::SubsetTotal total;
  for (std::size_t i = 0; i < list.size(); ++i) {
    total.add(std::pow(list.value(i), sketch.params.alpha), list.weight(i),
              filter(list.key(i).number), sketch.exact());
  }
  return total;
}

double truth_of(Signal signal, const Filter& filter, double alpha) {
  std::int64_t key = 0;
  for (double& value : signal) value = filter(key++) ? value : 0;
  return sum_of(signal, alpha);
}

class MaxSubsets : public testing::Test {
 protected:
  void run(const std::string& name, const max::Params& params, const Signal& signal,
           const Filter& filter) {
    const double truth = truth_of(signal, filter, params.alpha);
    const double expected_keys = truth / sum_of(signal, params.alpha) * params.sample;
    Moments errors;
    check_.run(name, truth, expected_keys, [&](auto seed) {
      const auto total = subset_of(sketch_of(host_, with_seed(params, seed), signal), filter);
      errors.add(total.bounds(0.5).estimate.to_double() / truth - 1);
      return [=](double confidence) { return total.bounds(confidence); };
    });
    // With fewer keys in the sample, the estimate is too skewed for these checks of its moments.
    if (expected_keys < 0.5 || params.sample < 8) return;
    const double most = 1.1 / std::sqrt(expected_keys);
    RecordProperty("RMS over its limit for " + name, to_text(errors.rms() / most));
    EXPECT_LE(errors.rms(), most_rms(most, kTrials)) << name;
    EXPECT_LE(std::abs(errors.mean()), kSigmas * errors.rms() / std::sqrt(kTrials) + 1e-12) << name;
  }

  void TearDown() override { check_.finish(); }

 private:
  HeapHost host_;
  IntervalCheck check_;
};

TEST_F(MaxSubsets, AreUnbiasedAndCovered) {
  const max::Params params = dense_params(1, 256, 8, 128);
  for (const int keys : {1, 2, 10, 100}) {
    const std::string share = ", one key in " + std::to_string(keys);
    run("flat" + share, params, flat(kKeys), one_in(keys));
    run("lognormal" + share, params, lognormal(kKeys, 2), one_in(keys));
  }
  run("Pareto", params, pareto(kKeys, 1.1), one_in(10));
  run("alpha 0.5", dense_params(0.5, 256, 8, 64), lognormal(500, 2), one_in(5));
  run("alpha 2, no head", dense_params(2, 256, 0, 64), lognormal(500, 0.5), one_in(5));
  run("a head larger than the sample", dense_params(1, 256, 64, 16), lognormal(500, 1), one_in(2));
}

TEST_F(MaxSubsets, AreCoveredWhereTheSampleSaysLittle) {
  const max::Params params = dense_params(1, 256, 8, 64);
  run("seldom a sampled key", params, flat(kKeys), one_in(kKeys));
  run("one key past sample, flat", params, flat(65), one_in(1));
  run("one key past sample, lognormal", params, lognormal(65, 2), one_in(1));
  run("one key past sample, that key", params, flat(65), one_in(65));
  run(
      "giants and one key more", params,
      [] {
        Signal signal(65, 1e5);
        signal.back() = 1;
        return signal;
      }(),
      one_in(65));
  const Filter small_keys = [](std::int64_t key) { return key >= 100; };
  for (const int giants : {62, 63, 64, 65}) {
    run(to_text(giants) + " giants, all keys", params, with_giants(giants), one_in(1));
    run(to_text(giants) + " giants, small keys", params, with_giants(giants), small_keys);
  }
  for (const int sample : {1, 2, 4}) {
    run("sample " + to_text(sample), dense_params(1, 256, 0, sample), flat(100), one_in(2));
  }
}

}  // namespace subset_error_test
}  // namespace msketch::test
