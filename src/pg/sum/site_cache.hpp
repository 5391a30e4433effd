#pragma once

#include <array>
#include <new>
#include <optional>
#include <string_view>

#include "pg/sum/type.hpp"

namespace msketch::pg {

// What a call site made of its last sketches. Searching one for keys takes a millisecond, and a
// join asks the same sketch about every row.
template <class Prepared>
class SiteCache {
 public:
  // For argument 0 or 1. Valid until the site's next call.
  static const Prepared& argument(Call call, int index) {
    FmgrInfo& site = *call.fcinfo->flinfo;
    if (site.fn_extra == nullptr) {
      site.fn_extra = new (ContextHost(site.fn_mcxt).allocate(sizeof(SiteCache), MAXIMUM_ALIGNOF))
          SiteCache(site.fn_mcxt);
    }
    return static_cast<SiteCache*>(site.fn_extra)->prepare(call, index);
  }

 private:
  struct Slot {
    Bytes label;
    Prepared prepared;
  };

  explicit SiteCache(MemoryContext context) : host_(context) {}

  // A value in a TOAST table never changes, so its pointer stands for it and spares the fetch.
  // A pointer starts with the byte 1, which no sketch does.
  static std::string_view label_of(Call call, int index) {
    char* const pointer = DatumGetPointer(call.datum(index));
    if (VARATT_IS_EXTERNAL_ONDISK(pointer)) return {pointer, VARSIZE_EXTERNAL(pointer)};
    return call.stored(index);
  }

  const Prepared& prepare(Call call, int index) {
    std::optional<Slot>& slot = slots_.at(static_cast<std::size_t>(index));
    const std::string_view label = label_of(call, index);
    if (slot && view(slot->label) == label) return slot->prepared;
    slot.reset();
    return slot.emplace(Slot{Bytes(host_, label), Prepared(sum::decode(host_, call.stored(index)))})
        .prepared;
  }

  ContextHost host_;
  std::array<std::optional<Slot>, 2> slots_;
};

}  // namespace msketch::pg
