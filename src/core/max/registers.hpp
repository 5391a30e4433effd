#pragma once

#include <cstddef>
#include <span>

#include "core/buffer.hpp"
#include "core/max/cells.hpp"
#include "core/max/entries.hpp"
#include "core/max/params.hpp"

namespace msketch::max {

// The k registers of a signal whose values are clipped at `clip`. With a clip of 0 there are none.
class Registers {
 public:
  explicit Registers(Host& host) : cells_(host) {}
  Registers(Host& host, const Registers& other)
      : cells_(host, other.cells_),
        clip_(other.clip_),
        scale_(other.scale_),
        worst_(other.worst_) {}
  Registers(const Params& params, double clip, Buffer<Cell> cells, Cell worst);

  double clip() const { return clip_; }
  // Cells count weight in units of 2^scale.
  int scale() const { return scale_; }
  std::span<const Cell> cells() const { return cells_; }
  // The largest cell: no point at or beyond it can change anything.
  Cell worst() const { return worst_; }

  // Does nothing if the clip is already as high. Keys that the old clip cut must be inserted again.
  void raise_clip(const Params& params, double clip);

  // Adds the points of every entry, at its value or the clip, whichever is less.
  void insert(const Params& params, const Entries& entries);

  // Takes the least of each pair of registers, under the higher of the two clips.
  void absorb(const Params& params, const Registers& other);

  // The same registers under parameters whose k and resolution are no higher.
  Registers reduced(const Params& params) const;

 private:
  Buffer<Cell> cells_;
  double clip_ = 0;
  int scale_ = 0;
  Cell worst_ = 0;
};

}  // namespace msketch::max
