// A moving frame against a fresh merge of the same sketches.
#include "core/max/build/moving_merge.hpp"

#include <gtest/gtest.h>

#include "support/heap_host.hpp"
#include "support/random.hpp"
#include "test/core/max/rows.hpp"
#include "test/support/errors.hpp"

namespace msketch::test {
namespace moving_merge_test {

using Inputs = std::vector<std::string>;

const max::Params kSmall = max::Params::make(1, 256, 8, 20, 0);
// Format 1, dense, and dense with a sample.
const std::array kFormats = {kSmall, max::Params::make(1, 256, 8, 0, 0),
                             max::Params::make(1, 1024, 8, 0, 0, 32)};

std::string random_sketch(Random& random, const max::Params& params, KeyType type, int rows) {
  HeapHost host;
  MaxRows all;
  while (rows-- > 0) {
    const auto index = static_cast<std::uint32_t>(random.below(5000));
    all.push_back({nth_key(type, index), std::ceil(random.pareto(1))});
  }
  return bytes_of(sketch_of(host, params, all));
}

// Moves a frame as the server does: old sketches leave, and then new ones enter.
class Window {
 public:
  Window(const Inputs& inputs, std::size_t limit) : inputs_(&inputs), limit_(limit) {
    moving_.emplace(state, limit);
  }

  std::string move(std::size_t first, std::size_t end) {
    while (first_ < std::min(first, end_) && moving_->remove_oldest(scratch_)) ++first_;
    if (first_ < first) {
      moving_.emplace(state, limit_);
      first_ = end_ = first;
    }
    for (; end_ < end; ++additions) moving_->add(scratch_, (*inputs_)[end_++]);
    return moving_->empty() ? "" : std::string(view(moving_->finish(scratch_)));
  }

  std::string fresh(std::size_t first, std::size_t end) {
    if (first == end) return "";
    max::Builder builder(max::decode(scratch_, (*inputs_)[first]));
    while (++first < end) builder.merge(max::decode(scratch_, (*inputs_)[first]));
    return bytes_of(builder.finish(scratch_));
  }

  HeapHost state;
  std::size_t additions = 0;

 private:
  const Inputs* inputs_;
  std::size_t limit_;
  HeapHost scratch_;
  std::optional<max::MovingMerge> moving_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
};

TEST(MaxMoving, RandomFramesGiveTheBytesOfAFreshMergeInAnyMemory) {
  Random random(1);
  for (const KeyType type : kKeyTypes) {
    const max::Params params = kFormats.at(static_cast<std::size_t>(type) % kFormats.size());
    Inputs inputs;
    while (inputs.size() < 400) {
      inputs.push_back(random_sketch(random, params, type, random.pick({0, 1, 3, 3, 60, 200})));
    }
    for (const std::size_t limit : {0, 25000, 35000, 50000, 80000, 10000000}) {
      Window window(inputs, limit);
      std::size_t length = 0;
      for (std::size_t first = 0, end = 0; end < inputs.size();) {
        if (random.below(20) == 0) length = random.below(1 + (150 >> random.below(4)));
        end = std::min(end + random.below(4), inputs.size());
        first = std::max(first, end - std::min(end, length));
        ASSERT_TRUE(window.move(first, end) == window.fresh(first, end))
            << "frame " << first << " to " << end << " in " << limit << " bytes";
      }
    }
  }
}

TEST(MaxMoving, KeyTypesAndParametersNeedToAgreeOnlyWithinAFrame) {
  Random random(2);
  Inputs inputs;
  for (const auto& [type, rows] :
       {std::pair(KeyType::text, 100), {KeyType::text, 0}, {KeyType::date, 100}}) {
    for (int i = 0; i < 10; ++i) inputs.push_back(random_sketch(random, kSmall, type, rows));
  }
  inputs.push_back(random_sketch(random, {}, KeyType::date, 1));

  Window fits(inputs, 10000000);
  for (std::size_t i = 0; i + 11 <= 30; ++i)
    EXPECT_TRUE(fits.move(i, i + 11) == fits.fresh(i, i + 11));
  EXPECT_TRUE(error_of([&] { fits.move(20, 31); }));

  Window spans(inputs, 10000000);
  for (std::size_t i = 0; i < 9; ++i) spans.move(i, i + 12);
  EXPECT_TRUE(error_of([&] { spans.move(9, 21); }));
}

// Sketches of one row are far smaller than their suffixes, and full ones are as large.
TEST(MaxMoving, WorkRisesGentlyWhenTheFrameDoesNotFit) {
  constexpr std::size_t kFrame = 600;
  Random random(3);
  for (const int rows : {1, 100}) {
    Inputs inputs;
    while (inputs.size() < 3 * kFrame) {
      inputs.push_back(random_sketch(random, kSmall, KeyType::bigint, rows));
    }
    const std::size_t needed = kFrame * 1600;
    for (const std::size_t share : {1, 2, 8}) {
      Window window(inputs, needed / share);
      for (std::size_t first = 0; first < 2 * kFrame; ++first) window.move(first, first + kFrame);
      EXPECT_LE(window.state.most_held(), needed / share) << rows << " rows, 1/" << share;
      EXPECT_LE(window.additions, (share == 1 ? 1 : 2 * share) * inputs.size())
          << rows << " rows, 1/" << share;
    }
  }
}

}  // namespace moving_merge_test
}  // namespace msketch::test
