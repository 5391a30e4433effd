// SQL functions that tell how heavy a tail is.
#include <optional>

#include "core/spectrum/curve.hpp"
#include "core/spectrum/tail_index.hpp"
#include "pg/server/rows.hpp"
#include "pg/spectrum/type.hpp"

namespace msketch::pg {
namespace {

Datum count(Call call) { return to_datum(stored_argument<MaxSpectrum>(call, 0).rows); }

Datum points(Call call) {
  const spectrum::Spectrum value = stored_argument<MaxSpectrum>(call, 0);
  const spectrum::Curve curve = curve_of(value);
  return return_rows(call, value.top_scale(), [&](std::size_t i) -> Row {
    const int scale = static_cast<int>(i) + 1;
    return {std::int64_t{scale}, value.rows >> scale, curve.mean_log2_max(scale)};
  });
}

Datum tail_index(Call call) {
  const auto from_scale = call.is_null(2) ? std::nullopt : std::optional(call.bigint(2));
  const auto options = spectrum::FitOptions::make(call.float8(1, "confidence"), from_scale);
  if (call.is_null(0)) return call.return_null();
  const auto fit = fit_tail_index(stored_argument<MaxSpectrum>(call, 0), options);
  if (!fit) return call.return_null();
  return record_datum(call, {fit->alpha, fit->lower, fit->upper, std::int64_t{fit->from_scale},
                             std::int64_t{fit->to_scale}});
}

}  // namespace

MSKETCH_FUNCTION(maxspectrum_count, count)
MSKETCH_FUNCTION(maxspectrum_points, points)
MSKETCH_FUNCTION(maxspectrum_tail_index, tail_index)

}  // namespace msketch::pg
