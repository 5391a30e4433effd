#include "test/core/max/reference.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>
#include <tuple>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "test/core/max/reference_dense.hpp"

namespace msketch::test {
namespace {

using u64 = std::uint64_t;
using Peak = std::pair<OwnedKey, double>;

u64 scramble(u64 z) {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

void put(std::string& out, u64 number, int bytes) {
  for (int i = 0; i < bytes; ++i) out += static_cast<char>(number >> (8 * i));
}

// x = m * 2^e with m in [1, 2)
std::pair<double, int> parts(double x) {
  int e = 0;
  const double m = std::frexp(x, &e);
  return {2 * m, e - 1};
}

double gap(u64 word) {
  auto [m, e] = parts(1 - std::ldexp(static_cast<double>(word % (u64{1} << 44)) + 0.5, -44));
  if (m >= std::numbers::sqrt2) std::tie(m, e) = std::pair(m / 2, e + 1);
  const double s = (m - 1) / (m + 1);
  const double z = s * s;
  return -e * std::numbers::ln2 - s * ((2 + 2.0 / 3 * z) + (2.0 / 5 + 2.0 / 7 * z) * (z * z));
}

std::pair<double, int> weight(double value, double alpha) {
  auto [m, e] = parts(value);
  if (alpha == 1) return {m, e};
  m = std::ldexp(std::floor(std::ldexp(m, 32)), -32);
  if (m >= std::numbers::sqrt2) std::tie(m, e) = std::pair(m / 2, e + 1);
  const double s = (m - 1) / (m + 1);
  double p = 0;
  for (int i = 9; i >= 0; --i) p = p * (s * s) + 2.0 / (2 * i + 1);
  const double l = alpha * (e + s * p * std::numbers::log2e);
  const double n = std::nearbyint(l);
  double q = 0;
  double factorial = 479001600;
  for (int i = 12; i >= 0; factorial /= std::max(i--, 1)) {
    q = q * ((l - n) * std::numbers::ln2) + 1 / factorial;
  }
  return {parts(q).first, parts(q).second + static_cast<int>(n)};
}

bool is_numeric(const OwnedKey& key) {
  return key.type == KeyType::bigint || key.type == KeyType::date;
}

u64 hash_of(const OwnedKey& key, const max::Params& params) {
  std::string bytes = key.bytes;
  if (is_numeric(key)) put(bytes, key.number, 8);
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), scramble(params.seed));
}

std::vector<double> registers(const max::Params& params, const std::vector<Peak>& peaks,
                              double theta) {
  double worst = 64.0 * static_cast<double>(params.k());
  std::vector<double> least(params.k(), worst);
  std::size_t points = 0;
  for (const auto& [key, value] : peaks) {
    const u64 hash = hash_of(key, params);
    const auto [m, e] = weight(std::min(value, theta), params.alpha);
    const double r = std::ldexp(1 / m, std::min(weight(theta, params.alpha).second - e, 128));
    double time = 0;
    for (u64 n = 0; time * r < worst; ++n) {
      const u64 word = n == 0 ? hash : scramble(hash + n * 0x9e3779b97f4a7c15);
      time += gap(word);
      double& x = least[word >> (64 - params.log_k)];
      x = std::min(x, time * r);
      if (++points % params.k() == 0) worst = *std::max_element(least.begin(), least.end());
    }
  }
  return least;
}

std::vector<u64> fine_cells(const std::vector<double>& registers, int resolution) {
  std::vector<u64> cells;
  for (const double x : registers) {
    const auto [m, e] = parts(x);
    const auto fraction = static_cast<u64>(std::ldexp(m - 1, resolution));
    cells.push_back((u64(e + 64) << 24) + (fraction << (24 - resolution)));
  }
  return cells;
}

std::vector<int> dense_cells(const std::vector<double>& registers, int scale) {
  std::vector<int> cells;
  for (const double x : registers) {
    const int half = 2 * cells.size() >= registers.size() ? 1 : 0;
    const int cell = parts(x).second + 64;
    cells.push_back((cell + scale + half) % 2 == 0 ? cell : cell - 1);
  }
  return cells;
}

void put_array(std::string& out, const std::vector<u64>& numbers) {
  if (numbers.empty()) return;
  const u64 base = *std::min_element(numbers.begin(), numbers.end());
  const u64 range = *std::max_element(numbers.begin(), numbers.end()) - base;
  int shift = range == 0 ? 0 : 63;
  for (const u64 number : numbers) {
    while ((number - base) % (u64{1} << shift) != 0) --shift;
  }
  int width = 1;
  while (width < 64 && range >> shift >> width != 0) ++width;
  put(out, base, 8);
  put(out, shift, 1);
  put(out, width, 1);
  std::size_t written = 0;
  for (const u64 number : numbers) {
    for (int bit = 0; bit < width; ++bit, ++written) {
      if (written % 8 == 0) out += '\0';
      if (((number - base) >> shift >> bit & 1) != 0) {
        out.back() = static_cast<char>(out.back() | 1 << written % 8);
      }
    }
  }
}

void put_head(std::string& out, const std::vector<Peak>& head) {
  std::vector<u64> values;
  std::vector<u64> numbers;
  std::string strings;
  for (const auto& [key, value] : head) {
    values.push_back(std::bit_cast<u64>(value));
    if (is_numeric(key)) {
      numbers.push_back(u64(key.number) + (u64{1} << 63));
      continue;
    }
    if (key.type != KeyType::uuid) strings += reference_varint(key.bytes.size());
    strings += key.bytes;
  }
  put_array(out, values);
  put_array(out, numbers);
  out += strings;
}

void put_list(std::string& out, const std::vector<Peak>& list) {
  if (list.empty()) return;
  const bool whole = std::all_of(list.begin(), list.end(), [](const Peak& peak) {
    return peak.second == std::floor(peak.second) && peak.second <= 0x1p53;
  });
  std::vector<u64> values;
  std::vector<u64> differences;
  std::string keys;
  const OwnedKey* before = nullptr;
  for (const auto& [key, value] : list) {
    values.push_back(whole ? static_cast<u64>(value) : std::bit_cast<u64>(value));
    if (!is_numeric(key)) {
      std::size_t shared = 0;
      while (before != nullptr && shared < std::min<std::size_t>(255, before->bytes.size()) &&
             before->bytes[shared] == key.bytes[shared]) {
        ++shared;
      }
      put(keys, shared, 1);
      if (key.type != KeyType::uuid) keys += reference_varint(key.bytes.size() - shared);
      keys += key.bytes.substr(shared);
    } else if (before == nullptr) {
      put(keys, key.number, 8);
    } else {
      differences.push_back(u64(key.number) - u64(before->number));
    }
    before = &key;
  }
  put(out, whole ? 1 : 0, 1);
  put_array(out, values);
  out += keys;
  put_array(out, differences);
}

// `peaks` are in order of rank, so the first `top` of them are the head.
void put_sample(std::string& out, const max::Params& params, const std::vector<Peak>& peaks) {
  struct Candidate {
    std::pair<int, double> priority;  // the exponent first, so that pairs compare as numbers
    std::size_t rank;
  };
  std::vector<Candidate> order;
  for (const auto& [key, value] : peaks) {
    const auto [m, e] = weight(value, params.alpha);
    const auto low_bits = static_cast<double>(hash_of(key, params) % (u64{1} << 44));
    const auto [quotient, carry] = parts(m / std::ldexp(low_bits + 0.5, -44));
    order.push_back({{e + carry, quotient}, order.size()});
  }
  std::sort(order.begin(), order.end(), [&](const Candidate& a, const Candidate& b) {
    if (a.priority != b.priority) return a.priority > b.priority;
    return peaks[a.rank].first < peaks[b.rank].first;
  });
  std::vector<Peak> outside_head;
  for (std::size_t i = 0; i < params.sample; ++i) {
    if (order[i].rank >= params.top) outside_head.push_back(peaks[order[i].rank]);
  }
  std::sort(outside_head.begin(), outside_head.end());
  put(out, std::bit_cast<u64>(order[params.sample].priority.second), 8);
  put(out, order[params.sample].priority.first, 4);
  put(out, outside_head.size(), 3);
  put_list(out, outside_head);
}

std::vector<Peak> peaks_by_key(const MaxRows& rows) {
  std::map<OwnedKey, double> signal;
  for (const MaxRow& row : rows) {
    if (row.value > 0) signal[row.key] = std::max(signal[row.key], row.value);
  }
  return {signal.begin(), signal.end()};
}

void sort_by_rank(std::vector<Peak>& peaks) {
  std::stable_sort(peaks.begin(), peaks.end(),
                   [](const Peak& a, const Peak& b) { return a.second > b.second; });
}

}  // namespace

