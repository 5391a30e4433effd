// The state behind a Python MaxSketch.
//
// It needs no lock. Its methods run under the GIL and never call into Python, so no other thread
// and no signal handler can see a change half made. Long work goes into a Batch, which belongs to
// one call, and reaches the sketch in a single step or not at all.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>

#include "core/max/build/builder.hpp"

namespace msketch::python {

// It never polls, as a signal handler could change the sketch under the core's feet. The package
// passes long columns in pieces instead, and the interpreter handles signals between them.
inline Host& heap() {
  class Heap : public Host {
    void* do_allocate(std::size_t bytes, std::size_t /*alignment*/) override {
      return ::operator new(bytes);
    }
    void do_deallocate(void* memory, std::size_t /*bytes*/, std::size_t /*alignment*/) override {
      ::operator delete(memory);
    }
  };
  // Never destroyed, because sketches can outlive the program's static objects.
  static auto* const host = new Heap;
  return *host;
}

// The rows of one call of update.
struct Batch {
  // NaN marks a missing value, which is passed on as 0.
  void add_numbers(KeyType type, std::span<const std::int64_t> keys,
                   std::span<const double> values) {
    constexpr std::size_t kBlockRows = 1024;
    std::array<double, kBlockRows> present;
    for (std::size_t start = 0; start < keys.size(); start += kBlockRows) {
      const std::size_t rows = std::min(kBlockRows, keys.size() - start);
      std::ranges::transform(values.subspan(start, rows), present.begin(), zero_if_missing);
      builder.add_numbers(type, keys.subspan(start, rows), std::span(present).first(rows));
    }
  }

  static constexpr auto zero_if_missing = [](double value) {
    return std::isnan(value) ? 0 : value;
  };

  // The builder may have started empty, and so not know the type of the sketch's keys.
  KeyType key_type() const {
    return sketch_key_type != KeyType::none ? sketch_key_type : builder.key_type();
  }

  max::Builder builder;
  KeyType sketch_key_type;
};

// Holds a finished sketch, a builder, or both. Each is made from the other when it is first needed.
class LiveSketch {
 public:
  // A reader keeps one while it makes Python objects, during which the sketch may change.
  using Snapshot = std::shared_ptr<const max::Sketch>;

  explicit LiveSketch(max::Sketch sketch) { replace(std::move(sketch)); }
  explicit LiveSketch(Snapshot sketch) : finished_(std::move(sketch)) {}

  Snapshot snapshot() {
    if (!finished_) finished_ = std::make_shared<const max::Sketch>(builder().finish(heap()));
    return finished_;
  }

  max::Header header() {
    return finished_ ? finished_->header() : max::Header{builder().params(), builder().key_type()};
  }

  // The builder refuses a bad row before it changes anything.
  void add(const Key& key, double value) {
    try {
      builder().add(key, value);
    } catch (const std::bad_alloc&) {
      builder_.reset();
      throw;
    }
    finished_.reset();
  }

  void merge(const max::Sketch& other) {
    max::Builder next(heap(), builder());
    next.merge(other);
    replace(std::move(next));
  }

  // A copy lets the batch dismiss most rows from the start. But a sketch without registers may be
  // exact, and a copy of that would bring back a key that was removed in the meantime.
  Batch start_batch() {
    const max::Builder& now = builder();
    return {now.has_registers() ? max::Builder(heap(), now) : max::Builder(heap(), now.params()),
            now.key_type()};
  }

  // The sketch may have gained rows since the batch began. Merging a row twice does no harm.
  void commit(Batch& batch) {
    batch.builder.merge(builder());
    replace(std::move(batch.builder));
  }

  void replace(max::Sketch sketch) {
    finished_ = std::make_shared<const max::Sketch>(std::move(sketch));
    builder_.reset();
  }

 private:
  void replace(max::Builder builder) {
    builder_.emplace(std::move(builder));
    finished_.reset();
  }

  max::Builder& builder() {
    if (builder_) return *builder_;
    if (!finished_) throw std::runtime_error("the sketch was lost when add ran out of memory");
    return builder_.emplace(max::Sketch(heap(), *finished_));
  }

  Snapshot finished_;
  std::optional<max::Builder> builder_;
};

}  // namespace msketch::python
