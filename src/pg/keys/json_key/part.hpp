#pragma once

#include <string>

#include "pg/keys/json_key/spelling.hpp"

struct ExprContext;
struct ExprState;

namespace msketch::pg {

// The way from one argument of msketch_key to its JSON, worked out once for a call site.
class KeyPart {
 public:
  // Refuses a type that has no spelling. What it keeps lies in `memory`.
  KeyPart(Oid type, MemoryContext memory);

  void append(std::string& json, Datum value, bool is_null) const;

 private:
  void cast_to_key_type(Oid type);

  Speller spell_ = nullptr;
  bool is_varlena_ = false;
  ExprState* cast_ = nullptr;  // null if the value is spelled as it is
  ExprContext* cast_input_ = nullptr;
};

// Refuses a varlena that no key could hold, before it is fetched or decompressed.
void check_part_size(Datum value);

}  // namespace msketch::pg
