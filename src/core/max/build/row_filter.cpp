#include "core/max/build/row_filter.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace msketch::max {
namespace {

double log2_of(SplitDouble x) { return x.exponent + std::log2(x.mantissa); }

}  // namespace

// The C library may round as it likes here, since the slack is far larger.
RowFilter::RowFilter(const Draft& draft)
    : alpha(static_cast<std::uint64_t>(draft.params.alpha * 0x1p32)) {
  const Params& params = draft.params;
  const Registers& registers = draft.registers;
  // A row matters if u < weight * 2^reach.
  double reach = std::log2(lower_edge(registers.worst())) - registers.scale();
  double first_uncovered = registers.threshold();
  if (params.sample > 0) {
    const double cutoff = log2_of(draft.cutoff);
    reach = std::max(reach, -cutoff);
    // A row heavier than the cutoff always matters, and its limit on u could overflow.
    first_uncovered = std::clamp(std::exp2(cutoff / params.alpha),
                                 std::numeric_limits<double>::denorm_min(), first_uncovered);
  }
  const double slack = 0.0862 * params.alpha + 0.001;
  const double most_uniform =
      log2_of(monotone_power(first_uncovered, params.alpha)) + reach + slack;
  largest_covered = bits_of(first_uncovered) - 1;
  limit = static_cast<std::uint64_t>((most_uniform + kUniformBits + kExponentBias) * 0x1p52) -
          scaled_log2(first_uncovered);
}

}  // namespace msketch::max
