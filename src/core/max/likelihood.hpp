// Maximum likelihood for the weight behind registers. Each register is exponential with rate
// weight / k, seen only to its cell.
#pragma once

#include <span>

#include "core/max/cells.hpp"

namespace msketch::max {

struct Likelihood {
  double weight;  // unbiased, in the registers' unit
  double weight_per_observation;
  double observations;  // the registers it rests on; a coarse cell counts for a little less than 1
};

// Register j is an observation if cells[j] < censors[j]. Otherwise it says only that the weight in
// question had no point below its cell. With no censors, all are observations.
Likelihood fit_weight(const CellGrid& grid, std::span<const Cell> cells,
                      std::span<const Cell> censors = {});

}  // namespace msketch::max
