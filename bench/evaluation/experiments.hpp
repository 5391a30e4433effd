// The parts of the evaluation. They print results for results.py, and progress to standard error.
#pragma once

#include <cstdint>
#include <iostream>
#include <string_view>
#include <vector>

#include "bench/evaluation/methods.hpp"
#include "bench/evaluation/signal.hpp"

namespace msketch::evaluation {

// Throws unless each baseline agrees with brute force and with theory.
void check_baselines();

// The errors of the sum and the distance, for generated traffic and then for each set.
void run_tables(const std::vector<DataSet>& sets);

void run_figures();

// estimate(seed) / truth - 1, for the seeds from 1.
template <class Estimate>
std::vector<double> errors_of(int seeds, double truth, Estimate estimate) {
  std::vector<double> errors;
  for (std::int64_t seed = 1; seed <= seeds; ++seed) errors.push_back(estimate(seed) / truth - 1);
  return errors;
}

inline std::vector<double> sum_errors(int seeds, const Method& method, const Signal& f,
                                      double alpha = 1) {
  return errors_of(seeds, f.sum(alpha), [&](std::int64_t seed) { return method.sum(f, seed); });
}

inline std::vector<double> distance_errors(int seeds, const Method& method, const Signal& f,
                                           const Signal& g) {
  return errors_of(seeds, distance(f, g),
                   [&](std::int64_t seed) { return method.distance(f, g, seed); });
}

// `place` is a position on a plot's x axis, or the name of a table's row.
template <class Place>
void report(std::string_view measure, const Place& place, const Method& method,
            const std::vector<double>& values) {
  std::cout << measure << '\t' << place << '\t' << method.name << '\t' << method.bytes;
  for (const double value : values) std::cout << '\t' << value;
  std::cout << '\n';
}

}  // namespace msketch::evaluation
