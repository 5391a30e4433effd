#include "pg/server/memory.hpp"

#include <new>

#include "pg/server/guard.hpp"

extern "C" {
#include "utils/memutils.h"
}

namespace msketch::pg {

void ContextHost::poll() {
  if (INTERRUPTS_PENDING_CONDITION()) call_server([] { CHECK_FOR_INTERRUPTS(); });
}

void* ContextHost::do_allocate(std::size_t bytes, std::size_t alignment) {
  // An invalid size would longjmp in spite of MCXT_ALLOC_NO_OOM.
  if (!AllocHugeSizeIsValid(bytes) || alignment > MAXIMUM_ALIGNOF) throw std::bad_alloc();
  void* memory = MemoryContextAllocExtended(context_ != nullptr ? context_ : CurrentMemoryContext,
                                            bytes, MCXT_ALLOC_HUGE | MCXT_ALLOC_NO_OOM);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void ContextHost::do_deallocate(void* memory, std::size_t /*bytes*/, std::size_t /*alignment*/) {
  pfree(memory);
}

MemoryContext frugal_context(MemoryContext parent) {
  return call_server(
      [&] { return AllocSetContextCreate(parent, "msketch", ALLOCSET_SMALL_SIZES); });
}

std::size_t memory_limit() { return get_hash_memory_limit(); }

Host& call_host() {
  static ContextHost host;
  return host;
}

}  // namespace msketch::pg
