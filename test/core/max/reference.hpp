#pragma once

#include <string>

#include "test/core/max/rows.hpp"

namespace msketch::test {

// A second, slow implementation of docs/format.md. It shares no logic with the core.
std::string reference_bytes(const max::Params& params, const MaxRows& rows);

// The signature as the characters 0 and 1. It comes from the rows alone, and never from a sketch.
std::string reference_signature(double alpha, std::int64_t seed, const MaxRows& rows,
                                std::size_t bits);

}  // namespace msketch::test
