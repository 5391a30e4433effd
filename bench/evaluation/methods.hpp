// maxsketch and the baselines behind one interface.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "bench/evaluation/signal.hpp"
#include "core/max/sketch.hpp"

namespace msketch::evaluation {

// Every method's state depends on the peaks alone, so its estimates are made from those.
struct Method {
  std::string name;
  std::size_t bytes;
  std::function<double(const Signal&, std::int64_t seed)> sum;
  // The same by the method's own insert, a row at a time, for as long as more() gives any.
  std::function<double(const std::function<Rows()>& more, std::int64_t seed)> sum_of_rows;
  // These two are empty for a method that has no such estimate.
  std::function<double(const Signal&, const Signal&, std::int64_t seed)> distance;
  std::function<std::vector<double>(const Signal&, Rows asked, std::int64_t seed)> points;
};

using Methods = std::vector<Method>;

// The text of a signal's keys. If there is none, they are addresses.
using KeyNames = std::span<const std::string>;

// What maxsketch_params() gives.
inline constexpr max::Params kDense = {.top = 64, .log_k = 14, .resolution = 0};

max::Sketch sketch_of(const Signal& signal, max::Params params, std::int64_t seed, KeyNames keys);

// Three settings of about one size: "dense", and format 1 as "format1" and "compact". Each has
// 2^doublings times its usual k and top. Their bytes are the mean over seeds for this signal.
Methods maxsketches(const Signal& signal, KeyNames keys = {}, int doublings = 0);

// The paper's sketch: "plain" with one group, and "fast" with more.
Method max_stable(std::size_t bytes, std::size_t groups);

// Two of them need the range of the values in advance, and get that of the peaks of f and g.
Methods baselines(const Signal& f, const Signal& g, std::size_t bytes);

// The settings, and then the baselines with the bytes of the first.
Methods with_baselines(Methods settings, const Signal& f, const Signal& g);

}  // namespace msketch::evaluation
