// JSON text in one spelling, which no setting changes. msketch_key's results end up in stored
// sketches, so the spelling is frozen: see docs/format.md.
#pragma once

#include <string>
#include <string_view>

namespace msketch::pg {

// The text is in the server's encoding, where no other character contains an ASCII byte.
void append_json_string(std::string& json, std::string_view text);

// Without an exponent. NaN and the infinities, which JSON lacks, become strings.
void append_json_number(std::string& json, double number);

}  // namespace msketch::pg
