#include "core/max/build/row_filter.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/max/registers/kernels.hpp"

namespace msketch::max {
namespace {

// If under one row in this many passes the filter, a branch on it predicts well.
constexpr std::size_t kFewPass = 16;

static_assert(kMostAlpha * two_to(RowFilter::kAlphaBits) < 0x1p32);

double log2_of(SplitDouble x) { return x.exponent + std::log2(x.mantissa); }

}  // namespace

RowFilter::RowFilter(Host& host, const RowFilter& other)
    : tie_key_(host, other.tie_key_),
      hasher_(other.hasher_),
      below_bar_(other.below_bar_),
      offset_(other.offset_),
      alpha_(other.alpha_),
      mode_(other.mode_),
      has_tie_key_(other.has_tie_key_) {}

RowFilter::Terms RowFilter::terms() const {
  return {hasher_.number_salt(), double_of(below_bar_ + 1),
          has_tie_key_ ? std::optional(tie_number()) : std::nullopt, alpha_, offset_};
}

// The C library may round as it likes here, since the slack is far larger.
void RowFilter::renew(const Draft& draft) {
  const Params& params = draft.params;
  const Registers& registers = draft.registers;
  // A row matters if u < weight * 2^log_factor.
  double log_factor = std::log2(lower_edge(registers.worst())) - registers.scale();
  double bar = registers.threshold();
  if (params.sample > 0) {
    const double cutoff = log2_of(draft.cutoff);
    log_factor = std::max(log_factor, -cutoff);
    // A row heavier than the cutoff always matters, and its limit on u could overflow.
    bar = std::clamp(std::exp2(cutoff / params.alpha), std::numeric_limits<double>::denorm_min(),
                     bar);
  }
  const double slack = 0.0862 * params.alpha + 0.001;
  const double most_uniform = log2_of(monotone_power(bar, params.alpha)) + log_factor + slack;
  alpha_ = static_cast<std::uint32_t>(params.alpha * two_to(kAlphaBits));
  offset_ = static_cast<std::uint64_t>((most_uniform + kUniformBits + kExponentBias) * 0x1p52) -
            scaled_log2(bar);
  if (bits_of(bar) - 1 != below_bar_) has_tie_key_ = false;
  below_bar_ = bits_of(bar) - 1;
  if (mode_ == Mode::off) mode_ = is_number(draft.keys.type()) ? Mode::in_bulk : Mode::row_by_row;
}

void RowFilter::note_left_out(const Key& key, double value) {
  if (bits_of(value) - 1 != below_bar_) return;
  tie_key_.resize(0);
  tie_key_.append(is_number(key.type) ? std::string_view(reinterpret_cast<const char*>(&key.number),
                                                         sizeof key.number)
                                      : key.bytes);
  has_tie_key_ = true;
}

std::span<const std::uint8_t> RowFilter::passing(std::span<const std::int64_t> keys,
                                                 std::span<const double> values,
                                                 Indexes& room) const {
  MSKETCH_ASSERT(keys.size() == values.size() && keys.size() <= kMostRows);
  return {room.data(), kernels(tie_key_.host()).filter_numbers(*this, keys, values, room.data())};
}

void RowFilter::sift(Entries& rows) {
  if (mode_ == Mode::off || !is_number(rows.type())) return;
  const std::span<Entry> all = rows.resize(rows.size());
  std::array<std::int64_t, kMostRows> keys;
  std::array<double, kMostRows> values;
  Indexes room;
  std::size_t kept = rows.mark();
  for (std::size_t start = kept; start < all.size(); start += kMostRows) {
    const std::size_t count = std::min(kMostRows, all.size() - start);
    for (std::size_t i = 0; i < count; ++i) {
      keys[i] = all[start + i].key;
      values[i] = all[start + i].value;
    }
    for (const std::uint8_t row : passing({keys.data(), count}, {values.data(), count}, room)) {
      all[kept++] = all[start + row];
    }
  }
  if (kFewPass * (kept - rows.mark() + 1) < all.size() - rows.mark()) mode_ = Mode::row_by_row;
  rows.resize(kept);
  rows.mark_end();
}

}  // namespace msketch::max
