// The stored form: its frozen bytes, and what the validator refuses.
#include <gtest/gtest.h>

#include <bit>

#include "support/heap_host.hpp"
#include "test/core/sum/rows.hpp"
#include "test/support/errors.hpp"

namespace msketch::test {
namespace format_test {

using Word = std::uint64_t;

// Tables as docs/format.md gives them, a counter at a time and with nothing from src/core/sum.
class ReferenceTables {
 public:
  ReferenceTables(const sum::Params& params, const SumRows& rows)
      : params_(params), type_(rows[0].key.type), sums_(3 * params.width() * 64) {
    if (is_hashed()) names_.resize(3 * params.name_width() * 64);
    for (int bits = params.range_bits; bits > 0; bits -= 4) {
      levels_.emplace_back(is_direct(bits) ? std::max(64, 1 << bits) : 24 * params.width());
    }
    for (const SumRow& row : rows) add(row.key, row.value);
  }

  std::string bytes() const {
    std::string out = {'S', 1};
    for (const int field : {static_cast<int>(type_), int{params_.log_width},
                            int{params_.log_name_width}, int{params_.range_bits}}) {
      out += static_cast<char>(field);
    }
    out += bytes_of(params_.seed) + '\1' + bytes_of(total_) + packed(sums_) + packed(names_);
    for (const Counters& level : levels_) out += packed(level);
    return out;
  }

 private:
  using Counters = std::vector<std::int64_t>;

  static std::string bytes_of(std::int64_t number) {
    return {reinterpret_cast<const char*>(&number), sizeof number};
  }

  static std::string packed(const Counters& counters) {
    const auto zigzag = [&](std::size_t i) -> Word {
      return counters[i] >= 0 ? 2 * counters[i] : -2 * counters[i] - 1;
    };
    std::string out;
    for (std::size_t start = 0; start < counters.size(); start += 64) {
      std::size_t width = 0;
      for (std::size_t i = 0; i < 64; ++i) {
        width = std::max<std::size_t>(width, std::bit_width(zigzag(start + i)));
      }
      std::string block(8 * width, 0);
      for (std::size_t bit = 0; bit < 64 * width; ++bit) {
        block[bit / 8] |=
            static_cast<char>((zigzag(start + bit / width) >> bit % width & 1) << bit % 8);
      }
      out += static_cast<char>(width) + block;
    }
    return out;
  }

  static void put(Counters& table, Word row, Word slot_word, Word word, std::int64_t x) {
    const Word width = table.size() / 3 / 64;
    const Word block = row * width + mix(slot_word + kGolden) % width;
    for (Word i = 0; i < 64; ++i) table[64 * block + i] += (word >> i & 1) == 1 ? x : -x;
  }

  bool is_hashed() const { return !is_number(type_) && params_.range_bits == 0; }
  bool is_direct(int bits) const { return bits < 30 && Word{1} << bits <= 24 * params_.width(); }
  Word code(Word row, Word z) const {
    return mix(z ^ mix(mix(params_.seed) + (row + 1) * kGolden));
  }

  Word id_of(const OwnedKey& key) const {
    if (is_number(type_)) return key.number;
    if (is_hashed())
      return XXH3_64bits_withSeed(key.bytes.data(), key.bytes.size(), mix(params_.seed));
    Word address = 0;
    for (const char byte : key.bytes.substr(1, 4)) address = 256 * address + (byte & 255);
    return address;
  }

  void add(const OwnedKey& key, std::int64_t x) {
    total_ += x;
    const Word id = id_of(key);
    const std::string name = static_cast<char>(key.bytes.size()) + key.bytes;
    const Word u = params_.range_bits == 64 ? id ^ Word { 1 } << 63 : id;
    for (Word r = 0; r < 3; ++r) {
      put(sums_, r, code(r, id), code(r, id), x);
      for (Word j = 0; !names_.empty() && name.size() <= 256 && 8 * j < name.size(); ++j) {
        Word z = 0;
        name.copy(reinterpret_cast<char*>(&z), 8, 8 * j);
        const Word p = mix(code(3, id) + (3 * j + r + 1) * kGolden);
        put(names_, r, p, z ^ p, x);
      }
      for (Word l = 0; l < levels_.size(); ++l) {
        const Word h = mix(code(4, u >> 4 * l) + (3 * l + r + 1) * kGolden);
        const Word row_size = 8 * params_.width();
        if (!is_direct(params_.range_bits - 4 * static_cast<int>(l))) {
          levels_[l][r * row_size + h % row_size] += h >> 63 == 1 ? x : -x;
        } else if (r == 0) {
          levels_[l][u >> 4 * l] += x;
        }
      }
    }
  }

