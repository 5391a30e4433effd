// A moving frame against a fresh builder of the same inputs.
#include <gtest/gtest.h>

#include <optional>

#include "core/sum/moving_builder.hpp"
#include "support/heap_host.hpp"
#include "support/random.hpp"
#include "test/core/sum/rows.hpp"

namespace msketch::test {
namespace moving_test {

// So few blocks of names that tables can hardly ever become a list again.
const sum::Params kSmall = sum::Params::make(16, 16, 0, 0);

void enter(auto& builder, const SumRow& row) { builder.add(row.key.view(), row.value); }
void enter(auto& builder, const sum::Sketch& sketch) { builder.merge(sketch); }

bool leave(sum::MovingBuilder& builder, const SumRow& row) {
  return builder.remove(row.key.view(), row.value);
}
bool leave(sum::MovingBuilder& builder, const sum::Sketch& sketch) {
  return builder.remove(sketch);
}

// Moves a frame as the server does: old inputs leave, and then new ones enter.
template <class Input>
class Window {
 public:
  Window(Host& host, const std::vector<Input>& inputs) : host_(&host), inputs_(&inputs) {
    moving_.emplace(host, kSmall);
  }

  void move_and_check(std::size_t first, std::size_t end) {
    while (first_ < std::min(first, end_) && leave(*moving_, (*inputs_)[first_])) ++first_;
    if (first_ < first) {
      moving_.emplace(*host_, kSmall);
      first_ = end_ = first;
      ++restarts;
    }
    while (end_ < end) enter(*moving_, (*inputs_)[end_++]);

    sum::Builder builder(*host_, kSmall);
    for (std::size_t i = first; i < end; ++i) enter(builder, (*inputs_)[i]);
    const sum::Sketch fresh = builder.finish(*host_);
    const sum::Sketch moved = moving_->finish(*host_);
    ++(fresh.is_list() ? lists : tables);
    const bool only_moved_is_list = moved.is_list() && !fresh.is_list();
    ASSERT_TRUE(only_moved_is_list ? std::is_eq(sum::compare(moved, fresh))
                                   : bytes_of(moved) == bytes_of(fresh))
        << "frame " << first << " to " << end;
  }

  // The frame's length wanders between nothing and `longest`.
  void wander(Random& random, std::size_t stride, std::size_t longest) {
    std::size_t length = 0;
    while (end_ < inputs_->size() && !testing::Test::HasFailure()) {
      if (random.below(8) == 0) length = random.below(1 + (longest >> random.below(5)));
      const std::size_t end = std::min(end_ + random.below(stride + 1), inputs_->size());
      move_and_check(std::max(first_, end - std::min(end, length)), end);
    }
  }

  int lists = 0;
  int tables = 0;
  int restarts = 0;

 private:
  Host* host_;
  const std::vector<Input>* inputs_;
  std::optional<sum::MovingBuilder> moving_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
};

// Spells of a few keys, and bursts of new keys that may be deleted again at once.
SumRows bursty_rows(Random& random, KeyType type, std::size_t count) {
  SumRows rows;
  while (rows.size() < count) {
    const auto keys = random.pick<std::uint32_t>({10, 32, 33, 200, 500, 700, 3000});
    const auto first = static_cast<std::uint32_t>(100 + rows.size());
    const SumRows burst = sum_rows(type, first, keys, [](auto i) { return 1 + i % 3; });
    rows.insert(rows.end(), burst.begin(), burst.end());
    if (random.below(2) == 0) {
      for (const SumRow& row : burst) rows.push_back({row.key, -row.value});
    }
    for (std::size_t i = random.below(2000); i > 0; --i) {
      const auto index = static_cast<std::uint32_t>(random.below(30));
      rows.push_back({nth_key(type, index), random.pick({-1, 0, 1, 2})});
    }
  }
  return rows;
}

TEST(SumMoving, RandomFramesOfRows) {
  Random random(1);
  HeapHost host;
  for (const KeyType type : kKeyTypes) {
    const SumRows rows = bursty_rows(random, type, 60000);
    Window window(host, rows);
    window.wander(random, 300, 8000);
    EXPECT_GT(window.lists, 20);
    EXPECT_GT(window.tables, 20);
  }
}

TEST(SumMoving, RandomFramesOfSketches) {
  Random random(2);
  HeapHost host;
  for (const KeyType type : kKeyTypes) {
    const SumRows rows = bursty_rows(random, type, 60000);
    std::vector<sum::Sketch> sketches;
    for (std::span<const SumRow> rest = rows; rest.size() > 100;) {
      const std::size_t count = random.below(300) == 0 ? 100 : random.pick({0, 20, 32, 32});
      sketches.push_back(sketch_of(host, kSmall, rest.first(count)));
      rest = rest.subspan(count);
    }
    Window window(host, sketches);
    window.wander(random, 12, 400);
    EXPECT_GT(window.lists, 20);
    EXPECT_GT(window.tables, 20);
  }
}

// The frame is in tables when its last rows leave, and only the rows that then enter cancel it.
TEST(SumMoving, AFrameThatCancelsIsAListWhateverCameBefore) {
  HeapHost host;
  SumRows rows = sum_rows(KeyType::uuid, 0, 5400, [](auto) { return 1; });
  for (std::uint32_t i = 5000; i < 5370; ++i) rows.push_back({rows[i].key, -1});
  Window window(host, rows);
  window.move_and_check(0, 5400);
  window.move_and_check(5000, rows.size());
  EXPECT_EQ(window.lists, 1);
}

TEST(SumMoving, AKeyTypeLeavesWithItsLastSketch) {
  HeapHost host;
  std::vector<sum::Sketch> sketches;
  for (const KeyType type : kKeyTypes) {
    for (const std::uint32_t keys : {3, 100, 0}) {
      sketches.push_back(sketch_of(host, kSmall, sum_rows(type, 0, keys, [](auto) { return 1; })));
    }
  }
  Window window(host, sketches);
  for (std::size_t i = 0; i + 2 <= sketches.size(); ++i) window.move_and_check(i, i + 2);
}

TEST(SumMoving, ASumThatNoFrameHasMayOverflow) {
  HeapHost host;
  SumRows rows;
  for (const int sign : {-1, 1, 1, -1}) rows.push_back({number_key(1), sign * sum::kMostCount});
  Window window(host, rows);
  window.move_and_check(0, 3);
  window.move_and_check(2, 4);
}

TEST(SumMoving, ASteadyFrameIsNeverGatheredAfreshAndItsMemoryIsBounded) {
  const SumRows rows = sum_rows(KeyType::bigint, 0, 60000, [](auto) { return 1; });
  for (const std::size_t length : {30, 500, 520, 1530, 1540, 2050, 20000}) {
    HeapHost host;
    Window window(host, rows);
    for (std::size_t first = 0; first < 2 * length; first += length / 5 + 1) {
      window.move_and_check(first, first + length);
    }
    EXPECT_EQ(window.restarts, 0) << length;
    EXPECT_LT(host.most_held(), 400000U) << length;
  }
}

}  // namespace moving_test
}  // namespace msketch::test
