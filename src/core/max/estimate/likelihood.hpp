// Maximum likelihood for the weight behind registers. Each register is exponential with rate
// weight / k, seen only to its cell. docs/internals.md derives the formulas.
#pragma once

#include <optional>
#include <span>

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

Likelihood fit_weight(const Registers& registers, Censoring censoring = {});

// Adds to each item how far that register moves `multiple`, which is a multiple of fit.weight. For
// float registers, it leaves out a constant multiple / k. Nothing may be replayed.
void add_influences(const Registers& registers, Censoring censoring, const Likelihood& fit,
                    double multiple, std::span<double> influences);

}  // namespace msketch::max
