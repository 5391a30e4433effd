#include "core/sum/stored_sketch.hpp"

#include <array>
#include <bit>
#include <tuple>

#include "core/base/assert.hpp"
#include "core/sum/recovered.hpp"

namespace msketch::sum {
namespace {

using Block = std::array<Count, kBlock>;

}  // namespace

Header StoredSketch::header() { return SketchReader(first(SketchReader::kOpeningBytes)).header(); }

Count StoredSketch::total() {
  return SketchReader(header().is_list ? all() : first(SketchReader::kOpeningBytes)).total();
}

std::uint64_t StoredSketch::fingerprint(Host& host) {
  const Header start = header();
  if (start.is_list) {
    const bool has_names =
        start.key_type != KeyType::none && Identity(start.params, start.key_type).has_names();
    return has_names ? SketchReader(all()).fingerprint_of_list() : sum::fingerprint(decode(host));
  }
  SketchReader blocks(all());
  Block block{};
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < start.params.width(); ++i) {
    blocks.next_block(block.data());
    sum += sum::fingerprint(block);
  }
  return sum;
}

FoundKeys StoredSketch::find_keys(Host& host, Host& scratch) {
  const Recovered recovered(decode(scratch));
  MSKETCH_ASSERT(!recovered.residual().empty());
  SketchReader blocks(all());
  blocks.skip_to(recovered.layout().sums_size());
  return {Entries(host, recovered.keys()), recovered.exact(), blocks.position()};
}

// Only the key's three blocks are unpacked, and only the found keys that lie in them taken out.
Estimate StoredSketch::point(Host& host, const FoundKeys& found, const Key& key) {
  const Header start = header();
  MSKETCH_ASSERT(!start.is_list);
  const Item item = item_of(start.params, start.key_type, key);
  if (found.exact) return point_estimate(found.keys, item, {});

  const Layout layout(start.params, start.key_type);
  const Kernels& loops = kernels(host);
  SketchReader reader(first(found.sums_bytes));
  std::array<Block, kRows> blocks{};
  KeyBlocks of_key{};
  for (std::size_t row = 0; row < kRows; ++row) {
    const Layout::Place place = layout.sum_place(row, item.id);
    reader.skip_to(place.offset);
    reader.next_block(blocks[row].data());
    for (const Entry& entry : found.keys) {
      const Layout::Place other = layout.sum_place(row, entry.id);
      if (other.offset == place.offset) loops.put(blocks[row].data(), other.word, -entry.value);
    }
    of_key[row] = {blocks[row].data(), place.word};
  }
  return point_estimate(found.keys, item, probe(loops, of_key));
}

// The steps of compare(Sketch, Sketch), each only if those before it were ties.
std::strong_ordering compare(Host& host, StoredSketch& a, StoredSketch& b) {
  const Header left = a.header();
  const Header right = b.header();
  std::strong_ordering order =
      std::tie(left.params, left.key_type) <=> std::tie(right.params, right.key_type);
  if (std::is_eq(order)) order = a.total() <=> b.total();
  if (std::is_neq(order) || a.all() == b.all()) return order;
  order = a.fingerprint(host) <=> b.fingerprint(host);
  return std::is_neq(order) ? order : compare(a.decode(host), b.decode(host));
}

// Parameters come first in the order, then the key type, which gets the top four bits. The total
// and the fingerprint are one 128-bit number, and rounding that to a double keeps its order.
std::uint64_t sort_key(Host& host, StoredSketch& sketch, const Params& usual) {
  const Header header = sketch.header();
  if (header.params != usual) return header.params < usual ? 0 : UINT64_MAX;
  const Int128 number = Int128{sketch.total()} * (Int128{1} << 64) + sketch.fingerprint(host);
  const auto bits = std::bit_cast<std::uint64_t>(static_cast<double>(number));
  const std::uint64_t ordered = number < 0 ? ~bits : bits | std::uint64_t{1} << 63;
  return std::uint64_t{static_cast<std::uint8_t>(header.key_type)} << 60 | ordered >> 4;
}

std::uint64_t hash(Host& host, StoredSketch& sketch, std::uint64_t seed) {
  return hash(sketch.total(), sketch.fingerprint(host), seed);
}

}  // namespace msketch::sum
