#include "core/max/compare/signature.hpp"

#include <gtest/gtest.h>

#include "core/max/build/edit.hpp"
#include "core/max/registers/dense_cells.hpp"
#include "test/core/max/cases.hpp"
#include "test/core/max/signals.hpp"
#include "test/support/errors.hpp"

namespace msketch::test {
namespace signature_test {

// The characters 0 and 1, as SQL shows them.
std::string text_of(const max::Sketch& sketch, std::optional<std::int64_t> bits = std::nullopt) {
  const max::Signature signature = max::signature_of(sketch, bits);
  std::string text;
  for (const char byte : signature.bytes) {
    for (int shift = 7; shift >= 0; --shift) text += (byte >> shift & 1) != 0 ? '1' : '0';
  }
  EXPECT_EQ(signature.bytes.size(), (signature.bits + 7) / 8);
  EXPECT_EQ(text.find('1', signature.bits), std::string::npos) << "a spare bit is set";
  return text.substr(0, signature.bits);
}

// Once every code path and the reference agree on it.
std::string agreed_text(const max::Params& params, const MaxRows& rows, std::int64_t bits) {
  std::string text = reference_signature(params.alpha, params.seed, rows, bits);
  for (const CodePath path : available_code_paths()) {
    HeapHost host(path);
    const max::Sketch stored = max::decode(host, bytes_of(sketch_of(host, params, rows)));
    EXPECT_EQ(text_of(stored, bits), text) << bits << " bits";
  }
  return text;
}

MaxRows falling_rows(KeyType type, std::uint32_t keys, double factor = 1) {
  MaxRows rows;
  for (std::uint32_t i = 0; i < keys; ++i) rows.push_back({nth_key(type, i), factor / (i + 3)});
  return rows;
}

// The reference knows nothing of formats, heads, samples or k, so this also shows that they do not
// matter.
TEST(MaxSignature, IsThatOfTheSpecification) {
  for_cases(70000, [](Case& trial) {
    agreed_text(trial.params, trial.rows, 1 << trial.random.below(trial.params.log_k + 1));
    agreed_text(trial.params, trial.rows, static_cast<std::int64_t>(trial.params.k()));
  });
}

TEST(MaxSignature, HasEveryLengthInEveryKindOfSketch) {
  const MaxRows rows = falling_rows(KeyType::text, 700);
  for (const max::Params& params : {dense_params(1, 4096, 64), dense_params(1, 4096, 0, 100),
                                    dense_params(1, 4096, 700), params_of(1, 2048, 3, 1)}) {
    for (std::int64_t bits = 1; std::cmp_less_equal(bits, params.k()); bits *= 2) {
      agreed_text(params, rows, bits);
    }
  }
}

TEST(MaxSignature, TakesTheLargestK) {
  agreed_text(dense_params(1, 1 << 20, 2), falling_rows(KeyType::bigint, 33000), 1 << 14);
  HeapHost host;
  const Signal signal = lognormal(33000, 1);
  EXPECT_EQ(text_of(sketch_of(host, dense_params(1, 1 << 20, 2), signal), 1 << 20),
            text_of(sketch_of(host, params_of(1, 1 << 20, 2), signal), 1 << 20));
}

TEST(MaxSignature, IsZerosForAnEmptySketch) {
  HeapHost host;
  EXPECT_EQ(text_of(max::Sketch(host, dense_defaults())), std::string(1024, '0'));
  EXPECT_EQ(text_of(max::Sketch(host, params_of(1, 16, 0))), std::string(16, '0'));
  EXPECT_EQ(text_of(max::Sketch(host, dense_defaults()), 2), "00");
}

TEST(MaxSignature, RefusesOtherLengths) {
  HeapHost host;
  for (const Signal& signal : {flat(0), flat(3), flat(3000)}) {
    const max::Sketch sketch = sketch_of(host, params_of(1, 64, 2), signal);
    for (const std::int64_t bits : std::array<std::int64_t, 6>{INT64_MIN, -1, 0, 3, 48, 128}) {
      EXPECT_EQ(error_of([&] { max::signature_of(sketch, bits); }), ErrorKind::invalid_parameter);
    }
  }
}

// No rows would give these cells, but they are valid, so the specification's steps apply to them.
TEST(MaxSignature, OfForgedCellsSurvivesConverting) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    HeapHost host;
    const Signal signal = pareto(100, random.pick({0.05, 1.0}));
    max::Sketch forged = sketch_of(host, dense_params(1, 1024, 4), signal);
    const auto least = random.pick<std::size_t>({18, 80, 18 + random.below(63)});
    const std::span<max::DenseCell> cells = forged.registers.cells<max::DenseCell>();
    for (max::DenseCell& cell : cells) {
      cell = static_cast<max::DenseCell>(least + random.below(81 - least));
    }
    forged.registers.set_ceiling(max::apply_ceiling(host, cells, forged.registers.scale(), 64));
    const std::int64_t bits = 1 << random.below(9);
    const std::string expected = text_of(max::convert(forged, dense_params(1, 256, 0)), bits);
    for (const CodePath path : available_code_paths()) {
      HeapHost other(path);
      ASSERT_EQ(text_of(max::decode(other, bytes_of(forged)), bits), expected) << trial;
    }
  }
}

