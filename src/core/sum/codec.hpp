// The stored form of a sketch. docs/format.md specifies it.
#pragma once

#include <string_view>

#include "core/storage/wire.hpp"
#include "core/sum/sketch.hpp"

namespace msketch::sum {

inline constexpr std::size_t kEmptyBytes = 16;

Bytes encode(const Sketch& sketch);

// The one validator. It accepts only the unique encoding of a well-formed list or set of tables.
Sketch decode(Host& host, std::string_view bytes);

struct Header {
  Params params;
  KeyType key_type;
  bool is_list;
};

// Goes forwards through a stored sketch, and is the only code that knows where its parts lie.
// decode reads them all with it, and StoredSketch those that a question needs.
class SketchReader {
 public:
  // Enough for the header, and for the total of tables.
  static constexpr std::size_t kOpeningBytes = kEmptyBytes - 1 + sizeof(Count);

  // Reads that opening.
  explicit SketchReader(std::string_view bytes);

  const Header& header() const { return header_; }
  std::size_t position() const { return size_ - reader_.remaining(); }

  // Reads all the rest, and checks it.
  Sketch whole(Host& host);

  // Reads a list's values, if it is one.
  Count total();

  // For a list with names. It spares the checking and copying of them.
  std::uint64_t fingerprint_of_list();

  // For tables. Offsets count counters, as in Layout. next_block returns whether any is not zero.
  void skip_to(std::size_t offset);
  bool next_block(Count* block);

 private:
  std::size_t list_size();
  void read_list(Sketch& sketch);
  void read_tables(Sketch& sketch);

  Reader reader_;
  std::size_t size_;
  Header header_;
  Count tables_total_ = 0;
  std::size_t offset_ = 0;
};

}  // namespace msketch::sum
