// The core's inner loops, without a server. The argument "avx2" is 0 for the portable path, and
// "dense" is 0 for format 1.
#include <benchmark/benchmark.h>

#include <vector>

#include "core/max/build/builder.hpp"
#include "core/max/codec/sketch_codec.hpp"
#include "support/heap_host.hpp"
#include "support/random.hpp"

namespace msketch::max {
namespace {

std::vector<Entry> random_rows(std::size_t count, std::uint64_t seed = 1) {
  Random random(seed);
  std::vector<Entry> rows(count);
  for (Entry& row : rows) row = {static_cast<std::int64_t>(random.word()), random.lognormal(1)};
  return rows;
}

void add_rows(Builder& builder, std::span<const Entry> rows) {
  for (const Entry& row : rows) builder.add(Key::of_number(KeyType::bigint, row.key), row.value);
}

// Those of maxsketch_empty() or maxsketch_params().
Params params_of(const benchmark::State& state) {
  return state.range(1) == 0 ? Params() : Params::make(1, 16384, 64, 0, 0);
}

Sketch sketch_of(Host& host, const Params& params, std::span<const Entry> rows) {
  Builder builder(host, params);
  add_rows(builder, rows);
  return builder.finish(host);
}

CodePath path_of(benchmark::State& state) {
  if (state.range(0) == 0) return CodePath::portable;
  if (fastest_code_path() != CodePath::avx2) state.SkipWithError("this CPU lacks AVX2");
  return fastest_code_path();
}

void count(benchmark::State& state, const char* name, std::size_t each_iteration) {
  using benchmark::Counter;
  state.counters[name] = Counter(static_cast<double>(each_iteration),
                                 Counter::kIsIterationInvariantRate | Counter::kInvert);
}

// Rows offered to a sketch that already stands for a far heavier signal.
void rejection(benchmark::State& state) {
  HeapHost host(path_of(state));
  Builder builder(sketch_of(host, params_of(state), random_rows(1 << 22)));
  const std::vector<Entry> rows = random_rows(1 << 12, 2);
  for ([[maybe_unused]] auto iteration : state) add_rows(builder, rows);
  count(state, "per_row", rows.size());
}

// The same rows, as two arrays.
void array_rejection(benchmark::State& state) {
  HeapHost host(path_of(state));
  Builder builder(sketch_of(host, params_of(state), random_rows(1 << 22)));
  std::vector<std::int64_t> keys;
  std::vector<double> values;
  for (const Entry& row : random_rows(1 << 12, 2)) {
    keys.push_back(row.key);
    values.push_back(row.value);
  }
  for ([[maybe_unused]] auto iteration : state) builder.add_numbers(KeyType::bigint, keys, values);
  count(state, "per_row", keys.size());
}

// Fresh registers filled from the fewest keys that need them. Many sets of keys, because their luck
// differs.
void batch_fill(benchmark::State& state) {
  constexpr std::size_t kSets = 256;
  HeapHost host(path_of(state));
  const Params params = params_of(state);
  std::vector<Entries> sets;
  for (std::size_t set = 0; set < kSets; ++set) {
    Entries& entries = sets.emplace_back(host);
    entries.set_type(KeyType::bigint);
    for (const Entry& row : random_rows(params.exact_limit() + 1, set)) {
      entries.append(Key::of_number(KeyType::bigint, row.key), row.value);
    }
  }
  for ([[maybe_unused]] auto iteration : state) {
    for (const Entries& entries : sets) {
      Registers registers(host);
      registers.raise_threshold(params, 1);
      registers.insert(params, entries);
    }
  }
  count(state, "per_fill", kSets);
}

// From rows to stored bytes.
void build_groups(benchmark::State& state) {
  HeapHost host(path_of(state));
  const std::vector<Entry> rows = random_rows(1000000);
  const auto size = static_cast<std::size_t>(state.range(2));
  for ([[maybe_unused]] auto iteration : state) {
    for (std::span<const Entry> rest = rows; rest.size() >= size; rest = rest.subspan(size)) {
      benchmark::DoNotOptimize(encode(sketch_of(host, params_of(state), rest.first(size))));
    }
  }
  count(state, "per_row", rows.size() / size * size);
}

// Calls work(host, sketches, their bytes) with 250 sketches of 20,000 rows.
template <class Work>
void on_stored(benchmark::State& state, Work work) {
  HeapHost host(path_of(state));
  std::vector<Sketch> sketches;
  std::vector<Bytes> stored;
  stored.reserve(250);
  for (std::uint64_t seed = 0; seed < 250; ++seed) {
    sketches.push_back(sketch_of(host, params_of(state), random_rows(20000, seed)));
    stored.push_back(encode(sketches.back()));
  }
  for ([[maybe_unused]] auto iteration : state) work(host, sketches, stored);
  count(state, "per_sketch", sketches.size());
}

void pack(benchmark::State& state) {
  on_stored(state, [](Host&, const auto& sketches, const auto&) {
    for (const Sketch& sketch : sketches) benchmark::DoNotOptimize(encode(sketch));
  });
}

void unpack(benchmark::State& state) {
  on_stored(state, [](Host& host, const auto&, const auto& stored) {
    for (const Bytes& bytes : stored) benchmark::DoNotOptimize(decode(host, view(bytes)));
  });
}

void merge(benchmark::State& state) {
  on_stored(state, [](Host& host, const auto& sketches, const auto&) {
    Builder builder(host, sketches.front().params);
    for (const Sketch& sketch : sketches) builder.merge(sketch);
    benchmark::DoNotOptimize(builder.finish(host));
  });
}

void on_each_path(benchmark::internal::Benchmark* each) {
  each->ArgNames({"avx2", "dense"})->ArgsProduct({{0, 1}, {0, 1}});
}

BENCHMARK(rejection)->Apply(on_each_path);
BENCHMARK(array_rejection)->Apply(on_each_path);
BENCHMARK(batch_fill)->Apply(on_each_path);
BENCHMARK(build_groups)
    ->ArgNames({"avx2", "dense", "rows"})
    ->ArgsProduct({{0, 1}, {0, 1}, {20, 600, 10000, 1000000}});
BENCHMARK(pack)->Apply(on_each_path);
BENCHMARK(unpack)->Apply(on_each_path);
BENCHMARK(merge)->Apply(on_each_path);

}  // namespace
}  // namespace msketch::max
