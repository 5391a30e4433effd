// The parts of errors that depend on the language in which the user works.
//
// The core's own text names no function or type of any binding. Where an error is better for doing
// so, it takes that part from here. Each binding sets them all; only tests use the defaults.
#pragma once

namespace msketch {

struct Wording {
  // The names of types, and of a missing value.
  const char* no_key = "none";
  const char* integer_key = "integer";
  const char* text_key = "text";
  const char* uuid_key = "UUID";
  const char* address_key = "IP address";
  const char* date_key = "date";
  const char* bytes_key = "bytes";
  const char* real_number = "a double";
  const char* null = "null";

  // Hints, each of whole sentences.
  const char* invalid_text_hint = "";
  const char* long_key_hint = "";
  const char* later_format_hint = "";
  const char* negative_value_hint = "";
  const char* convert_hint = "";
  const char* mixed_formats_hint = "";
  const char* drop_sample_hint = "";
  const char* no_sample_hint = "";
};

const Wording& wording();

// Call it once, as the binding is loaded and before any thread uses the core.
void set_wording(const Wording& words);

}  // namespace msketch
