// The estimator of Stoev, Michailidis and Taqqu, "Estimating Heavy-Tail Exponents Through Max
// Self-Similarity". It cuts the values into blocks in the order given, and shares no code with
// ours.
#pragma once

#include <vector>

namespace msketch::test::published {

// The covariance of the log2 of two nested 1-Frechet block maxima, `lag` scales apart.
double psi(int lag);

// Generalised least squares on so many consecutive scales.
std::vector<double> weights(int scales);

// Item j is the mean log2 of the maxima of the whole blocks of 2^j values; item 0 is unused.
std::vector<double> max_spectrum(const std::vector<double>& values);

// The slope is one over the tail index.
struct Fit {
  double slope;
  double standard_error;
  int from_scale;
};

Fit fit_from(const std::vector<double>& values, int from_scale);

// Starts from the top two scales, and adds lower ones until the slope changes at the level 0.01.
Fit fit(const std::vector<double>& values);

}  // namespace msketch::test::published
