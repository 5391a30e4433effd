#include "pg/stored/argument_cache.hpp"

#include <cstring>
#include <stdexcept>

#include "core/keys/hash.hpp"

extern "C" {
#include "nodes/primnodes.h"
}

namespace msketch::pg {
namespace {

// A label is a whole datum with its header, or else starts like a TOAST pointer of a kind that the
// server does not have.
constexpr char kExternal = 1;
constexpr char kConstant = 'c';
constexpr char kDigest = 'd';

// The server also calls parameters stable, but PL/pgSQL changes them under the same call site.
bool is_constant(Call call, int index) {
  const Node* const expression = call.fcinfo->flinfo->fn_expr;
  if (expression == nullptr) return false;
  const List* arguments = nullptr;
  if (IsA(expression, FuncExpr)) arguments = reinterpret_cast<const FuncExpr*>(expression)->args;
  if (IsA(expression, OpExpr)) arguments = reinterpret_cast<const OpExpr*>(expression)->args;
  if (index >= list_length(arguments)) return false;
  const void* const argument = list_nth(arguments, index);
  return IsA(argument, Const) &&
         static_cast<const Const*>(argument)->constvalue == call.datum(index);
}

// With a secret seed, nobody can make two values that have the same digest.
std::uint64_t digest_seed() {
  static const std::uint64_t seed = [] {
    std::uint64_t random = 0;
    if (!pg_strong_random(&random, sizeof random)) throw std::runtime_error("no random numbers");
    return random;
  }();
  return seed;
}

}  // namespace

Label::Label(Call call, int index) {
  const Datum datum = call.datum(index);
  if (is_constant(call, index)) {
    set(kConstant, &datum, sizeof datum);
    return;
  }
  // A value in a TOAST table never changes, so its pointer stands for it. Other kinds of pointer
  // lead to memory, which does.
  char* pointer = pointer_to<char>(datum);
  if (VARATT_IS_EXTERNAL(pointer) && !VARATT_IS_EXTERNAL_ONDISK(pointer)) {
    pointer = call_server([&] { return reinterpret_cast<char*>(PG_DETOAST_DATUM_PACKED(datum)); });
  }
  bytes_ = {pointer, VARSIZE_ANY(pointer)};
}

void Label::shorten() {
  if (bytes_.size() <= 2 * space_.size()) return;
  const XXH128_hash_t digest = XXH3_128bits_withSeed(bytes_.data(), bytes_.size(), digest_seed());
  set(kDigest, &digest, sizeof digest);
}

void Label::set(char kind, const void* data, std::size_t size) {
  space_[0] = kExternal;
  space_[1] = kind;
  std::memcpy(&space_[2], data, size);
  bytes_ = {space_.data(), 2 + size};
}

}  // namespace msketch::pg
