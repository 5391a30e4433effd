#include "core/spectrum/codec.hpp"

#include <algorithm>
#include <utility>

namespace msketch::spectrum {
namespace {

constexpr Format kFormat = {"maxspectrum", 'T', 1};

}  // namespace

Bytes encode(const Spectrum& spectrum) {
  // Enough for counts of up to two million.
  Writer writer(spectrum.host(), kFormat, 16 + 4 * spectrum.bins.size());
  writer.varint(spectrum.rows);
  Bucket next = kLeastBucket;
  for (const Bin& bin : spectrum.bins) {
    writer.varint(bin.bucket - next);
    writer.varint(bin.count);
    next = bin.bucket + 1;
  }
  return std::move(writer).finish();
}

Spectrum decode(Host& host, std::string_view bytes) {
  Reader reader(bytes, kFormat);
  std::uint64_t unread_rows = reader.varint();
  reader.require(unread_rows <= kMostRows, "its number of rows is out of range");

  Spectrum spectrum(host);
  spectrum.rows = static_cast<std::int64_t>(unread_rows);
  spectrum.bins.reserve(std::min(reader.remaining() / 2, kBucketCount));
  // Buckets only rise, so this ends within kBucketCount steps whatever the input's length.
  for (Bucket next = kLeastBucket; unread_rows > 0;) {
    const std::uint64_t gap = reader.varint();
    reader.require(gap < static_cast<std::uint64_t>(kMostBucket + 1 - next),
                   "a bucket is out of range");
    const std::uint64_t count = reader.varint();
    reader.require(count > 0, "a bucket is empty");
    reader.require(count <= unread_rows, "its buckets hold more than its number of rows");
    const Bucket bucket = next + static_cast<Bucket>(gap);
    spectrum.bins.push_back({bucket, static_cast<std::int64_t>(count)});
    unread_rows -= count;
    next = bucket + 1;
  }
  reader.finish();
  return spectrum;
}

}  // namespace msketch::spectrum