constexpr int kTrials = 100;

// The mean share of 1,024 bits that differ. Each trial has its own seed and unit of value.
double differing_share(const Signal& f, const Signal& g, double alpha = 1) {
  HeapHost host;
  Random random(1);
  double differing = 0;
  for (int seed = 0; seed < kTrials; ++seed) {
    const max::Params params = with_seed(dense_params(alpha, 2048, 16), seed);
    const double unit = random.lognormal(10);
    const std::string a = text_of(sketch_of(host, params, scaled(f, unit)));
    const std::string b = text_of(sketch_of(host, params, scaled(g, unit)));
    for (std::size_t i = 0; i < a.size(); ++i) differing += a[i] != b[i] ? 1 : 0;
  }
  return differing / (1024 * kTrials);
}

double tolerance(double share) { return count_tolerance(1024 * kTrials, share) / (1024 * kTrials); }

// The manual's rule for a limit on the Hamming distance. Scaling a whole signal reaches it.
TEST(MaxSignature, DiffersByAQuarterOfLog2OfTheSimilarityAtMost) {
  for (const double alpha : {1.0, 2.0}) {
    const Signal f = lognormal(300, 0.5);
    const auto limit = [&](const Signal& g) {
      return std::log2(sum_of(larger(f, g), alpha) / sum_of(smaller(f, g), alpha)) / 4;
    };
    for (const Signal& g : {replaced(f, 3), replaced(f, 40), jittered(f, 0.3), clipped(f, 1)}) {
      const double share = differing_share(f, g, alpha);
      EXPECT_LT(share, limit(g) + tolerance(limit(g)));
      EXPECT_GT(share, limit(g) / 2);
    }
    const Signal g = scaled(f, 1.25);
    EXPECT_NEAR(differing_share(f, g, alpha), limit(g), tolerance(limit(g)));
  }
}

TEST(MaxSignature, DiffersInHalfItsBitsFromThatOfAFarLargerSignal) {
  for (const double factor : {4.0, 16.0, 256.0, 0x1p64}) {
    EXPECT_NEAR(differing_share(flat(50), scaled(flat(50), factor)), 0.5, tolerance(0.5));
  }
}

// Indexes store these bits: a failure here means that a promise is broken.
std::uint64_t digest(const max::Params& params, const MaxRows& rows, std::int64_t bits = 1024) {
  const std::string text = agreed_text(params, rows, bits);
  return XXH3_64bits(text.data(), text.size());
}

TEST(MaxSignatureGolden, TheExampleOfTheSpecification) {
  const MaxRows rows = {{{KeyType::bigint, 1, ""}, 3}, {{KeyType::bigint, 2, ""}, 6}};
  EXPECT_EQ(agreed_text({}, rows, 32), "00011111001001101010010010001100");
  EXPECT_EQ(agreed_text({}, rows, 16), "0000001110001110");
  EXPECT_EQ(agreed_text({}, rows, 8), "00000011");
}

TEST(MaxSignatureGolden, EveryKeyType) {
  std::vector<std::string> texts;
  texts.reserve(kKeyTypes.size());
  for (const KeyType type : kKeyTypes) {
    texts.push_back(agreed_text(with_seed(params_of(1, 64, 2), 7), falling_rows(type, 50), 32));
  }
  EXPECT_EQ(texts, (std::vector<std::string>{
                       "10111011010001111000000110000101", "00010011100101011010000111101011",
                       "01001011000101011010010100000110", "00110011010000001010011100100001",
                       "11010011111000101010010110000000", "10010011000001101010000111000000"}));
}

TEST(MaxSignatureGolden, EveryPowerAndMagnitude) {
  std::vector<std::uint64_t> digests;
  for (const double alpha : {0.01, 1.0, 1.5, 100.0}) {
    for (const double factor : {1e-318, 1000.0, DBL_MAX}) {
      digests.push_back(
          digest(dense_params(alpha, 16384, 64), falling_rows(KeyType::bigint, 2000, factor)));
    }
  }
  EXPECT_EQ(digests,
            (std::vector<std::uint64_t>{
                0x9c71d65f95c4a320, 0x10498a799fc36742, 0xfb238ec37b598941, 0xca31abf84c9fc2e9,
                0x340b1ca7e6811b60, 0xb3d8ebc42fcca097, 0x9b250782f61dfde8, 0x75f1798a2cb337bc,
                0x1f67fbd5b450dc67, 0x111ed7cfa71f2617, 0xf399b49c7c5da1b6, 0x6791cc2a09bf9eef}));
}

TEST(MaxSignatureGolden, AsManyBitsAsRegisters) {
  EXPECT_EQ(digest(dense_defaults(), falling_rows(KeyType::text, 2000), 16384),
            0x6da17e4dedb59b98U);
}

}  // namespace signature_test
}  // namespace msketch::test
