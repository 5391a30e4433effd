#pragma once

#include <string>
#include <vector>

#include "core/spectrum/builder.hpp"
#include "core/spectrum/codec.hpp"

namespace msketch::test {

using Values = std::vector<double>;

inline spectrum::Spectrum spectrum_of(Host& host, const Values& values) {
  spectrum::Builder builder(host);
  for (const double value : values) builder.add(value);
  return builder.finish(host);
}

inline std::string bytes_of(const spectrum::Spectrum& value) {
  return std::string(view(encode(value)));
}

// count / i for i = 1 to count, which has the tail index 1.
inline Values zipf_values(int count) {
  Values values;
  for (int i = 1; i <= count; ++i) values.push_back(static_cast<double>(count) / i);
  return values;
}

}  // namespace msketch::test
