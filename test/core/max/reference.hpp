#pragma once

#include <string>

#include "test/core/max/rows.hpp"

namespace msketch::test {

// A second, slow implementation of docs/format.md. It shares no logic with the core.
std::string reference_bytes(const max::Params& params, const MaxRows& rows);

}  // namespace msketch::test
