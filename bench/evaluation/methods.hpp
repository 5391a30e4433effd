// maxsketch and the baselines behind one interface.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "bench/evaluation/signal.hpp"
#include "core/max/params.hpp"

namespace msketch::evaluation {

// Every method's state depends on the peaks alone, so its estimates are made from those.
struct Method {
  std::string name;
  std::size_t bytes;
  // Of peak^alpha.
  std::function<double(const Signal&, std::int64_t seed)> sum;
  // The same by the method's own insert, a row at a time, for as long as more() gives any.
  std::function<double(const std::function<Rows()>& more, std::int64_t seed)> sum_of_rows;
  // These two are empty for a method that has no such estimate.
  std::function<double(const Signal&, const Signal&, std::int64_t seed)> distance;
  std::function<std::vector<double>(const Signal&, Rows asked, std::int64_t seed)> points;
};

using Methods = std::vector<Method>;

// "default" with these parameters, and "compact" with four times the registers in coarse cells.
// Their bytes are the mean over seeds for this signal. `keys` names its keys, or is empty.
Methods maxsketches(const Signal& signal, const max::Params& params = {},
                    std::span<const std::string> keys = {});

// The paper's sketch: "plain" with one group, and "fast" with more.
Method max_stable(std::size_t bytes, std::size_t groups, double alpha = 1);

// Two of them need the range of the values in advance, and get that of the peaks of f and g. Those
// two are left out unless alpha is 1.
Methods baselines(const Signal& f, const Signal& g, std::size_t bytes, double alpha = 1);

}  // namespace msketch::evaluation
