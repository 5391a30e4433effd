#include "test/core/max/reference.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>
#include <tuple>

#define XXH_INLINE_ALL
#include <xxhash.h>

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

std::vector<u64> registers(const max::Params& params, const std::vector<Peak>& peaks,
                           double theta) {
  const double ceiling = 64.0 * static_cast<double>(params.k());
  std::vector<double> least(params.k(), ceiling);
  for (const auto& [key, value] : peaks) {
    std::string bytes = key.bytes;
    if (key.type == KeyType::bigint || key.type == KeyType::date) put(bytes, key.number, 8);
    const u64 hash = XXH3_64bits_withSeed(bytes.data(), bytes.size(), scramble(params.seed));
    const auto [m, e] = weight(std::min(value, theta), params.alpha);
    const double r = std::ldexp(1 / m, std::min(weight(theta, params.alpha).second - e, 128));
    const double worst = *std::max_element(least.begin(), least.end());
    double time = 0;
    for (u64 n = 0; time * r < worst; ++n) {
      const u64 word = n == 0 ? hash : scramble(hash + n * 0x9e3779b97f4a7c15);
      time += gap(word);
      double& x = least[word >> (64 - params.log_k)];
      x = std::min(x, time * r);
    }
  }
  std::vector<u64> cells;
  for (const double x : least) {
    const auto [m, e] = parts(x);
    const auto fraction = static_cast<u64>(std::ldexp(m - 1, params.resolution));
    cells.push_back((u64(e + 64) << 24) + (fraction << (24 - params.resolution)));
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
    if (key.type == KeyType::bigint || key.type == KeyType::date) {
      numbers.push_back(u64(key.number) + (u64{1} << 63));
      continue;
    }
    if (key.type != KeyType::uuid) {
      std::size_t length = key.bytes.size();
      for (; length >= 128; length /= 128) put(strings, 128 + length % 128, 1);
      put(strings, length, 1);
    }
    strings += key.bytes;
  }
  put_array(out, values);
  put_array(out, numbers);
  out += strings;
}

}  // namespace

std::string reference_bytes(const max::Params& params, const MaxRows& rows) {
  std::map<OwnedKey, double> signal;
  for (const MaxRow& row : rows) {
    if (row.value > 0) signal[row.key] = std::max(signal[row.key], row.value);
  }
  std::vector<Peak> peaks(signal.begin(), signal.end());
  std::vector<Peak> head = peaks;
  double theta = 0;
  if (peaks.size() > std::max<std::size_t>(params.top, params.k() / 4)) {
    std::stable_sort(peaks.begin(), peaks.end(),
                     [](const Peak& a, const Peak& b) { return a.second > b.second; });
    theta = peaks[params.top].second;
    head.assign(peaks.begin(), peaks.begin() + params.top);
    std::sort(head.begin(), head.end());
  }

  std::string out = "M\x01";
  put(out, peaks.empty() ? 0 : static_cast<u64>(peaks[0].first.type), 1);
  put(out, params.log_k, 1);
  put(out, params.resolution, 1);
  put(out, params.top, 4);
  put(out, std::bit_cast<u64>(params.alpha), 8);
  put(out, params.seed, 8);
  put(out, std::bit_cast<u64>(theta), 8);
  put(out, head.size(), 4);
  put_head(out, head);
  if (theta > 0) put_array(out, registers(params, peaks, theta));
  return out;
}

}  // namespace msketch::test
