#pragma once

#include <algorithm>
#include <cmath>

namespace msketch {

// The least-squares line through points that come one at a time, by Welford's updates.
class LineFit {
 public:
  void add(double x, double y) {
    const double dx = x - mean_x_;
    const double dy = y - mean_y_;
    ++count_;
    mean_x_ += dx / count_;
    mean_y_ += dy / count_;
    xx_ += dx * (x - mean_x_);
    xy_ += dx * (y - mean_y_);
    yy_ += dy * (y - mean_y_);
  }

  double count() const { return count_; }
  // The standard deviation of x.
  double spread() const { return std::sqrt(xx_ / count_); }

  // These need a positive spread, and the standard error needs three points.
  double slope() const { return xy_ / xx_; }
  double at(double x) const { return mean_y_ + slope() * (x - mean_x_); }
  double slope_error() const {
    return std::sqrt(std::max(yy_ - slope() * xy_, 0.0) / (count_ - 2) / xx_);
  }

 private:
  double count_ = 0;
  double mean_x_ = 0;
  double mean_y_ = 0;
  // Sums of products of deviations from the means.
  double xx_ = 0;
  double xy_ = 0;
  double yy_ = 0;
};

}  // namespace msketch
