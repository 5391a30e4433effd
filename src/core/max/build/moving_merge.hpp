#pragma once

#include <cstddef>
#include <list>
#include <memory_resource>
#include <optional>
#include <string_view>

#include "core/base/metered_host.hpp"
#include "core/max/build/builder.hpp"

namespace msketch::max {

// Merges a window frame: sketches enter at one end and leave, oldest first, at the other.
//
// A maximum cannot be undone, so the frame is kept as two stacks. For each of its older sketches
// there is a suffix: the merge of that sketch with all after it in the older part. The oldest
// leaves by dropping its suffix. The newer sketches are kept as they came, beside their merge, and
// the frame is that merge with the first suffix. When the suffixes run out, the newer sketches are
// turned into suffixes, newest first. So each sketch is merged twice, whatever the frame's length.
//
// Both stacks hold encoded sketches, which are small. If they outgrow the memory limit, only the
// oldest are kept, and when those have left the caller must merge the frame afresh. With room for m
// of a frame's n sketches, that adds about n / m merges a row.
class MovingMerge {
 public:
  MovingMerge(Host& host, std::size_t memory_limit)
      : stack_host_(host), builder_host_(host), memory_limit_(memory_limit) {}
  MovingMerge(const MovingMerge&) = delete;
  MovingMerge& operator=(const MovingMerge&) = delete;
  ~MovingMerge() = default;

  bool empty() const { return suffixes_.empty() && !newer_merged_ && !unkept_merged_; }

  // `scratch` gives the memory that is needed only during a call.
  void add(Host& scratch, std::string_view encoded);

  // If it returns false, the object is of no more use, and a new one must merge what is left.
  [[nodiscard]] bool remove_oldest(Host& scratch);

  // The encoded merge of a frame that is not empty.
  Bytes finish(Host& scratch) const;

 private:
  using Stack = std::pmr::list<Bytes>;  // oldest first

  void make_suffixes(Host& scratch);
  std::size_t stack_limit() const;

  MeteredHost stack_host_;
  MeteredHost builder_host_;
  std::size_t largest_builder_ = 0;
  std::size_t memory_limit_;

  // The frame's three parts, from oldest to newest.
  Stack suffixes_{&stack_host_};
  Stack newer_{&stack_host_};
  std::optional<Builder> newer_merged_;
  std::optional<Builder> unkept_merged_;  // of the sketches for which there was no room

  bool lacks_suffixes_ = false;  // those of the older part's newest sketches did not fit
};

}  // namespace msketch::max
