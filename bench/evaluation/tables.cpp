#include <iostream>
#include <string>

#include "bench/evaluation/experiments.hpp"
#include "bench/evaluation/traffic.hpp"

namespace msketch::evaluation {
namespace {

constexpr int kSeeds = 200;

// A row for each setting of maxsketch, with the baselines at its bytes.
void tabulate(const DataSet& set, const Signal& whole) {
  for (const Method& setting : maxsketches(whole, {}, set.keys)) {
    std::cerr << "Table: " << set.name << ", " << setting.name << '\n';
    const auto with_baselines = [&](const Signal& f, const Signal& g) {
      Methods methods = baselines(f, g, setting.bytes);
      methods.insert(methods.begin(), setting);
      return methods;
    };
    for (const Method& method : with_baselines(whole, whole)) {
      report("sum", set.name, method, sum_errors(kSeeds, method, whole));
    }
    if (distance(set.first, set.second) == 0) continue;
    for (const Method& method : with_baselines(set.first, set.second)) {
      if (!method.distance) continue;
      report("distance", set.name, method, distance_errors(kSeeds, method, set.first, set.second));
    }
  }
}

}  // namespace

void run_tables(const std::vector<DataSet>& sets) {
  std::cerr << "Generating traffic\n";
  const DataSet traffic = {
      "traffic", {}, Signal::of_rows(Traffic(0).rows()), Signal::of_rows(Traffic(1).rows())};
  tabulate(traffic, traffic.first);
  for (const DataSet& set : sets) tabulate(set, unite(set.first, set.second));
}

}  // namespace msketch::evaluation
