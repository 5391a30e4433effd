#pragma once

#include <cmath>

namespace msketch {

// A double with an exponent that cannot overflow, for estimators: 1e308 to the power 100 must
// still have a norm. Within the ordinary range its arithmetic is that of double, bit for bit.
class Wide {
 public:
  Wide() = default;
  explicit Wide(double mantissa, int exponent = 0) : mantissa_(mantissa), exponent_(exponent) {
    const double size = std::abs(mantissa);
    if (size > 0x1p300 || size < 0x1p-300) [[unlikely]]
      normalise();
  }

  static Wide power(double base, double exponent) {
    return exponent == 1 ? Wide(base) : general_power(base, exponent);
  }

  // This number, which must not be negative, to the power 1 / degree.
  Wide root(double degree) const;

  // Gives infinity or 0 beyond the range of double.
  double to_double() const { return std::ldexp(mantissa_, exponent_); }

  // Refuses a number beyond the range of double.
  double to_result() const;

  bool is_zero() const { return mantissa_ == 0; }

  friend Wide operator+(Wide a, Wide b) {
    return a.exponent_ == b.exponent_ ? Wide(a.mantissa_ + b.mantissa_, a.exponent_)
                                      : add_unaligned(a, b);
  }
  friend Wide operator-(Wide a, Wide b) { return a + Wide(-b.mantissa_, b.exponent_); }
  friend Wide operator*(Wide a, Wide b) {
    return Wide(a.mantissa_ * b.mantissa_, a.exponent_ + b.exponent_);
  }
  friend Wide operator/(Wide a, Wide b) {
    return Wide(a.mantissa_ / b.mantissa_, a.exponent_ - b.exponent_);
  }
  friend bool operator<(Wide a, Wide b) { return (a - b).mantissa_ < 0; }
  Wide& operator+=(Wide other) { return *this = *this + other; }

 private:
  static Wide general_power(double base, double exponent);
  static Wide from_log2(long double log2);
  static Wide add_unaligned(Wide a, Wide b);
  void normalise();

  double mantissa_ = 0;
  int exponent_ = 0;
};

}  // namespace msketch
