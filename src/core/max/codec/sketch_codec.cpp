#include "core/max/codec/sketch_codec.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "core/max/codec/entry_codec.hpp"
#include "core/max/codec/register_codec.hpp"
#include "core/max/sample.hpp"

namespace msketch::max {
namespace {

constexpr Format format_numbered(int version) {
  return {"maxsketch", 'M', static_cast<std::uint8_t>(version)};
}

constexpr Format kLatestFormat = format_numbered(2);

// Format 2 has one count more, and gives each 3 bytes, so that both headers have one size.
constexpr std::size_t count_bytes(int format) { return format == 1 ? 4 : 3; }

void write_count(Writer& writer, int format, std::size_t count) {
  std::memcpy(writer.extend(count_bytes(format)), &count, count_bytes(format));
}

std::uint32_t read_count(Reader& reader) {
  std::uint32_t count = 0;
  const std::string_view bytes = reader.bytes(count_bytes(reader.version()));
  std::memcpy(&count, bytes.data(), bytes.size());
  return count;
}

void write_header(Writer& writer, const Header& header) {
  const Params& params = header.params;
  writer.key_type(header.key_type);
  writer.fixed(params.log_k);
  if (!params.dense()) writer.fixed(params.resolution);
  write_count(writer, params.format(), params.top);
  if (params.dense()) write_count(writer, params.format(), params.sample);
  writer.fixed(params.alpha);
  writer.fixed(params.seed);
}

Header read_header(Reader& reader) {
  const bool dense = reader.version() == 2;
  Header header = {{}, reader.key_type()};
  Params& params = header.params;
  params.log_k = reader.fixed<std::uint8_t>();
  params.resolution = dense ? 0 : reader.fixed<std::uint8_t>();
  params.top = read_count(reader);
  params.sample = dense ? read_count(reader) : 0;
  params.alpha = reader.fixed<double>();
  params.seed = reader.fixed<std::int64_t>();
  reader.require(params.in_range() && params.dense() == dense, "a parameter is out of range");
  return header;
}

void write_sample(Writer& writer, const Sketch& sketch) {
  writer.fixed(sketch.cutoff.mantissa);
  writer.fixed<std::int32_t>(sketch.cutoff.exponent);
  write_count(writer, 2, sketch.sample.size());
  write_entries(writer, 2, sketch.sample);
}

// Whether the two lists have no key in common, and every key of the head outranks all the others.
bool lies_outside_head(const Sketch& sketch, double threshold) {
  const Entries& sample = sketch.sample;
  const Entry* next = sample.begin();
  bool tie_was_sampled = false;
  Pacer pacer(sketch.host());
  for (const Entry& entry : sketch.head) {
    const Key key = sketch.head.key(entry);
    // The head is usually far shorter, so this loop's branch predicts well.
    for (; next != sample.end() && sample.key(*next) < key; ++next) {
      tie_was_sampled |= next->value == threshold;
      pacer.tick(1 + key.bytes.size());
    }
    if (next != sample.end() && sample.key(*next) == key) return false;
    if (entry.value == threshold && tie_was_sampled) return false;
    pacer.tick(1 + key.bytes.size());
  }
  return true;
}

void read_sample(Reader& reader, Sketch& sketch, double threshold) {
  sketch.cutoff.mantissa = reader.fixed<double>();
  sketch.cutoff.exponent = reader.fixed<std::int32_t>();
  reader.require(sketch.cutoff.mantissa >= 1 && sketch.cutoff.mantissa < 2,
                 "its cutoff is out of range");
  const std::size_t count = read_count(reader);
  reader.require(count <= sketch.params.sample, "its sample is larger than its parameters allow");
  if (count > 0) {
    sketch.sample.set_type(sketch.key_type());
    reader.require(read_entries(reader, 2, sketch.sample, count).most <= threshold &&
                       lies_outside_head(sketch, threshold),
                   "a key of its sample belongs in its head");
    check_stored_size(sketch.head.key_bytes() + sketch.sample.key_bytes());
  }
  reader.require(has_consistent_sample(sketch), "its sample does not fit its cutoff");
}

}  // namespace

Bytes encode(const Sketch& sketch) {
  const Params& params = sketch.params;
  MSKETCH_ASSERT(sketch.exact() ? sketch.head.size() <= params.exact_limit()
                                : sketch.head.size() == params.top);
  const std::size_t key_bytes = sketch.head.live_key_bytes() + sketch.sample.live_key_bytes();
  check_stored_size(key_bytes);
  constexpr std::size_t kSmallParts = 128;
  const std::size_t register_bytes = sketch.exact()   ? 0
                                     : params.dense() ? params.k() / 4
                                                      : 4 * params.k();
  Writer writer(sketch.host(), format_numbered(params.format()),
                kSmallParts + sizeof(Entry) * (sketch.head.size() + sketch.sample.size()) +
                    key_bytes + register_bytes);
  write_header(writer, sketch.header());
  writer.fixed(sketch.threshold());
  write_count(writer, params.format(), sketch.head.size());
  write_entries(writer, params.format(), sketch.head);
  if (!sketch.exact()) {
    if (params.sample > 0) write_sample(writer, sketch);
    (params.dense() ? write_dense_registers : write_float_registers)(writer, sketch.registers);
  }
  return std::move(writer).finish();
}

Header decode_header(std::string_view bytes) {
  Reader reader(bytes, kLatestFormat);
  return read_header(reader);
}

Sketch decode(Host& host, std::string_view bytes) {
  Reader reader(bytes, kLatestFormat);
  const auto [params, key_type] = read_header(reader);
  const auto threshold = reader.fixed<double>();
  const std::size_t count = read_count(reader);
  const bool exact = bits_of(threshold) == 0;
  reader.require(exact || is_positive_finite(threshold), "its threshold is out of range");
  reader.require(exact ? count <= params.exact_limit() : count == params.top,
                 "its number of keys does not fit its parameters");
  reader.require((key_type == KeyType::none) == (exact && count == 0),
                 "its key type does not fit its contents");

  Sketch sketch(host, params);
  sketch.head.set_type(key_type);
  if (count > 0) {
    reader.require(read_entries(reader, params.format(), sketch.head, count).least >= threshold,
                   "a value in its head is below its threshold");
  }
  if (!exact) {
    if (params.sample > 0) read_sample(reader, sketch, threshold);
    const auto read_registers = params.dense() ? read_dense_registers : read_float_registers;
    sketch.registers = read_registers(reader, host, params, threshold);
  }
  reader.finish();
  return sketch;
}

}  // namespace msketch::max
