// The max-spectrum of Stoev, Michailidis and Taqqu, averaged over every order of the rows: at
// scale j, the expected log2 of the largest of 2^j rows drawn without replacement.
#pragma once

#include <array>

#include "core/spectrum/spectrum.hpp"

namespace msketch::spectrum {

// The top scale of kMostRows.
inline constexpr int kMostScale = 62;

// Indexed by scale, or by a difference of scales.
using PerScale = std::array<double, kMostScale + 1>;

struct Curve {
  double mean_log2_max(int scale) const { return top_level - shortfall[scale]; }

  // The two parts stay apart so that a slope does not lose digits to the unit of the values.
  double top_level = 0;
  PerScale shortfall{};
};

// Fills scales 1 to spectrum.top_scale().
Curve curve_of(const Spectrum& spectrum);

}  // namespace msketch::spectrum