std::string reference_bytes(const max::Params& params, const MaxRows& rows) {
  std::vector<Peak> peaks = peaks_by_key(rows);
  std::vector<Peak> head = peaks;
  double theta = 0;
  const bool dense = params.resolution == 0;
  if (peaks.size() >
      std::max<std::size_t>({params.top, params.sample, params.k() / (dense ? 32 : 4)})) {
    sort_by_rank(peaks);
    theta = peaks[params.top].second;
    head.assign(peaks.begin(), peaks.begin() + params.top);
    std::sort(head.begin(), head.end());
  }

  std::string out = dense ? "M\x02" : "M\x01";
  put(out, peaks.empty() ? 0 : static_cast<u64>(peaks[0].first.type), 1);
  put(out, params.log_k, 1);
  if (dense) {
    put(out, params.top, 3);
    put(out, params.sample, 3);
  } else {
    put(out, params.resolution, 1);
    put(out, params.top, 4);
  }
  put(out, std::bit_cast<u64>(params.alpha), 8);
  put(out, params.seed, 8);
  put(out, std::bit_cast<u64>(theta), 8);
  put(out, head.size(), dense ? 3 : 4);
  (dense ? put_list : put_head)(out, head);
  if (theta == 0) return out;

  if (params.sample > 0) put_sample(out, params, peaks);
  const std::vector<double> least = registers(params, peaks, theta);
  if (dense) {
    out += reference_dense_bytes(dense_cells(least, weight(theta, params.alpha).second));
  } else {
    put_array(out, fine_cells(least, params.resolution));
  }
  return out;
}

