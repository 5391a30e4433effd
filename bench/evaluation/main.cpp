// The program behind bench/accuracy: evaluation check | tables [NAME PEAKS]... | figures
#include <exception>
#include <iostream>
#include <string>
#include <vector>

#include "bench/evaluation/experiments.hpp"

int main(int argc, char** argv) try {
  using namespace msketch::evaluation;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  const std::string part = arguments.empty() ? "" : arguments[0];
  if (part == "check") {
    check_baselines();
  } else if (part == "figures") {
    run_figures();
  } else if (part == "tables") {
    std::vector<DataSet> sets;
    for (std::size_t i = 1; i < arguments.size(); i += 2) {
      sets.push_back(read_data_set(arguments[i], arguments.at(i + 1)));
    }
    run_tables(sets);
  } else {
    throw std::invalid_argument("run it through bench/accuracy");
  }
  return std::cout.flush() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "evaluation: " << error.what() << '\n';
  return 1;
}
