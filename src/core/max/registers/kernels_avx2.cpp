#include "core/max/registers/kernels.hpp"

#ifdef __x86_64__
#include <immintrin.h>

#include <cmath>
#include <cstring>

#include "core/max/registers/plain_loops.hpp"

namespace msketch::max {
namespace {
namespace avx2 {

using Words = std::uint64_t __attribute__((vector_size(32)));
using Signed = std::int64_t __attribute__((vector_size(32)));
using Doubles = double __attribute__((vector_size(32)));

template <class Vector, class T>
MSKETCH_AVX2 Vector load(const T* from) {
  Vector vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector, class T>
MSKETCH_AVX2 void store(T* to, Vector vector) {
  std::memcpy(to, &vector, sizeof vector);
}

MSKETCH_AVX2 Words multiply_low_halves(Words a, std::uint64_t b) {
  return Words(_mm256_mul_epu32(__m256i(a), _mm256_set1_epi64x(static_cast<std::int64_t>(b))));
}

// The low 64 bits of a * b. The two cross products come from one multiplication of halves.
MSKETCH_AVX2 Words multiply(Words a, std::uint64_t b) {
  const __m256i swapped = _mm256_set1_epi64x(static_cast<std::int64_t>(std::rotl(b, 32)));
  const auto cross = Words(_mm256_mullo_epi32(__m256i(a), swapped));
  return multiply_low_halves(a, b) + (((cross << 32) + cross) & 0xffffffff00000000);
}

MSKETCH_AVX2 void draw(const std::uint64_t* states, std::uint64_t* words, std::size_t count) {
  for (std::size_t i = 0; i < count; i += KeyBatch::kVector) {
    auto word = load<Words>(states + i);
    word = multiply(word ^ (word >> 30), kMixFirst);
    word = multiply(word ^ (word >> 27), kMixSecond);
    store(words + i, word ^ (word >> 31));
  }
}

// gap_of and minus_log, step for step. As one loop, its chain of dependent steps is too long for
// the CPU to overlap iterations.
MSKETCH_AVX2 void gaps(const std::uint64_t* words, double* gaps, std::size_t count) {
  alignas(32) KeyBatch::Column<double> ratios;
  for (std::size_t i = 0; i < count; i += KeyBatch::kVector) {
    const Doubles x = 2 - Doubles((load<Words>(words + i) & kUniformMask) << 8 | kUniformFrame);
    const Words shifted = Words(x) + (kOneBits - kRootHalfBits);
    const auto m = Doubles((shifted & kMantissaMask) + kRootHalfBits);
    store(gaps + i, (0x1p52 + kExponentBias) - Doubles(shifted >> kMantissaBits | bits_of(0x1p52)));
    store(&ratios[i], (m - 1) / (m + 1));
  }
  for (std::size_t i = 0; i < count; i += KeyBatch::kVector) {
    const auto halvings = load<Doubles>(gaps + i);
    const auto s = load<Doubles>(&ratios[i]);
    const Doubles z = s * s;
    const auto& c = kShortLogSeries;
    store(gaps + i, halvings * kLn2 - s * ((c[0] + c[1] * z) + (c[2] + c[3] * z) * (z * z)));
  }
}

// For each set of four lanes, the shuffle of 32-bit halves that moves them to the front.
constexpr auto kToFront = [] {
  std::array<std::array<std::uint32_t, 8>, 16> shuffles{};
  for (std::uint32_t set = 0; set < shuffles.size(); ++set) {
    std::size_t next = 0;
    for (std::uint32_t half = 0; half < 8; ++half) {
      if ((set >> (half / 2) & 1) != 0) shuffles[set][next++] = half;
    }
  }
  return shuffles;
}();

template <bool in_place>
MSKETCH_AVX2 std::size_t step(KeyBatch& batch, std::size_t count, const FillTarget& shared_target) {
  const FillTarget target = shared_target;
  const __m256d cap = _mm256_set1_pd(lower_edge(target.grid.cap()));
  const __m256d horizon = _mm256_set1_pd(target.horizon);
  const std::uint64_t rounding = target.grid.round_down(~Cell{0});
  alignas(32) KeyBatch::Column<PlacedPoint> points;

  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; i += KeyBatch::kVector) {
    const Doubles time = load<Doubles>(&batch.time[i]) + load<Doubles>(&batch.gap[i]);
    const auto inverse_weight = load<Doubles>(&batch.inverse_weight[i]);
    const Words state = load<Words>(&batch.state[i]) + kGolden;
    const Doubles position = time * inverse_weight;
    const Words cell = (Words(_mm256_min_pd(position, cap)) >> kCellShift) - kCellOffset;
    const Words index = load<Words>(&batch.word[i]) >> (32 - target.grid.log_k);
    store(&points[i], _mm256_blend_epi32(__m256i(index), __m256i(cell & rounding), 0x55));
    if constexpr (in_place) {
      store(&batch.state[i], state);
      store(&batch.time[i], time);
      continue;
    }

    const auto busy =
        static_cast<unsigned>(_mm256_movemask_pd(_mm256_cmp_pd(position, horizon, _CMP_LT_OQ)));
    const auto to_front = load<__m256i>(kToFront[busy].data());
    store(&batch.state[kept], _mm256_permutevar8x32_epi32(__m256i(state), to_front));
    store(&batch.time[kept], _mm256_permutevar8x32_epi32(__m256i(time), to_front));
    store(&batch.inverse_weight[kept],
          _mm256_permutevar8x32_epi32(__m256i(inverse_weight), to_front));
    kept += static_cast<std::size_t>(std::popcount(busy));
  }
  target.lower({points.data(), count});
  return in_place ? count : kept;
}

MSKETCH_AVX2 Words rotate_left(Words words, int bits) {
  return words << bits | words >> (64 - bits);
}

// KeyHasher for numbers, step for step.
MSKETCH_AVX2 Words hash_numbers(Words numbers, std::uint64_t salt) {
  constexpr std::uint64_t kMultiplier = KeyHasher::kNumberMultiplier;
  Words hash = Words(_mm256_shuffle_epi32(__m256i(numbers), 0xb1)) ^ salt;
  hash = multiply(hash ^ rotate_left(hash, 49) ^ rotate_left(hash, 24), kMultiplier);
  hash = multiply(hash ^ ((hash >> 35) + sizeof(std::int64_t)), kMultiplier);
  return hash ^ hash >> 28;
}

// For each set of four lanes, their numbers, a byte each.
constexpr auto kLaneNumbers = [] {
  std::array<std::uint32_t, 16> numbers{};
  for (std::uint32_t set = 0; set < numbers.size(); ++set) {
    for (std::uint32_t lane = 4; lane-- > 0;) {
      if ((set >> lane & 1) != 0) numbers[set] = numbers[set] << 8 | lane;
    }
  }
  return numbers;
}();

// RowFilter, step for step. It is three loops for the reason that gaps is two.
MSKETCH_AVX2 std::size_t filter_numbers(const RowFilter& filter, std::span<const std::int64_t> keys,
                                        std::span<const double> values, std::uint8_t* passed) {
  const RowFilter::Terms terms = filter.terms();
  const std::size_t whole = keys.size() / 4 * 4;
  alignas(32) std::array<std::uint64_t, RowFilter::kMostRows> uniforms;
  for (std::size_t i = 0; i < whole; i += 4) {
    store(&uniforms[i], hash_numbers(load<Words>(&keys[i]), terms.salt) & kUniformMask);
  }
  const double tie_value = terms.tie_key ? terms.bar : NAN;
  const std::int64_t tie_key = terms.tie_key.value_or(0);
  std::array<std::uint8_t, RowFilter::kMostRows / 4> passing;
  for (std::size_t i = 0; i < whole; i += 4) {
    const auto value = load<Doubles>(&values[i]);
    const Signed judged = ((value > 0) & (value < terms.bar)) |
                          ((value == tie_value) & (load<Signed>(&keys[i]) >= tie_key));
    const Words log = multiply_low_halves(Words(value) >> 32, terms.alpha);
    const auto most_uniform = Doubles((log << (32 - RowFilter::kAlphaBits)) + terms.offset);
    const Signed late =
        load<Signed>(&uniforms[i]) > Signed(Words(most_uniform + 0x1p52) - bits_of(0x1p52));
    passing[i / 4] = static_cast<std::uint8_t>(_mm256_movemask_pd(__m256d(judged & late)) ^ 15);
  }
  std::size_t kept = 0;
  for (std::uint32_t i = 0; i < whole / 4; ++i) {
    store(passed + kept, kLaneNumbers[passing[i]] + i * 0x04040404);
    kept += static_cast<std::size_t>(std::popcount(passing[i]));
  }
  return kept + plain_loops::filter_numbers(filter, keys, values, whole, passed + kept);
}

// A plain loop, compiled for AVX2.
template <auto loop, class... Arguments>
MSKETCH_AVX2 auto compiled(Arguments... arguments) -> decltype(loop(arguments...)) {
  return loop(arguments...);
}

constexpr Kernels kLoops = {draw,
                            gaps,
                            step<false>,
                            step<true>,
                            compiled<plain_loops::lower_to<Cell>>,
                            compiled<plain_loops::lower_to<DenseCell>>,
                            compiled<plain_loops::largest>,
                            compiled<plain_loops::round_and_cut>,
                            compiled<plain_loops::count_below>,
                            filter_numbers};

}  // namespace avx2
}  // namespace

const Kernels Kernels::kAvx2 = avx2::kLoops;

}  // namespace msketch::max
#endif
