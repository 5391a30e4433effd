#pragma once

#include "core/stats.hpp"
#include "core/sum/decoded.hpp"

namespace msketch::sum {

// The sum over keys of one sketch's sum times the other's, with z from normal_half_width.
Bounded<double> inner_product(Host& host, const Decoded& a, const Decoded& b, double z);

}  // namespace msketch::sum