  sum::Params params_;
  KeyType type_;
  std::int64_t total_ = 0;
  Counters sums_;
  Counters names_;
  std::vector<Counters> levels_;
};

SumRows golden_rows(KeyType type, std::uint32_t keys) {
  return sum_rows(type, 0, keys, [](std::uint32_t i) {
    return (i % 3 == 1 ? -1 : 1) * (1000000 / static_cast<int>(i + 3));
  });
}

const sum::Params kSmall = sum::Params::make(16, 32, 0, 7);

std::string golden_list(KeyType type, const sum::Params& params = kSmall) {
  HeapHost host;
  return hex(bytes_of(sketch_of(host, params, golden_rows(type, 2))));
}

// The same from every code path and from the reference.
Word digest_of_tables(const sum::Params& params, const SumRows& rows) {
  const std::string bytes = ReferenceTables(params, rows).bytes();
  for (const CodePath path : available_code_paths()) {
    HeapHost host(path);
    EXPECT_TRUE(bytes_of(sketch_of(host, params, rows)) == bytes);
  }
  return XXH3_64bits(bytes.data(), bytes.size());
}

// Stored bytes are a promise: a failure in this suite means that the format changed.
TEST(SumGolden, ListsOfEveryKeyType) {
  EXPECT_EQ(golden_list(KeyType::bigint),
            "53010104050007000000000000000002702ffcffffffff7f0014a5e60800000000000000000080003f0000"
            "000000000080f28205880e0b492b");
  EXPECT_EQ(
      golden_list(KeyType::text),
      "53010204050007000000000000000002702ffcffffffff7f0014a5e608000007636cc3a92030066b65792031");
  EXPECT_EQ(golden_list(KeyType::uuid),
            "53010304050007000000000000000002702ffcffffffff7f00140000506a8e11e5050b101d169256010000"
            "00000000001100000000000000000000000000000000");
  EXPECT_EQ(golden_list(KeyType::inet),
            "53010404050007000000000000000002702ffcffffffff7f0014a5e6080000070400000000201306e5050b"
            "101d169256010000000000000080");
  EXPECT_EQ(golden_list(KeyType::date),
            "53010504050007000000000000000002702ffcffffffff7f0014a5e608000018fcffffffffff7f000102");
  EXPECT_EQ(golden_list(KeyType::bytea),
            "53010604050007000000000000000002702ffcffffffff7f00140000506a8e05010000ff01");
  EXPECT_EQ(golden_list(KeyType::text, sum::Params::make(16, 0, 0, 7)),
            "53010204000007000000000000000002702ffcffffffff7f0014a5e608000000e797f751cb757e0b00e79b"
            "3044e690ee6c");
}

TEST(SumGolden, TablesOfEveryKeyType) {
  EXPECT_EQ(digest_of_tables({}, golden_rows(KeyType::bigint, 5000)), 0x5e825033014cdf14U);
  EXPECT_EQ(digest_of_tables({}, golden_rows(KeyType::text, 5000)), 0x918a778aab84a705U);
  EXPECT_EQ(digest_of_tables(kSmall, golden_rows(KeyType::uuid, 33)), 0x3c637874a3471237U);
  EXPECT_EQ(digest_of_tables(kSmall, golden_rows(KeyType::inet, 600)), 0x6263b18572659c82U);
  EXPECT_EQ(digest_of_tables(kSmall, golden_rows(KeyType::date, 600)), 0x71842e31d7effcdbU);
  SumRows rows = golden_rows(KeyType::bytea, 600);
  for (const std::size_t bytes : {255, 256}) {
    rows.push_back({{KeyType::bytea, 0, std::string(bytes, 'x')}, 5});
  }
  EXPECT_EQ(digest_of_tables(kSmall, rows), 0xc16e57b2176aa99fU);
  EXPECT_EQ(digest_of_tables(sum::Params::make(16, 0, 0, -1), rows), 0xc7c8ef50c5cd2fe8U);
}

TEST(SumGolden, Ranges) {
  SumRows rows = golden_rows(KeyType::bigint, 600);
  EXPECT_EQ(digest_of_tables(sum::Params::make(16, 0, 64, 7), rows), 0xb6814a1deccd1909U);
  for (SumRow& row : rows) row.key.number &= (1 << 13) - 1;
  EXPECT_EQ(digest_of_tables(sum::Params::make(16, 0, 13, 7), rows), 0x55f5e7b233a91857U);
  rows = golden_rows(KeyType::inet, 600);
  std::erase_if(rows, [](const SumRow& row) { return row.key.bytes.size() != kInet4Bytes; });
  EXPECT_EQ(digest_of_tables(sum::Params::make(16, 16, 32, 7), rows), 0x5dedf12ee718d18bU);
}

TEST(SumGolden, Hashes) {
  HeapHost host;
  const auto hash_of = [&](std::uint32_t keys, Word seed) {
    return sum::hash(sketch_of(host, kSmall, golden_rows(KeyType::text, keys)), seed);
  };
  EXPECT_EQ(hash_of(2, 0), 0x61acf2944cfa1a89U);
  EXPECT_EQ(hash_of(600, 5), 0x3fc373a0178aaf4cU);
}

std::string unhex(std::string_view text) {
  std::string bytes;
  for (std::size_t at = text.find_first_not_of(' '); at < text.size();) {
    bytes += static_cast<char>(std::stoi(std::string(text.substr(at, 2)), nullptr, 16));
    at = text.find_first_not_of(' ', at + 2);
  }
  return bytes;
}

// What the validator says of a value that has these four bytes of key type and parameters.
std::string verdict(const std::string& settings, const std::string& rest) {
  HeapHost host;
  try {
    sum::decode(host, unhex("5301" + settings + "0000000000000000" + rest));
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::malformed_bytes);
    return std::string(error.what()).substr(std::string_view("malformed sumsketch: ").size());
  }
  return "accepted";
}

// A packed array of equal numbers, up to 8 of them.
std::string all(const std::string& number) { return number + "000100"; }

TEST(SumValidator, RefusesBadHeaders) {
  EXPECT_EQ(verdict("000e0e40", "00 00"), "accepted");
  for (const char* settings : {"00030400", "000f0400", "00040300", "00040f00", "00040441"}) {
    EXPECT_EQ(verdict(settings, "00 00"), "a parameter is out of range");
  }
  EXPECT_EQ(verdict("07040400", "00 00"), "its key type is unknown");
  EXPECT_EQ(verdict("02040420", "00 00"), "its key type does not fit its range_bits");
  EXPECT_EQ(verdict("04040410", "00 00"), "its key type does not fit its range_bits");
  EXPECT_EQ(verdict("00040400", "02 00"), "its form is unknown");
  EXPECT_EQ(verdict("01040400", "00 00"), "its key type does not fit its contents");
  EXPECT_EQ(verdict("00040400", "00 01"), "its key type does not fit its contents");
  EXPECT_EQ(verdict("00040400", "01"), "its key type does not fit its contents");
  EXPECT_EQ(verdict("00040400", "00 00 00"), "bytes follow its end");
}

TEST(SumValidator, RefusesBadLists) {
  const std::string one = all("0100000000000080");
  const std::string most = all("ffffffffffffffff");
  EXPECT_EQ(verdict("01040400", "00 01" + one + most), "accepted");
  EXPECT_EQ(verdict("01040400", "00 21"), "its number of keys does not fit its parameters");
  for (const char* sum : {"0000000000000080", "0000000000000000"}) {
    EXPECT_EQ(verdict("01040400", "00 01" + all(sum) + one), "a sum is zero or out of range");
  }
  EXPECT_EQ(verdict("01040400", "00 02" + one + one), "its keys are not distinct and ascending");
  EXPECT_EQ(verdict("01040400", "00 02" + most + "0100000000000080 000102"),
            "its total is out of range");
  EXPECT_EQ(verdict("0104043e", "00 01" + one + most), "a key is out of range");
  EXPECT_EQ(verdict("04040420", "00 01" + one + most), "a key is out of range");
  EXPECT_EQ(verdict("05040400", "00 01" + one + most), "a key is out of range");

  EXPECT_EQ(verdict("02040400", "00 01" + one + "0261"), "accepted");
  EXPECT_EQ(verdict("02040400", "00 01" + one + "02ff"), "a key is not valid for its type");
  EXPECT_EQ(verdict("03040400", "00 01" + one + "0261"), "a key is not valid for its type");
  EXPECT_EQ(verdict("02040000", "00 01" + one + "0261"), "it has a name that it cannot keep");
  EXPECT_EQ(verdict("02040400", "00 01" + one + "8102"), "it has a name that it cannot keep");
  EXPECT_EQ(verdict("02040400", "00 02" + one + "0261 0261"),
            "its keys are not distinct and ascending");
}

TEST(SumValidator, RefusesBadTables) {
  const auto zeros = [](std::size_t bytes) { return std::string(2 * bytes, '0'); };
  const auto with_first_block = [&](const std::string& block) {
    return verdict("01040400", "01" + zeros(8) + block + zeros(47));
  };
  EXPECT_EQ(with_first_block("01 01" + zeros(7)), "accepted");
  EXPECT_EQ(with_first_block("00"), "its tables are empty");
  EXPECT_EQ(with_first_block("41"), "a block's width is out of range");
  EXPECT_EQ(with_first_block("02 01" + zeros(15)), "a block is not packed as tightly as it can be");
  EXPECT_EQ(with_first_block("40 feffffffffffffff" + zeros(504)), "accepted");
  EXPECT_EQ(with_first_block("40 ffffffffffffffff" + zeros(504)), "a counter is out of range");
  EXPECT_EQ(verdict("01040400", "01 0000000000000080" + zeros(48)), "its total is out of range");
}

TEST(SumValidator, RefusesEveryTruncation) {
  HeapHost host;
  for (const std::uint32_t keys : {20, 40}) {
    const std::string bytes =
        bytes_of(sketch_of(host, sum::Params::make(16, 16, 0, 0),
                           sum_rows(KeyType::text, 0, keys, [](auto) { return 1; })));
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      EXPECT_EQ(error_of([&] { sum::decode(host, bytes.substr(0, size)); }),
                ErrorKind::malformed_bytes);
    }
  }
}

}  // namespace format_test
}  // namespace msketch::test
