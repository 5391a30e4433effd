// The text form of stored values: \x and two hex digits a byte, as for bytea.
#pragma once

#include <string_view>

#include "core/storage/wire.hpp"

namespace msketch::pg {

// A C string in the current memory context.
char* to_hex(std::string_view bytes);

Bytes from_hex(std::string_view text, const char* type_name);

}  // namespace msketch::pg
