// The slope of a max-spectrum by generalised least squares, as a weighted sum of its points.
#pragma once

#include <span>

namespace msketch::spectrum {

// The weights of 2 to kMostScale consecutive scales, lowest first. They add up to 0.
//
// They come from the covariance of the spectrum of one row order. Those from the averaged
// spectrum's own covariance oscillate, and give intervals that cover less.
std::span<const double> slope_weights(int scales);

// The standard error, relative to the slope, of a weighted sum of an averaged spectrum's points.
// The first weight is that of `from_scale`.
double relative_error(std::span<const double> weights, int from_scale, double rows);

}  // namespace msketch::spectrum
