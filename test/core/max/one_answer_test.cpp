// The bytes depend only on the parameters and on each key's largest value.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/max/build/edit.hpp"
#include "test/core/max/cases.hpp"
#include "test/core/max/signals.hpp"
#include "test/support/errors.hpp"

namespace msketch::test {
namespace one_answer_test {

TEST(MaxOneAnswer, EveryCodePathGivesTheReference) {
  for_cases(0, [](Case& trial) {
    for (const CodePath path : available_code_paths()) EXPECT_EQ(trial.built(path), trial.expected);
  });
}

TEST(MaxOneAnswer, RowOrderAndRepeatsChangeNothing) {
  for_cases(1000, [](Case& trial) {
    MaxRows& rows = trial.rows;
    std::sort(rows.begin(), rows.end(), [](const MaxRow& a, const MaxRow& b) {
      return a.value != b.value ? a.value < b.value : b.key < a.key;
    });
    EXPECT_EQ(trial.built(), trial.expected) << "worst rank first";
    std::reverse(rows.begin(), rows.end());
    EXPECT_EQ(trial.built(), trial.expected) << "best rank first";
    const MaxRows once = rows;
    rows.insert(rows.end(), once.begin(), once.end());
    trial.random.shuffle(rows);
    EXPECT_EQ(trial.built(), trial.expected) << "twice, shuffled";
  });
}

TEST(MaxOneAnswer, AnyMergeTreeGivesTheReference) {
  for_cases(2000, [](Case& trial) {
    HeapHost host;
    std::vector<max::Sketch> sketches = trial.pieces(host);
    while (sketches.size() > 1) {
      max::Sketch& target = sketches[trial.random.below(sketches.size() - 1)];
      target = max::unite(target, sketches.back());
      sketches.pop_back();
    }
    EXPECT_EQ(hex(bytes_of(sketches[0])), trial.expected);
    EXPECT_EQ(hex(bytes_of(max::unite(sketches[0], sketches[0]))), trial.expected);
  });
}

TEST(MaxOneAnswer, BuildersMixRowsSketchesAndOtherBuilders) {
  for_cases(3000, [](Case& trial) {
    HeapHost host;
    max::Builder all(host, trial.params);
    max::Builder other(host, trial.params);
    for (const max::Sketch& piece : trial.pieces(host)) {
      max::Builder& builder = trial.random.below(2) == 0 ? all : other;
      builder.merge(piece);
      builder.finish(host);
      for (std::size_t i = trial.random.below(trial.rows.size()); i < trial.rows.size(); i += 3) {
        builder.add(trial.rows[i].key.view(), trial.rows[i].value);
      }
    }
    all.merge(other);
    EXPECT_EQ(hex(bytes_of(all.finish(host))), trial.expected);
  });
}

TEST(MaxOneAnswer, ShrinkingGivesTheSketchOfTheRows) {
  for_cases(4000, [](Case& trial) {
    max::Params larger = trial.params;
    larger.log_k += static_cast<std::uint8_t>(trial.random.below(3));
    larger.top += trial.random.pick<std::uint32_t>({0, 1, 100});
    if (larger.sample == 0) {
      larger.resolution = trial.random.pick<std::uint8_t>({larger.resolution, 24});
    }
    if (larger.dense()) larger.sample += trial.random.pick<std::uint32_t>({0, 1, 100});
    HeapHost host;
    const max::Sketch shrunk = max::convert(sketch_of(host, larger, trial.rows), trial.params);
    EXPECT_EQ(hex(bytes_of(shrunk)), trial.expected);
  });
}

TEST(MaxOneAnswer, AnExactSketchConvertsToAnything) {
  for_cases(6000, [](Case& trial) {
    const bool dense = trial.random.below(2) == 0;
    const max::Params exact = max::Params::make(3, 256, 1 << 20, dense ? 0 : 9, 5, dense ? 2 : 0);
    HeapHost host;
    EXPECT_EQ(hex(bytes_of(max::convert(sketch_of(host, exact, trial.rows), trial.params))),
              trial.expected);
  });
}

TEST(MaxOneAnswer, ColumnsOfNumbersGiveTheSameAsRows) {
  for_cases(7000, [](Case& trial) {
    const KeyType type = trial.rows[0].key.type;
    if (!is_number(type)) return;
    trial.random.shuffle(trial.rows);
    // The second pass meets a filter that has settled, and ties with the threshold.
    std::vector<std::int64_t> keys;
    std::vector<double> values;
    for (std::size_t i = 0; i < 2 * trial.rows.size(); ++i) {
      const MaxRow& row = trial.rows[i % trial.rows.size()];
      keys.insert(keys.end(), {row.key.number, row.key.number + 1});
      values.insert(values.end(), {row.value, trial.random.pick({0.0, -0.0})});
    }
    for (const CodePath path : available_code_paths()) {
      HeapHost host(path);
      max::Builder builder(host, trial.params);
      for (std::size_t start = 0; start < keys.size();) {
        const std::size_t size = std::min(keys.size() - start, trial.random.below(700));
        builder.add_numbers(type, std::span(keys).subspan(start, size),
                            std::span(values).subspan(start, size));
        start += size;
      }
      EXPECT_EQ(hex(bytes_of(builder.finish(host))), trial.expected);
    }
  });
}

TEST(MaxBuilder, ColumnsRefuseABadValueInAnyPlace) {
  std::vector<std::int64_t> keys(20003);
  std::iota(keys.begin(), keys.end(), 0);
  for (const CodePath path : available_code_paths()) {
    HeapHost host(path);
    for (const double bad : {-1.0, -5e-324, HUGE_VAL, -HUGE_VAL, std::nan(""), -std::nan("")}) {
      for (const std::size_t place : {0, 19996, 19997, 19998, 19999, 20002}) {
        std::vector<double> values(keys.size(), 1);
        values[place] = bad;
        max::Builder builder(host, max::Params::make(1, 256, 4, 0, 0));
        EXPECT_EQ(error_of([&] { builder.add_numbers(KeyType::bigint, keys, values); }),
                  ErrorKind::out_of_range)
            << bad << " at " << place;
      }
    }
  }
}

// Doubling the sum lowers the ceiling by an octave.
TEST(MaxOneAnswer, ACeilingThatFallsInAMerge) {
  HeapHost host;
  const max::Params params = max::Params::make(1, 256, 0, 0, 0);
  MaxRows rows;
  max::Sketch all(host, params);
  int falls = 0;
  for (std::uint32_t keys = 9; keys < 50000; keys *= 2) {
    MaxRows more;
    for (std::uint32_t i = 0; i < keys; ++i) more.push_back({nth_key(KeyType::date, keys + i), 1});
    const max::Sketch side = sketch_of(host, params, more);
    const int before =
        all.exact() ? 0 : std::min(all.registers.ceiling(), side.registers.ceiling());
    all = max::unite(all, side);
    falls += all.registers.ceiling() < before ? 1 : 0;
    rows.insert(rows.end(), more.begin(), more.end());
    EXPECT_EQ(hex(bytes_of(all)), hex(reference_bytes(params, rows)));
  }
  EXPECT_GE(falls, 5);
}

// The sample holds the giants, so the threshold is 10^3000 times the cutoff.
TEST(MaxOneAnswer, RowsFarHeavierThanTheCutoffReachTheSample) {
  Random random(3);
  const max::Params params = max::Params::make(10, 256, 2, 0, 0, 200);
  MaxRows rows;
  for (std::uint32_t i = 0; i < 5100; ++i) {
    const double late = std::pow(1e300, random.uniform());
    rows.push_back({nth_key(KeyType::bigint, i), i < 3 ? 1e300 : i < 5000 ? 0.7 : late});
  }
  HeapHost host;
  const max::Sketch sketch = sketch_of(host, params, rows);
  EXPECT_EQ(sketch.threshold(), 1e300);
  EXPECT_LT(std::abs(sketch.cutoff.exponent), 3);
  EXPECT_EQ(hex(bytes_of(sketch)), hex(reference_bytes(params, rows)));
}

// The sample is far larger than k, so it decides what passes. The filter's logarithms may each
// be off by 0.0862, which leaves a margin below the cutoff.
TEST(MaxBuilder, ARowThatCannotEnterTheSampleCostsOneHash) {
  HeapHost host;
  for (const double alpha : {0.5, 1.0, 2.0}) {
    const max::Params params = dense_params(alpha, 256, 8, 4096);
    const max::Sketch sketch = sketch_of(host, params, lognormal(200000, 0.5));
    max::RowFilter filter(host, params.seed);
    filter.renew(max::Draft(max::Sketch(host, sketch)));
    const double cutoff = std::ldexp(sketch.cutoff.mantissa, sketch.cutoff.exponent);
    const KeyHasher hasher(params.seed);
    std::int64_t key = 0;
    int dismissed = 0;
    for (const double value : lognormal(100000, 0.5)) {
      const Key row_key = Key::of_number(KeyType::bigint, --key);
      const std::uint64_t hash = hasher(row_key);
      const double priority = std::pow(value, alpha) / max::uniform_of(hash);
      const bool goes = filter.judges(row_key, value) && filter.dismisses(row_key, value);
      dismissed += goes ? 1 : 0;
      if (priority >= cutoff) {
        ASSERT_FALSE(goes) << key;
      } else if (value < sketch.threshold() && priority < cutoff / std::exp2(0.18 * (alpha + 1))) {
        ASSERT_TRUE(goes) << key;
      }
    }
    EXPECT_GT(dismissed, 97000) << alpha;
  }
}

TEST(MaxOneAnswer, AddingRowsToAStoredSketch) {
  for_cases(5000, [](Case& trial) {
    HeapHost host;
    trial.random.shuffle(trial.rows);
    const std::span<const MaxRow> rows = trial.rows;
    const std::size_t late = std::min<std::size_t>(rows.size(), 10);
    max::Sketch sketch = sketch_of(host, trial.params, rows.subspan(late));
    for (const MaxRow& row : rows.first(late)) {
      sketch = max::with_row(max::decode(host, bytes_of(sketch)), row.key.view(), row.value);
    }
    EXPECT_EQ(hex(bytes_of(sketch)), trial.expected);
  });
}

// Undoes the table's hash, so that every key lands in its first slot. Probing for them all would
// take quadratic time. Only the way out of that, a sort, leaves the keys in order.
TEST(MaxBuilder, KeysChosenToCollideAreDeduplicatedBySorting) {
  const auto inverse = [](std::uint64_t odd) {
    std::uint64_t x = odd;
    for (int i = 0; i < 5; ++i) x *= 2 - odd * x;
    return x;
  };
  HeapHost host;
  max::Entries entries(host);
  entries.set_type(KeyType::bigint);
  std::map<std::int64_t, double> peaks;
  for (std::uint64_t i = 0; i < 6000; ++i) {
    const std::uint64_t folded = i % 2000 * inverse(kMixFirst);
    const auto key = static_cast<std::int64_t>((folded ^ folded >> 32) * inverse(kGolden));
    const auto value = static_cast<double>(1 + mix(i) % 1000);
    entries.append(Key::of_number(KeyType::bigint, key), value);
    peaks[key] = std::max(peaks[key], value);
  }
  entries.deduplicate();
  ASSERT_TRUE(entries.is_sorted_by_key());
  ASSERT_EQ(entries.size(), peaks.size());
  for (const max::Entry& entry : entries) EXPECT_EQ(entry.value, peaks[entry.key]);
}

// Each key's first point is very early, so its register takes a long word and its priority is high.
TEST(MaxOneAnswer, KeysChosenForTheirHashesGiveTheReference) {
  const KeyHasher hasher(0);
  Random random(1);
  MaxRows rows = {{{KeyType::bigint, INT64_MIN, ""}, 1.7e308}};
  while (rows.size() < 513) {
    const auto key = static_cast<std::int64_t>(random.word());
    if (max::uniform_of(hasher(key)) > 0x1p-16) continue;
    rows.push_back({{KeyType::bigint, key, ""}, 1e-300 * (1 + random.uniform())});
  }
  HeapHost host;
  for (const int sample : {0, 100}) {
    const std::string bytes = bytes_of(sketch_of(host, dense_defaults(sample), rows));
    RecordProperty("bytes with sample " + std::to_string(sample), static_cast<int>(bytes.size()));
    EXPECT_EQ(hex(bytes), hex(reference_bytes(dense_defaults(sample), rows)));
    EXPECT_EQ(hex(bytes_of(max::decode(host, bytes))), hex(bytes));
  }
}

void expect_bounded_memory(const max::Params& params, std::size_t most) {
  Random random(2);
  for (const bool ascending : {false, true}) {
    HeapHost host;
    max::Builder builder(host, params);
    for (std::int64_t key = 0; key < 1000000; ++key) {
      const double value = ascending ? static_cast<double>(key + 1) : random.lognormal(1);
      builder.add(Key::of_number(KeyType::bigint, key), value);
      if (key == 0) {
        EXPECT_LE(sizeof builder + host.held(), 512U);
      }
    }
    EXPECT_LE(sizeof builder + host.most_held(), most);
  }
}

TEST(MaxBuilder, MemoryStaysBoundedHoweverManyRows) {
  expect_bounded_memory({}, 96000);
  expect_bounded_memory(dense_defaults(), 256000);
}

}  // namespace one_answer_test
}  // namespace msketch::test
