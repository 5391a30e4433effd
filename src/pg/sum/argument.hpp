// Ways to read a sumsketch argument that do less work than decoding it.
#pragma once

#include <cstddef>
#include <string_view>

#include "core/sum/recovered.hpp"
#include "core/sum/stored_sketch.hpp"
#include "pg/stored/argument_cache.hpp"

namespace msketch::pg {

// Sorts and indexes compare many times in one memory context, so this frees what it fetches.
class StoredArgument final : public sum::StoredSketch {
 public:
  StoredArgument(Call call, int index) : given_(call.datum(index)) {}
  StoredArgument(const StoredArgument&) = delete;
  StoredArgument& operator=(const StoredArgument&) = delete;
  ~StoredArgument() override { release(); }

 private:
  std::string_view first(std::size_t count) override;
  void release();

  Datum given_;
  void* fetched_ = nullptr;
  bool has_all_ = false;
};

// Without its names, from the call site's cache.
Prepared<sum::Recovered> recovered_argument(Call call, int index);

// The estimate for the key in argument 1, from the sketch in argument 0.
sum::Estimate point_of_arguments(Call call, KeyType type);

}  // namespace msketch::pg
