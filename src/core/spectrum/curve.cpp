#include "core/spectrum/curve.hpp"

#include <algorithm>
#include <cmath>

namespace msketch::spectrum {
namespace {

// About e^-40. A chance below it is lost in the rounding of a level.
constexpr double kNegligible = 4e-18;

constexpr std::int64_t kMostExactFactors = 32;

// log2 of the value that a bucket stands for.
double level_of(Bucket bucket) {
  const double step = bucket & (kBucketsPerOctave - 1);
  return (bucket >> kBucketBits) + std::log2(1 + step / kBucketsPerOctave);
}

// The chance that `drawn` rows out of `rows` include none of `marked` given ones. It is symmetric
// in the two, so the product runs over the smaller.
double chance_to_miss(std::int64_t rows, std::int64_t drawn, std::int64_t marked) {
  if (marked > rows - drawn) return 0;
  const auto [few, many] = std::minmax(drawn, marked);
  if (few > kMostExactFactors) {
    // Every factor is taken as the middle one, which errs by less than 3e-5.
    const double middle = static_cast<double>(rows) - static_cast<double>(few - 1) / 2;
    return std::exp(static_cast<double>(few) * std::log1p(-static_cast<double>(many) / middle));
  }
  double chance = 1;
  for (std::int64_t left = rows; left > rows - few; --left) {
    chance *= static_cast<double>(left - many) / static_cast<double>(left);
  }
  return chance;
}

}  // namespace

// A block's maximum drops from one occupied level to the next if it misses every row so far.
Curve curve_of(const Spectrum& spectrum) {
  Curve curve;
  const Buffer<Bin>& bins = spectrum.bins;
  if (bins.empty()) return curve;
  curve.top_level = level_of(bins[bins.size() - 1].bucket);

  Pacer pacer(spectrum.host());
  double level = curve.top_level;
  std::int64_t rows_above = 0;
  int live_scales = spectrum.top_scale();
  for (std::size_t i = bins.size() - 1; i > 0; --i) {
    const double next_level = level_of(bins[i - 1].bucket);
    rows_above += bins[i].count;
    for (int scale = 1; scale <= live_scales; ++scale) {
      const double chance = chance_to_miss(spectrum.rows, std::int64_t{1} << scale, rows_above);
      // The chance only falls, both with the scale and with the level.
      if (chance < kNegligible) {
        live_scales = scale - 1;
        break;
      }
      curve.shortfall[scale] += (level - next_level) * chance;
    }
    level = next_level;
    pacer.tick(1 + live_scales);
  }
  return curve;
}

}  // namespace msketch::spectrum
