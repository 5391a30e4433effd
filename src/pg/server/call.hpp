#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/base/error.hpp"
#include "core/storage/wire.hpp"
#include "pg/server/datum.hpp"
#include "pg/server/server.hpp"

namespace msketch::pg {

[[noreturn, gnu::noinline]] inline void reject_null(std::string_view name) {
  throw Error(ErrorKind::invalid_parameter, std::string(name).append(" must not be NULL"));
}

// The arguments of one call from SQL. Only those with a `name` check for NULL themselves.
struct Call {
  bool is_null(int index) const { return fcinfo->args[index].isnull; }
  Datum datum(int index) const { return fcinfo->args[index].value; }

  double float8(int index) const { return std::bit_cast<double>(datum(index)); }
  std::int64_t bigint(int index) const { return DatumGetInt64(datum(index)); }

  // The bytes of a bytea, or of a value of one of our types.
  std::string_view stored(int index) const {
    return varlena_bytes(datum(index), check_stored_size);
  }

  void require(int index, const char* name) const {
    if (is_null(index)) [[unlikely]]
      reject_null(name);
  }

  double float8(int index, const char* name) const {
    require(index, name);
    return float8(index);
  }

  std::int64_t bigint(int index, const char* name) const {
    require(index, name);
    return bigint(index);
  }

  std::int64_t bigint_or(int index, std::int64_t if_null) const {
    return is_null(index) ? if_null : bigint(index);
  }

  // An argument `n` that, like LIMIT, takes NULL for no limit.
  std::size_t row_limit(int index) const {
    const std::int64_t limit = bigint_or(index, INT64_MAX);
    if (limit < 0) reject_parameter("n", "at least 0", std::to_string(limit));
    return static_cast<std::size_t>(limit);
  }

  Datum return_null() const {
    fcinfo->isnull = true;
    return 0;
  }

  Datum return_argument(int index) const { return is_null(index) ? return_null() : datum(index); }

  FunctionCallInfo fcinfo;
};

}  // namespace msketch::pg
