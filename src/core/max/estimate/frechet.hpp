// The sketch as Stoev, Hadjieleftheriou, Kollios and Taqqu define it, and their two estimators.
#pragma once

#include <optional>
#include <string_view>

#include "core/base/buffer.hpp"
#include "core/math/extended_double.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

// E_j = max over keys of f(key) * Z_j(key): independent alpha-Frechet, with the norm as their
// scale. All are 0 for an empty sketch. An exact dense sketch gives those of the default
// resolution.
Buffer<double> frechet_registers(const Sketch& sketch);

// (ln 2)^(1/alpha) * median E_j
ExtendedDouble median_norm(const Sketch& sketch);

// (mean E_j^r / Gamma(1 - r/alpha))^(1/r), for 0 < r < alpha/2. By default r is alpha/4.
ExtendedDouble moment_norm(const Sketch& sketch, std::optional<double> r);

inline constexpr const char* kNormMethods = "mle, median or moment";

// The norm by the method that a user named. Only the moment takes an `r`.
ExtendedDouble norm_by(const Sketch& sketch, std::string_view method, std::optional<double> r);

}  // namespace msketch::max
