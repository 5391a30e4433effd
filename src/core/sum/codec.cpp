#include "core/sum/codec.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/base/assert.hpp"
#include "core/storage/packed.hpp"

namespace msketch::sum {
namespace {

constexpr Format kFormat = {"sumsketch", 'S', 1};

enum Form : std::uint8_t { kList = 0, kTables = 1 };

std::uint64_t zigzag(Count count) {
  const auto bits = static_cast<std::uint64_t>(count);
  return bits << 1 ^ -(bits >> 63);
}

Count unzigzag(std::uint64_t bits) { return static_cast<Count>(bits >> 1 ^ -(bits & 1)); }

void write_list(Writer& writer, const Sketch& sketch) {
  const Entries& list = sketch.list;
  writer.varint(list.size());
  if (list.empty()) return;
  write_packed(writer, list.size(), [&](std::size_t i) { return biased(list[i].value); });
  if (!sketch.identity().is_hashed()) {
    return write_packed(writer, list.size(), [&](std::size_t i) { return biased(list[i].id); });
  }
  for (const Entry& entry : list) {
    const std::optional<std::string_view> name = list.item(entry).name;
    writer.varint(name ? name->size() + 1 : 0);
    name ? writer.bytes(*name) : writer.fixed(entry.id);
  }
}

Header read_header(Reader& reader) {
  const KeyType key_type = reader.key_type();
  Params params;
  params.log_width = reader.fixed<std::uint8_t>();
  params.log_name_width = reader.fixed<std::uint8_t>();
  params.range_bits = reader.fixed<std::uint8_t>();
  params.seed = reader.fixed<std::int64_t>();
  reader.require(params.in_range(), "a parameter is out of range");
  reader.require(range_bits_suit(params, key_type), "its key type does not fit its range_bits");
  const auto form = reader.fixed<std::uint8_t>();
  reader.require(form == kList || form == kTables, "its form is unknown");
  return {params, key_type, form == kList};
}

// It does not check that the name is a valid key.
[[gnu::always_inline]] inline Item read_hashed_item(Reader& reader, const Identity& identity) {
  const std::uint64_t mark = reader.varint();
  if (mark == 0) return {reader.fixed<std::int64_t>()};
  reader.require(identity.has_names() && mark - 1 <= kMostNameBytes,
                 "it has a name that it cannot keep");
  const std::string_view name = reader.bytes(mark - 1);
  return {identity.id_of_name(name), name};
}

void read_items(Reader& reader, Sketch& sketch, std::size_t count) {
  const Identity identity = sketch.identity();
  Item previous;
  Pacer pacer(sketch.host());
  const auto append = [&](std::size_t i, const Item& item) {
    reader.require(i == 0 || previous < item, "its keys are not distinct and ascending");
    reader.require(identity.allows(item.id), "a key is out of range");
    sketch.list.append(item, 0);
    previous = item;
    pacer.tick(16);
  };
  if (identity.is_hashed()) {
    for (std::size_t i = 0; i < count; ++i) {
      const Item item = read_hashed_item(reader, identity);
      reader.require(!item.name || is_canonical(Key::of_bytes(identity.type(), *item.name)),
                     "a key is not valid for its type");
      append(i, item);
    }
  } else {
    const PackedArray ids(reader, count);
    ids.each([&](std::size_t i, std::uint64_t id) { append(i, {unbiased(id)}); });
  }
}

unsigned bits_of_block(const Count* block) {
  std::uint64_t spread = 0;
  for (std::size_t i = 0; i < kBlock; ++i) spread |= zigzag(block[i]);
  return static_cast<unsigned>(std::bit_width(spread));
}

Buffer<std::uint8_t> bits_of_blocks(const Sketch& sketch) {
  const std::span<const Count> counters = sketch.tables.counters();
  Buffer<std::uint8_t> bits(sketch.host(), counters.size() / kBlock);
  Pacer pacer(sketch.host());
  for (std::size_t i = 0; i < bits.size(); ++i) {
    bits[i] = static_cast<std::uint8_t>(bits_of_block(&counters[i * kBlock]));
    pacer.tick(8);
  }
  return bits;
}

void write_tables(Writer& writer, const Sketch& sketch, std::span<const std::uint8_t> block_bits) {
  writer.fixed(sketch.tables.total());
  const Count* block = sketch.tables.counters().data();
  Pacer pacer(sketch.host());
  for (const std::uint8_t bits : block_bits) {
    writer.fixed(bits);
    if (bits > 0) {
      write_fields(writer, kBlock, bits, [=](std::size_t i) { return zigzag(block[i]); });
    }
    block += kBlock;
    pacer.tick(8);
  }
}

}  // namespace

Bytes encode(const Sketch& sketch) {
  MSKETCH_ASSERT(sketch.list.size() <= (sketch.is_list() ? sketch.params.list_limit() : 0));
  MSKETCH_ASSERT(sketch.empty() == (sketch.is_list() && sketch.list.empty()));
  const Buffer<std::uint8_t> block_bits = bits_of_blocks(sketch);
  std::size_t room = kEmptyBytes + 3 * kPackedHeaderBytes + 2 * sizeof(Count) * sketch.list.size() +
                     sketch.list.name_bytes();
  for (const std::uint8_t bits : block_bits) room += 1 + bytes_for_bits(kBlock * bits);
  Writer writer(sketch.host(), kFormat, room);
  writer.key_type(sketch.key_type);
  writer.fixed(sketch.params.log_width);
  writer.fixed(sketch.params.log_name_width);
  writer.fixed(sketch.params.range_bits);
  writer.fixed(sketch.params.seed);
  writer.fixed(sketch.is_list() ? kList : kTables);
  sketch.is_list() ? write_list(writer, sketch) : write_tables(writer, sketch, block_bits);
  return std::move(writer).finish();
}

Sketch decode(Host& host, std::string_view bytes) { return SketchReader(bytes).whole(host); }

SketchReader::SketchReader(std::string_view bytes)
    : reader_(bytes, kFormat), size_(bytes.size()), header_(read_header(reader_)) {
  if (header_.is_list) return;
  reader_.require(header_.key_type != KeyType::none, "its key type does not fit its contents");
  tables_total_ = reader_.fixed<Count>();
  reader_.require(is_count(tables_total_), "its total is out of range");
}

Sketch SketchReader::whole(Host& host) {
  Sketch sketch(host, header_.params, header_.key_type);
  header_.is_list ? read_list(sketch) : read_tables(sketch);
  reader_.finish();
  return sketch;
}

std::size_t SketchReader::list_size() {
  const std::uint64_t count = reader_.varint();
  reader_.require(count <= header_.params.list_limit(),
                  "its number of keys does not fit its parameters");
  reader_.require((header_.key_type == KeyType::none) == (count == 0),
                  "its key type does not fit its contents");
  return count;
}

void SketchReader::read_list(Sketch& sketch) {
  const std::size_t count = list_size();
  if (count == 0) return;
  const PackedArray values(reader_, count);
  sketch.list.reserve(count);
  read_items(reader_, sketch, count);
  values.each([&](std::size_t i, std::uint64_t number) {
    const Count value = unbiased(number);
    reader_.require(value != 0 && is_count(value), "a sum is zero or out of range");
    sketch.list[i].value = value;
  });
  reader_.require(is_count(sketch.list.total()), "its total is out of range");
}

Count SketchReader::total() {
  if (!header_.is_list) return tables_total_;
  const std::size_t count = list_size();
  if (count == 0) return 0;
  // The total is a count, so it does not matter if the sums on the way wrap.
  const PackedArray values(reader_, count);
  std::uint64_t fields = 0;
  values.fields().each([&](std::size_t /*index*/, std::uint64_t field) { fields += field; });
  const auto least = static_cast<std::uint64_t>(unbiased(values.layout().base));
  return static_cast<Count>(count * least + (fields << values.layout().shift));
}

std::uint64_t SketchReader::fingerprint_of_list() {
  const Identity identity(header_.params, header_.key_type);
  const Layout layout(header_.params, header_.key_type);
  std::uint64_t sum = 0;
  PackedArray(reader_, list_size()).each([&](std::size_t /*index*/, std::uint64_t value) {
    sum += fingerprint(layout, read_hashed_item(reader_, identity).id, unbiased(value));
  });
  return sum;
}

void SketchReader::read_tables(Sketch& sketch) {
  const std::size_t size = sketch.layout().size();
  reader_.require(size / kBlock <= reader_.remaining(), "it ends too early");
  sketch.tables = Tables::unfilled(sketch.host(), size, tables_total_);
  Count* const counters = sketch.tables.edit_counters().data();
  bool holds_something = tables_total_ != 0;
  Pacer pacer(sketch.host());
  for (std::size_t offset = 0; offset < size; offset += kBlock) {
    holds_something |= next_block(counters + offset);
    pacer.tick(8);
  }
  reader_.require(holds_something, "its tables are empty");
}

void SketchReader::skip_to(std::size_t offset) {
  MSKETCH_ASSERT(offset >= offset_);
  for (; offset_ < offset; offset_ += kBlock) {
    reader_.bytes(bytes_for_bits(kBlock * reader_.fixed<std::uint8_t>()));
  }
}

bool SketchReader::next_block(Count* block) {
  offset_ += kBlock;
  const unsigned bits = reader_.fixed<std::uint8_t>();
  if (bits == 0) {
    std::fill_n(block, kBlock, 0);
    return false;
  }
  reader_.require(bits <= 64, "a block's width is out of range");
  std::uint64_t spread = 0;
  Fields(reader_, kBlock, bits).each([&](std::size_t i, std::uint64_t field) {
    spread |= field;
    block[i] = unzigzag(field);
  });
  reader_.require(spread >> (bits - 1) != 0, "a block is not packed as tightly as it can be");
  reader_.require(bits < 64 || std::all_of(block, block + kBlock, is_count),
                  "a counter is out of range");
  return true;
}

}  // namespace msketch::sum
