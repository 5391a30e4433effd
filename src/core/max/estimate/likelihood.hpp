// Maximum likelihood for the weight behind registers. Each register is exponential with rate
// weight / k, seen only to its cell. docs/internals.md derives the formulas.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "core/max/registers/dense_cells.hpp"
#include "core/max/registers/registers.hpp"

namespace msketch::max {

struct Likelihood {
  double weight;  // unbiased, in the registers' unit
  double weight_per_observation;
  double observations;  // the registers it rests on; a coarse cell counts for a little less than 1
  double rate;
};

// A censored register says only that the weight in question had no point below its cell. Those at
// a dense ceiling always are.
struct Censoring {
  // From Registers::replay: keys to leave out of the weight. It censors the registers that they
  // win.
  const Registers* replayed = nullptr;
  // An octave at which to cut dense registers, if it is below their own ceiling.
  std::optional<int> ceiling = std::nullopt;
};

// Fits one set of registers under any censoring. Most of a dense fit's time goes into counting the
// cells, which this does only once.
class Fitter {
 public:
  explicit Fitter(const Registers& registers);

  const Registers& registers() const { return *registers_; }
  Likelihood fit(Censoring censoring = {}) const;

 private:
  const Registers* registers_;
  CellCounts counts_;  // only of dense registers
};

// A fit of dense registers that are known only by their counts, once cut at this ceiling.
Likelihood fit_counts(CellGrid grid, const CellCounts& counts, int ceiling);

// How far a dense register moves `multiple`, which is a multiple of fit.weight, for each cell that
// it can hold from the octave `first` to the last under the ceiling.
using CellInfluences = std::array<double, kOctaves>;
CellInfluences cell_influences(CellGrid grid, const Likelihood& fit, double multiple, int first,
                               int ceiling);

// Adds to each item how far that register moves `multiple`. Nothing may be replayed.
void add_influences(const Registers& registers, Censoring censoring, const Likelihood& fit,
                    double multiple, std::span<double> influences);

}  // namespace msketch::max
