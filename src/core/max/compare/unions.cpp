#include "core/max/compare/unions.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <numeric>
#include <utility>

#include "core/base/sort.hpp"
#include "core/max/registers/dense_cells.hpp"
#include "core/max/registers/kernels.hpp"

namespace msketch::max {
namespace {

// Float registers have no ceiling, so they get about the one that dense registers would have: the
// power of two after the position that five eighths of them lie below.
int dense_ceiling_of(const Registers& registers) {
  if (registers.grid().dense()) return registers.ceiling();
  Buffer<Cell> cells(registers.host(), registers.cells());
  const std::size_t rank = cells.size() / 8 * 5;
  select_nth(registers.host(), std::span(cells), rank, std::less<>());
  return narrow<DenseCell>(cells[rank]) + 1;
}

// Calls work with the registers' cells, in the type that holds them.
template <class Work>
auto with_held_cells(const Registers& registers, Work work) {
  return registers.grid().dense() ? work(registers.cells<DenseCell>()) : work(registers.cells());
}

int least_octave(const Registers& registers) {
  return with_held_cells(registers, [](auto cells) {
    auto least = cells[0];
    for (const auto cell : cells) least = std::min(least, cell);
    return narrow<DenseCell>(widen(least));
  });
}

// With no more sides than this, making their dense unions in vector code is quicker than the table.
constexpr std::size_t kFewSides = 5;

constexpr std::size_t kBatch = 512;

// For each register of a batch, the set of sides that have a point before an edge. The sets are
// kept as bytes, eight sides to each, so that finding them takes the fewest vectors.
class EarlySets {
 public:
  void find(const ClippedSides& sides, std::size_t first, std::size_t count, int edge) {
    bytes_ = {};
    for (std::size_t side = sides.size(); side-- > 0;) {
      const int own_edge = std::max(edge + sides[side].scale() - sides.united().scale(), 0);
      with_held_cells(sides[side], [&]<class Held>(std::span<const Held> cells) {
        const Held limit = narrow<Held>(own_edge * kOctave);
        const std::span<std::uint8_t> sets = std::span(bytes_[side / 8]).first(count);
        std::transform(sets.begin(), sets.end(), &cells[first], sets.begin(),
                       [limit](std::uint8_t set, Held cell) { return 2 * set + (cell < limit); });
      });
    }
  }

  Unions::Set operator[](std::size_t i) const { return bytes_[0][i] | bytes_[1][i] << 8; }

