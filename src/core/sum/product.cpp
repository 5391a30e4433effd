#include "core/sum/product.hpp"

#include <cmath>

namespace msketch::sum {
namespace {

class Product {
 public:
  // Needs every key that either side has found to be in `a`, or else `a` to be exact.
  void add_found_keys(const Recovered& a, const Recovered& b) {
    Pacer pacer(a.host());
    for (const Entry& key : a.keys()) {
      const Item item = a.keys().item(key);
      const Estimate x = a.point(item);
      const Estimate y = b.point(item);
      add_exactly(Int128{x.value} * y.value);
      const double error = (std::abs(static_cast<double>(x.value)) + x.sigma) * y.sigma +
                           std::abs(static_cast<double>(y.value)) * x.sigma;
      variance_ += error * error;
      pacer.tick(kBlock);
    }
  }

  // Each key is in kRows * kBlock counters, and the products of different keys average out.
  void add_residuals(const Recovered& a, const Recovered& b) {
    constexpr double kCopies = kRows * kBlock;
    Pacer pacer(a.host());
    for (std::size_t offset = 0; offset < a.layout().sums_size(); offset += kBlock) {
      double xx = 0;
      double xy = 0;
      double yy = 0;
      for (std::size_t i = offset; i < offset + kBlock; ++i) {
        const auto x = static_cast<double>(a.residual()[i]);
        const auto y = static_cast<double>(b.residual()[i]);
        xx += x * x;
        xy += x * y;
        yy += y * y;
      }
      rounded_ += xy / kCopies;
      variance_ += (xx * yy + xy * xy) / (kBlock * kCopies * kCopies);
      pacer.tick(kBlock);
    }
  }

  Bounded<double> within(double z) const {
    const double estimate = rounded_ + static_cast<double>(whole_);
    const double margin = z * std::sqrt(variance_);
    return {estimate, estimate - margin, estimate + margin, variance_ == 0};
  }

 private:
  void add_exactly(Int128 term) {
    Int128 sum = 0;
    if (__builtin_add_overflow(whole_, term, &sum)) {
      rounded_ += static_cast<double>(whole_);
      sum = term;
    }
    whole_ = sum;
  }

  Int128 whole_ = 0;
  double rounded_ = 0;
  double variance_ = 0;
};

}  // namespace

Bounded<double> inner_product(Host& host, const Recovered& a, const Recovered& b, double z) {
  check_same_params(a.params(), b.params());
  common_key_type(a.key_type(), b.key_type());
  Product product;
  if (a.exact()) {
    product.add_found_keys(a, b);
  } else if (b.exact()) {
    product.add_found_keys(b, a);
  } else {
    // A key that is heavy on one side must leave both residuals, or it would swamp their product.
    Recovered left(host, a);
    Recovered right(host, b);
    left.fit_also(b.keys());
    right.fit_also(a.keys());
    product.add_found_keys(left, right);
    product.add_residuals(left, right);
  }
  return product.within(z);
}

}  // namespace msketch::sum
