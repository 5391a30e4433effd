#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "pg/server/datum.hpp"
#include "pg/server/guard.hpp"

extern "C" {
#include "utils/array.h"
}

namespace msketch::pg {

// Reads an array's elements where they lie, in the order of unnest. The server's own iterator takes
// a call for each.
class ArrayReader {
 public:
  explicit ArrayReader(Datum datum) {
    ArrayType* array = nullptr;
    call_server([&] {
      array = DatumGetArrayTypeP(datum);
      size_ = static_cast<std::size_t>(ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)));
    });
    present_ = ARR_NULLBITMAP(array);
    next_ = ARR_DATA_PTR(array);
  }

  std::size_t size() const { return size_; }
  bool may_have_nulls() const { return present_ != nullptr; }
  bool is_null(std::size_t index) const {
    return may_have_nulls() && (present_[index / 8] >> index % 8 & 1) == 0;
  }

  // All the elements of an array of numbers that has no NULLs.
  template <class Number>
  std::span<const Number> numbers() const {
    return {reinterpret_cast<const Number*>(next_), size_};
  }

  // Each of these takes the next element that is not NULL.

  template <class Number>
  Number take_number() {
    Number number;
    std::memcpy(&number, take(sizeof number), sizeof number);
    return number;
  }

  const char* take(std::size_t bytes) {
    next_ += bytes;
    return next_ - bytes;
  }

  // For a type with the alignment of int4.
  const char* take_varlena() { return take(INTALIGN(VARSIZE_ANY(next_))); }

 private:
  std::size_t size_ = 0;
  const std::uint8_t* present_;
  const char* next_;
};

}  // namespace msketch::pg
