#pragma once

#include "core/sum/entries.hpp"
#include "core/sum/layout.hpp"

namespace msketch::sum {

// Names the keys whose bytes can be read from a scratch copy of the tables, and takes those names
// out of it. A name is accepted only if it hashes to the key's id.
void take_names(Entries& keys, const Identity& identity, const Layout& layout, Count* counters);

}  // namespace msketch::sum
