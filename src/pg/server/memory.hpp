#pragma once

#include <cstddef>

#include "core/base/host.hpp"
#include "pg/server/server.hpp"

namespace msketch::pg {

// Gives the core a memory context's memory, and the server's interrupts.
class ContextHost : public Host {
 public:
  // Without a context, each allocation comes from the one that is then current.
  explicit ContextHost(MemoryContext context = nullptr) : context_(context) {}

  void poll() override;

 private:
  void* do_allocate(std::size_t bytes, std::size_t alignment) override;
  void do_deallocate(void* memory, std::size_t bytes, std::size_t alignment) override;

  MemoryContext context_;
};

// A child context for memory that is held to a limit. It wastes little, and frees large blocks at
// once.
MemoryContext frugal_context(MemoryContext parent);

// work_mem times hash_mem_multiplier.
std::size_t memory_limit();

// Makes a context the current one for as long as it lives.
class ContextScope {
 public:
  explicit ContextScope(MemoryContext context) : outer_(MemoryContextSwitchTo(context)) {}
  ContextScope(const ContextScope&) = delete;
  ContextScope& operator=(const ContextScope&) = delete;
  ~ContextScope() { MemoryContextSwitchTo(outer_); }

 private:
  MemoryContext outer_;
};

// For memory that need not outlive the SQL function's call.
Host& call_host();

}  // namespace msketch::pg