std::string reference_signature(double alpha, std::int64_t seed, const MaxRows& rows,
                                std::size_t bits) {
  std::string signature(bits, '0');
  std::vector<Peak> peaks = peaks_by_key(rows);
  if (peaks.empty()) return signature;
  sort_by_rank(peaks);
  const double largest = peaks[0].second;
  const int scale = weight(largest, alpha).second;
  const std::size_t n = std::max<std::size_t>(bits, 16);
  const max::Params params = {
      .alpha = alpha, .seed = seed, .log_k = static_cast<std::uint8_t>(std::countr_zero(n))};
  const std::vector<int> cells = dense_cells(registers(params, peaks, largest), scale);

  int ceiling = 0;
  const auto is_below = [&](int cell) { return cell < ceiling; };
  while (4 * static_cast<std::size_t>(std::ranges::count_if(cells, is_below)) < 3 * n) ++ceiling;
  for (std::size_t j = 0; j < bits; ++j) {
    const int half = j < n / 2 ? 0 : 1;
    const int last = (ceiling + scale + half) % 2 == 0 ? ceiling : ceiling + 1;
    const u64 word = u64(std::min(cells[j], last) - scale) * 1048576 + j;
    if (scramble(word * 0x9e3779b97f4a7c15) >= u64{1} << 63) signature[j] = '1';
  }
  return signature;
}

}  // namespace msketch::test
