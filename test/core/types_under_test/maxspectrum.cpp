#include <cmath>

#include "core/spectrum/curve.hpp"
#include "core/spectrum/tail_index.hpp"
#include "support/heap_host.hpp"
#include "test/core/spectrum/values.hpp"
#include "test/support/type_under_test.hpp"

namespace msketch::test {
namespace maxspectrum_under_test {

using Tested = TestedType<spectrum::Spectrum, spectrum::decode>;
using Trial = Tested::Trial;

std::vector<std::string> samples() {
  HeapHost host;
  Random random(1);
  Values spread(3000);
  for (double& value : spread) value = random.pareto(0.1);
  std::vector<std::string> all;
  for (const Values& values : {Values{0}, Values{1}, Values{DBL_TRUE_MIN, DBL_MAX}, Values(64, 7),
                               zipf_values(100), spread}) {
    all.push_back(bytes_of(spectrum_of(host, values)));
  }
  spectrum::Spectrum doubled = spectrum_of(host, zipf_values(64));
  while (doubled.top_scale() < spectrum::kMostScale) {
    doubled = spectrum::unite(doubled, doubled);
    if (doubled.top_scale() % 31 == 0) all.push_back(bytes_of(doubled));
  }
  return all;
}

void aggregate(Trial& t) {
  spectrum::Builder builder(t.a);
  for (std::size_t rows = t.random.below(60); rows > 0; --rows) {
    builder.add(t.random.below(20) == 0 ? t.random.pick({0.0, DBL_TRUE_MIN, 1e-300, DBL_MAX})
                                        : t.random.pareto(1));
  }
  t.store(builder.finish(t.host));
  builder.merge(spectrum::Builder(t.b));
  t.store(builder.finish(t.host));
}

void union_of(Trial& t) {
  const spectrum::Spectrum both = spectrum::unite(t.a, t.b);
  t.store(both);
  must(both.rows - t.a.rows == t.b.rows, "a union has the rows of both sides");
  must(view(encode(both)) == view(encode(spectrum::unite(t.b, t.a))),
       "a union's order does not matter");
}

void points(Trial& t) {
  const spectrum::Curve curve = curve_of(t.a);
  double previous = -1074;
  for (int scale = 1; scale <= t.a.top_scale(); ++scale) {
    const double point = curve.mean_log2_max(scale);
    must(point > previous - 1e-9 && point <= 1024, "a spectrum rises, within the range of float8");
    previous = point;
  }
}

void tail_index(Trial& t) {
  const double confidence = t.random.pick({1e-300, 0.5, 0.95, 1 - 0x1p-53});
  std::optional<std::int64_t> from_scale;
  if (t.random.below(2) == 0) from_scale = 1 + t.random.below(t.a.top_scale() + 1);
  const auto fit = fit_tail_index(t.a, spectrum::FitOptions::make(confidence, from_scale));
  if (!fit) return;
  must(1 <= fit->from_scale && fit->from_scale < fit->to_scale, "a fit has two scales or more");
  if (!fit->lower || !fit->upper) {
    must(fit->alpha == HUGE_VAL, "only an infinite tail index lacks bounds");
    return;
  }
  must(0 < *fit->lower && *fit->lower <= fit->alpha && fit->alpha <= *fit->upper &&
           std::isfinite(fit->alpha),
       "bounds enclose a finite tail index");
  // The automatic scale's interval takes in higher lines, and those may be level.
  must(!from_scale || std::isfinite(*fit->upper), "a given scale has a finite upper bound");
}

const Tested kTested("maxspectrum", std::size_t{16} << 20, samples,
                     {
                         {"aggregate", aggregate},
                         {"union", union_of},
                         {"points", points},
                         {"tail_index", tail_index},
                     });

}  // namespace maxspectrum_under_test
}  // namespace msketch::test
