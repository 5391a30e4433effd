#include "core/max/estimate/frechet.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <string>

#include "core/base/error.hpp"
#include "core/base/sort.hpp"
#include "core/math/reproducible.hpp"
#include "core/max/build/edit.hpp"
#include "core/max/compare/clipped_sides.hpp"
#include "core/max/estimate/norm.hpp"

namespace msketch::max {
namespace {

Registers unclipped_registers(const Sketch& sketch) {
  return registers_clipped_at(sketch, std::numeric_limits<double>::infinity());
}

// The value whose weight is k / position.
ExtendedDouble value_at(const Params& params, const Registers& registers, double position) {
  return ExtendedDouble(static_cast<double>(params.k()) / position, registers.scale())
      .root(params.alpha);
}

void check_not_dense(const Params& params, const std::string& what) {
  if (!params.dense()) return;
  throw Error(ErrorKind::invalid_parameter,
              what + " needs format 1, but this inexact sketch is dense",
              "Dense registers are too coarse for it. The sum and the default norm work on them.");
}

void check_fine_cells(const Params& params, const char* method) {
  check_not_dense(params, std::string("method ") + method);
  constexpr int kLeastResolution = 8;
  if (params.resolution >= kLeastResolution) return;
  throw Error(ErrorKind::invalid_parameter,
              std::string("method ") + method + " needs a resolution of at least 8, not " +
                  std::to_string(params.resolution),
              "Use the default method, mle, which allows for coarse cells.");
}

}  // namespace

Buffer<double> frechet_registers(const Sketch& sketch) {
  if (sketch.params.dense() && sketch.exact()) {
    Params floats = sketch.params;
    floats.resolution = Params().resolution;
    floats.sample = 0;
    return frechet_registers(convert(sketch, floats));
  }
  check_not_dense(sketch.params, "listing the registers");
  Buffer<double> values(sketch.host(), sketch.params.k());
  std::fill(values.begin(), values.end(), 0);
  const Registers registers = unclipped_registers(sketch);
  const CellGrid grid(sketch.params);
  Pacer pacer(sketch.host());
  double* value = values.data();
  for (const Cell cell : registers.cells()) {
    *value++ = value_at(sketch.params, registers, grid.middle(cell)).to_result();
    pacer.tick();
  }
  return values;
}

ExtendedDouble median_norm(const Sketch& sketch) {
  if (sketch.exact()) return estimate_norm(sketch);
  check_fine_cells(sketch.params, "median");
  const Registers registers = unclipped_registers(sketch);
  Buffer<Cell> cells(sketch.host(), registers.cells());
  const std::size_t half = cells.size() / 2;
  select_nth(sketch.host(), std::span(cells), half, std::less<>());
  const Cell below = *std::max_element(cells.begin(), cells.begin() + half);
  const CellGrid grid(sketch.params);
  const double median = (grid.middle(below) + grid.middle(cells[half])) / 2;
  return value_at(sketch.params, registers, median / kLn2);
}

ExtendedDouble moment_norm(const Sketch& sketch, std::optional<double> r) {
  const double alpha = sketch.params.alpha;
  if (r && !(*r > 0 && *r < alpha / 2)) {
    reject_parameter("r", "above 0 and below alpha / 2 = " + to_text(alpha / 2), to_text(*r));
  }
  if (sketch.exact()) return estimate_norm(sketch);
  check_fine_cells(sketch.params, "moment");

  // Below this order the result no longer changes, and the products would underflow.
  const double order = std::max(r ? *r / alpha : 0.25, 1e-30);
  const Registers registers = unclipped_registers(sketch);
  const CellGrid grid(sketch.params);
  Pacer pacer(sketch.host());
  double excess = 0;
  for (const Cell cell : registers.cells()) {
    excess += reproducible::expm1(-order * reproducible::log(grid.middle(cell)));
    pacer.tick();
  }
  const double log_mean = reproducible::log1p(excess / static_cast<double>(sketch.params.k()));
  return value_at(sketch.params, registers,
                  reproducible::exp((reproducible::log_gamma_1p(-order) - log_mean) / order));
}

ExtendedDouble norm_by(const Sketch& sketch, std::string_view method, std::optional<double> r) {
  if (method == "moment") return moment_norm(sketch, r);
  if (method != "mle" && method != "median") {
    reject_parameter("method", kNormMethods, '"' + std::string(method) + '"');
  }
  if (r)
    reject_parameter("r", std::string(wording().null) + " unless the method is moment",
                     to_text(*r));
  return method == "mle" ? estimate_norm(sketch) : median_norm(sketch);
}

}  // namespace msketch::max