 private:
  std::array<std::array<std::uint8_t, kBatch>, Unions::kMostSides / 8> bytes_;
};

// Adds to the row of each set the rows of all its subsets, one side at a time.
template <class Number>
void sum_over_subsets(Buffer<Number>& table, std::size_t columns) {
  for (std::size_t stride = columns; stride < table.size(); stride *= 2) {
    for (Number* without = table.begin(); without != table.end(); without += 2 * stride) {
      Number* const with = without + stride;
      std::transform(without, with, with, with, std::plus<>());
    }
    table.host().poll();
  }
}

}  // namespace

int Unions::last_edge(std::size_t half) const {
  return first_cell_from(ceiling_, half, sides_.united().scale());
}

// Calls visit(register, edge, set) with the sides that have a point before the edge, going down
// each register's edges until there is none. When that happens follows no pattern, so the registers
// of a batch go down together, and those that are done drop out without a branch.
template <class Visit>
void Unions::each_early_set(Visit visit) const {
  const std::size_t batch = std::min(kBatch, grid_.k() / 2);
  EarlySets early_sets;
  std::array<std::uint16_t, kBatch> left;
  Pacer pacer(counts_.host());
  for (std::size_t first = 0; first < grid_.k(); first += batch) {
    std::iota(left.begin(), left.begin() + batch, 0);
    std::size_t count = batch;
    for (int edge = last_edge(2 * first / grid_.k()); count > 0; edge -= 2) {
      early_sets.find(sides_, first, batch, edge);
      pacer.tick(batch);
      for (const std::uint16_t row : std::span(left).first(std::exchange(count, 0))) {
        const Set early = early_sets[row];
        visit(first + row, edge, early);
        left[count] = row;
        count += static_cast<std::size_t>(early != 0);
      }
    }
  }
}

Unions::Unions(ClippedSides sides)
    : sides_(std::move(sides)),
      grid_(sides_.united().grid()),
      ceiling_(dense_ceiling_of(sides_.united())),
      first_edge_(std::min(least_octave(sides_.united()), ceiling_) - 1),
      counts_(sides_.united().host()) {
  MSKETCH_ASSERT(sides_.size() <= kMostSides);
  if (grid_.dense() && sides_.size() <= kFewSides) return;
  grid_.resolution = 0;
  counts_.resize(columns() << sides_.size());
  std::fill(counts_.begin(), counts_.end(), 0);
  // The compiler would reload the members after each store to a count.
  each_early_set(
      [counts = counts_.data(), width = columns(), first = first_edge_](
          std::size_t, int edge, Set early) { ++counts[early * width + (edge - first)]; });
  sum_over_subsets(counts_, columns());
}

CellCounts Unions::count_made(Set set) const {
  Host& host = counts_.host();
  const int scale = sides_.united().scale();
  constexpr int kLast = kOctaves - 1;
  Buffer<DenseCell> cells(host, grid_.k());
  std::ranges::fill(cells, kLast);
  for (; set != 0; set &= set - 1) {
    const Registers& side = sides_[std::countr_zero(set)];
    const auto added = static_cast<DenseCell>(std::min(scale - side.scale(), kLast));
    kernels(host).lower_dense_to(cells, side.cells<DenseCell>(), added);
  }
  return count_cells(host, cells, scale, ceiling_);
}

CellCounts Unions::count_from_table(Set set) const {
  const auto before = [&](int edge) {
    return edge < ceiling_ + 2 ? counts_[place(all(), edge)] - counts_[place(all() ^ set, edge)]
                               : static_cast<std::uint32_t>(grid_.k() / 2);
  };
  CellCounts cells{};
  for (int edge = first_edge_; edge < ceiling_ + 2; ++edge) {
    cells[edge] = before(edge + 2) - before(edge);
  }
  return cells;
}

Likelihood Unions::fit(Set set) const {
  return fit_counts(grid_, counts_.empty() ? count_made(set) : count_from_table(set), ceiling_);
}

// A register starts with the influence of its last cell. At each edge before which it has a point,
// the unions that hold that point step down a cell. Those are all the unions, less those that lie
// wholly among the other sides.
Buffer<double> Unions::influences(std::span<const Term> terms) const {
  Host& host = counts_.host();
  Buffer<double> steps(host, columns() << sides_.size());
  std::fill(steps.begin(), steps.end(), 0);
  std::array<double, 2> of_last_cell{};
  Pacer pacer(host);
  for (const auto& [set, times, fit] : terms) {
    const CellInfluences of_cell =
        cell_influences(grid_, fit, times * fit.weight, first_edge_, ceiling_);
    for (int edge = first_edge_ + 2; edge < ceiling_ + 2; ++edge) {
      steps[place(set, edge)] += of_cell[edge - 2] - of_cell[edge];
    }
    for (const std::size_t half : {0, 1}) {
      of_last_cell[half] += of_cell[last_edge(half)];
    }
    pacer.tick(kOctaves);
  }
  sum_over_subsets(steps, columns());

  Buffer<double> result(host, grid_.k());
  for (const std::size_t half : {0, 1}) {
    std::ranges::fill(half_of(std::span(result), half), of_last_cell[half]);
  }
  each_early_set([&](std::size_t index, int edge, Set early) {
    result[index] += steps[place(all(), edge)] - steps[place(all() ^ early, edge)];
  });
  return result;
}

}  // namespace msketch::max
