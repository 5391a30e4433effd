#pragma once

#include "core/spectrum/builder.hpp"
#include "core/spectrum/codec.hpp"
#include "pg/stored/stored_type.hpp"

namespace msketch::pg {

struct MaxSpectrum {
  using Value = spectrum::Spectrum;
  using Builder = spectrum::Builder;

  static constexpr const char* kName = "maxspectrum";
  static constexpr auto decode = spectrum::decode;
};

}  // namespace msketch::pg
