#include "core/max/build/moving_merge.hpp"

#include <algorithm>
#include <utility>

#include "core/base/assert.hpp"
#include "core/base/error.hpp"
#include "core/max/codec/sketch_codec.hpp"

namespace msketch::max {
namespace {

// A frame of so few sketches is quicker to merge afresh.
constexpr std::size_t kFewSketches = 4;

}  // namespace

void MovingMerge::add(Host& scratch, std::string_view encoded) {
  const Sketch sketch = decode(scratch, encoded);
  const bool keeps =
      !lacks_suffixes_ && !unkept_merged_ && stack_host_.held() + encoded.size() <= stack_limit();
  std::optional<Builder>& merged = keeps ? newer_merged_ : unkept_merged_;
  if (!merged) merged.emplace(builder_host_, sketch.params);
  merged->merge(sketch);
  if (!keeps) return;
  newer_.emplace_back(stack_host_, encoded);
  largest_builder_ = std::max(largest_builder_, builder_host_.held());
}

// Leaves room for two builders, and an eighth of the limit for them to grow.
std::size_t MovingMerge::stack_limit() const {
  return memory_limit_ - std::min(memory_limit_, 2 * largest_builder_ + memory_limit_ / 8);
}

bool MovingMerge::remove_oldest(Host& scratch) {
  MSKETCH_ASSERT(!empty());
  if (!suffixes_.empty()) {
    suffixes_.pop_front();
    return !suffixes_.empty() || !lacks_suffixes_;
  }
  if (newer_.size() <= kFewSketches) return false;
  newer_.pop_front();
  newer_merged_.reset();
  try {
    make_suffixes(scratch);
  } catch (const Error& error) {
    // A suffix with many long keys can be too large to store, though no frame is.
    if (error.kind() != ErrorKind::limit_exceeded) throw;
    return false;
  }
  return !suffixes_.empty();
}

void MovingMerge::make_suffixes(Host& scratch) {
  std::optional<Builder> merged;
  std::size_t suffix_bytes = 0;
  for (; !newer_.empty(); newer_.pop_back()) {
    const Sketch sketch = decode(scratch, view(newer_.back()));
    if (!merged) merged.emplace(scratch, sketch.params);
    merged->merge(sketch);
    scratch.poll();
    // A suffix that the older ones would push out is not worth encoding.
    if (newer_.size() * suffix_bytes > stack_limit()) {
      suffixes_.clear();
      lacks_suffixes_ = true;
      continue;
    }
    suffixes_.emplace_front(stack_host_, view(encode(merged->finish(scratch))));
    suffix_bytes = suffixes_.front().size();
    while (stack_host_.held() > stack_limit() && !suffixes_.empty()) {
      suffixes_.pop_back();
      lacks_suffixes_ = true;
    }
  }
}

Bytes MovingMerge::finish(Host& scratch) const {
  MSKETCH_ASSERT(!empty());
  if (!newer_merged_ && !unkept_merged_) return {scratch, view(suffixes_.front())};
  if (suffixes_.empty() && !(newer_merged_ && unkept_merged_)) {
    return encode((newer_merged_ ? newer_merged_ : unkept_merged_)->finish(scratch));
  }
  Builder frame(suffixes_.empty() ? Sketch(scratch, newer_merged_->params())
                                  : decode(scratch, view(suffixes_.front())));
  if (newer_merged_) frame.merge(*newer_merged_);
  if (unkept_merged_) frame.merge(*unkept_merged_);
  return encode(std::move(frame).finish());
}

}  // namespace msketch::max
