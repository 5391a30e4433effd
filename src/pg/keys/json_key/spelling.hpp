// How msketch_key spells a value of each type that it knows. Frozen: see docs/format.md.
#pragma once

#include <string>

#include "pg/server/server.hpp"

namespace msketch::pg {

// Appends a value that is not NULL.
using Speller = void (*)(std::string& json, Datum value);

// Null for any other type, even a domain over a known one.
Speller speller_of(Oid type);

}  // namespace msketch::pg
