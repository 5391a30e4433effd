#include "core/max/estimate/likelihood.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/math/reproducible.hpp"

namespace msketch::max {
namespace {

// With cells this fine, putting an observation at its cell's middle errs by under 3e-6.
constexpr Cell kFineStep = kOctave >> 8;

// All that the likelihood needs of the registers.
struct Evidence {
  double total = 0;  // the middles of the observed cells, and the lower edges of the censored
  std::size_t observed = 0;
  CellCounts observed_by_octave{};  // only for coarse cells
};

Evidence float_evidence(CellGrid grid, std::span<const Cell> cells, const Registers* replayed) {
  // Sixteen running sums, so that the loop vectorises; k is a multiple of 16.
  std::array<double, 16> totals{};
  Evidence evidence;
  const auto gather = [&](auto is_observed) {
    std::size_t observed = 0;
    for (std::size_t block = 0; block < cells.size(); block += totals.size()) {
      for (std::size_t i = 0; i < totals.size(); ++i) {
        const Cell seen = is_observed(block + i) ? 1 : 0;
        const std::uint64_t to_middle = std::uint64_t{-seen & grid.step()} << (kCellShift - 1);
        totals[i] += double_of(bits_of(lower_edge(cells[block + i])) + to_middle);
        observed += seen;
      }
    }
    evidence.observed = observed;
    if (grid.step() <= kFineStep) return;
    for (std::size_t j = 0; j < cells.size(); ++j) {
      if (is_observed(j)) ++evidence.observed_by_octave[cells[j] / kOctave];
    }
  };
  if (replayed == nullptr) {
    gather([](std::size_t) { return true; });
  } else {
    gather([cells, others = replayed->cells()](std::size_t j) { return cells[j] < others[j]; });
  }
  for (const double part : totals) evidence.total += part;
  return evidence;
}

// No cell is below the lowest of these, so a lower cut would censor no more.
int ceiling_of(const Registers& registers, Censoring censoring) {
  return std::clamp(censoring.ceiling.value_or(registers.ceiling()), 2, registers.ceiling());
}

// `all` counts the registers by cell, and `unreplayed` those of them that no replayed key has won.
Evidence counted_evidence(CellGrid grid, const CellCounts& all, const CellCounts& unreplayed,
                          int ceiling) {
  Evidence evidence;
  for (Cell octave = 0; octave < kOctaves; ++octave) {
    if (all[octave] == 0) continue;
    const std::uint32_t observed = static_cast<int>(octave) < ceiling ? unreplayed[octave] : 0;
    evidence.observed_by_octave[octave] = observed;
    evidence.observed += observed;
    evidence.total += observed * grid.middle(octave * kOctave) +
                      (all[octave] - observed) * lower_edge(octave * kOctave);
  }
  return evidence;
}

// `all` counts the registers under their own ceiling.
Evidence dense_evidence(const Registers& registers, CellCounts all, Censoring censoring) {
  const CellGrid grid = registers.grid();
  Host& host = registers.host();
  const std::span<const DenseCell> cells = registers.cells<DenseCell>();
  const int ceiling = ceiling_of(registers, censoring);
  for (int octave = registers.ceiling() + 1; octave >= ceiling + 2; --octave) {
    all[octave - 2] += std::exchange(all[octave], 0);
  }
  if (censoring.replayed == nullptr) return counted_evidence(grid, all, all, ceiling);

  Buffer<DenseCell> buffer(host, cells.size());
  const std::span<DenseCell> observed = buffer;
  const std::span<const DenseCell> others = censoring.replayed->cells<DenseCell>();
  for (std::size_t j = 0; j < cells.size(); ++j) {
    // Vectors compare signed numbers in one step.
    const bool won = static_cast<std::int8_t>(others[j]) <= static_cast<std::int8_t>(cells[j]);
    observed[j] = cells[j] | (won ? kOctaves - 1 : 0);
  }
  return counted_evidence(grid, all, count_cells(host, observed, registers.scale(), ceiling),
                          ceiling);
}

// Calls visit(octave, z, z / (e^z - 1)) for a run of octaves, where z is the rate times the width
// of a cell there. Widths double, and e^2z - 1 follows from e^z - 1, so one exponential serves all.
template <class Visit>
void each_octave(CellGrid grid, double rate, Cell first, Cell end, Visit visit) {
  double z = rate * (grid.upper_edge(first * kOctave) - lower_edge(first * kOctave));
  double growth = reproducible::expm1(z);
  for (Cell octave = first; octave < end; ++octave, z *= 2, growth *= growth + 2) {
    visit(octave, z, z / growth);
  }
}

struct Fit {
  double rate;
  double information;  // as a number of exact observations
};

// Coarse cells have no closed form. The likelihood peaks at the rate for which
//   the sum over observations of z / (e^z - 1) + z / 2  =  rate * total.
// The fit for fine cells is below that rate, and Newton's method climbs from there to it.
Fit refine(CellGrid grid, const Evidence& evidence, Fit fit) {
  const CellCounts& counts = evidence.observed_by_octave;
  Cell first = 0;
  Cell end = kOctaves;
  while (counts[first] == 0) ++first;
  while (counts[end - 1] == 0) --end;
  for (int pass = 0; pass < 32; ++pass) {
    double surplus = -fit.rate * evidence.total;
    fit.information = 0;
    each_octave(grid, fit.rate, first, end, [&](Cell octave, double z, double ratio) {
      surplus += counts[octave] * (ratio + z / 2);
      fit.information += counts[octave] * ratio * (ratio + z);
    });
    fit.rate *= fit.information / (fit.information - surplus);
    // Each pass squares the error, so after this one it is below 1e-14.
    if (surplus < 1e-7 * fit.information) break;
  }
  return fit;
}

Likelihood fit_evidence(CellGrid grid, const Evidence& evidence) {
  const auto k = static_cast<double>(grid.k());
  if (evidence.observed == 0) return {0, k / evidence.total, 0, 0};
  const auto count = static_cast<double>(evidence.observed);
  Fit fit = {count / evidence.total, count};
  if (grid.step() > kFineStep) fit = refine(grid, evidence, fit);
  // The likeliest rate runs high by 1/k. For dense registers, simulation gives 1.2/k.
  const double bias = grid.dense() ? 1.2 : 1;
  return {fit.rate * (k - bias), fit.rate * k / fit.information, fit.information, fit.rate};
}

}  // namespace

Fitter::Fitter(const Registers& registers)
    : registers_(&registers),
      counts_(registers.grid().dense() ? count_cells(registers.host(), registers.cells<DenseCell>(),
                                                     registers.scale(), registers.ceiling())
                                       : CellCounts()) {}

Likelihood Fitter::fit(Censoring censoring) const {
  const CellGrid grid = registers_->grid();
  return fit_evidence(grid, grid.dense()
                                ? dense_evidence(*registers_, counts_, censoring)
                                : float_evidence(grid, registers_->cells(), censoring.replayed));
}

Likelihood fit_counts(CellGrid grid, const CellCounts& counts, int ceiling) {
  return fit_evidence(grid, counted_evidence(grid, counts, counts, ceiling));
}

// A cell's influence is its term in the slope of the log-likelihood, over the information.
CellInfluences cell_influences(CellGrid grid, const Likelihood& fit, double multiple, int first,
                               int ceiling) {
  CellInfluences of_cell{};
  if (fit.observations == 0) return of_cell;
  const double per_observation = multiple / fit.observations;
  each_octave(grid, fit.rate, first, ceiling + 2, [&](Cell octave, double z, double ratio) {
    of_cell[octave] = ((static_cast<int>(octave) < ceiling ? ratio : 0) - z / 3) * per_observation;
  });
  return of_cell;
}

void add_influences(const Registers& registers, Censoring censoring, const Likelihood& fit,
                    double multiple, std::span<double> influences) {
  MSKETCH_ASSERT(censoring.replayed == nullptr && influences.size() == registers.grid().k());
  const CellGrid grid = registers.grid();
  if (!grid.dense()) {
    const std::span<const Cell> cells = registers.cells();
    double total = 0;
    for (const Cell cell : cells) total += grid.middle(cell);
    const double mean = total / static_cast<double>(cells.size());
    const double per_position = multiple / total;
    for (std::size_t j = 0; j < cells.size(); ++j)
      influences[j] += per_position * (mean - grid.middle(cells[j]));
    return;
  }
  const int ceiling = ceiling_of(registers, censoring);
  CellInfluences of_cell = cell_influences(grid, fit, multiple, 0, ceiling);
  for (Cell octave = ceiling + 2; octave < kOctaves; ++octave)
    of_cell[octave] = of_cell[octave - 2];
  const std::span<const DenseCell> cells = registers.cells<DenseCell>();
  for (std::size_t j = 0; j < cells.size(); ++j) influences[j] += of_cell[cells[j]];
}

}  // namespace msketch::max
