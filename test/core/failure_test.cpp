// Every operation of every type in test/core/types_under_test, when memory runs out or a cancel
// arrives.
#include <gtest/gtest.h>

#include "test/support/errors.hpp"
#include "test/support/failing_host.hpp"
#include "test/support/type_under_test.hpp"

namespace msketch::test {
namespace failure_test {

using Attempt = std::function<void(Host&)>;

// Calls fail(attempt, host) for each operation on each sample and its neighbour, where `host` has
// seen the attempt run to its end. It returns how many failures it caused.
void each_attempt(std::size_t (*fail)(const Attempt&, const FailingHost&)) {
  ASSERT_FALSE(types_under_test().empty());
  for (const TypeUnderTest& type : types_under_test()) {
    const std::vector<std::string> samples = type.samples();
    std::size_t failures = 0;
    for (const TypeUnderTest::Operation& operation : type.operations) {
      bool ever_answered = false;
      for (std::size_t i = 0; i < samples.size(); ++i) {
        SCOPED_TRACE(std::string(type.name) + " " + operation.name + ", sample " +
                     std::to_string(i));
        const Attempt attempt = [&](Host& host) {
          Random random(i);
          const std::string& neighbour = samples[i == 0 ? 0 : i - 1];
          if (!error_of([&] { operation.run(host, samples[i], neighbour, random); })) {
            ever_answered = true;
          }
        };
        FailingHost unlimited({});
        ASSERT_NO_THROW(attempt(unlimited));
        ASSERT_EQ(unlimited.held(), 0U);
        failures += fail(attempt, unlimited);
      }
      EXPECT_TRUE(ever_answered) << type.name << " " << operation.name << " refuses all samples";
    }
    EXPECT_GT(failures, 0U) << type.name << " needs a larger sample";
  }
}

template <class Failure>
void expect_clean_failure(const Attempt& attempt, FailingHost::Allowance allowance) {
  FailingHost host(allowance);
  EXPECT_THROW(attempt(host), Failure);
  EXPECT_EQ(host.held(), 0U);
}

TEST(Failure, OfEachAllocationIsReportedAndLeaksNothing) {
  each_attempt([](const Attempt& attempt, const FailingHost& whole) {
    for (std::size_t n = 0; n < whole.allocations(); ++n) {
      expect_clean_failure<std::bad_alloc>(attempt, {.allocations = n});
    }
    return whole.allocations();
  });
}

TEST(Failure, AtEachPollIsReportedAndLeaksNothing) {
  each_attempt([](const Attempt& attempt, const FailingHost& whole) {
    for (std::size_t n = 0; n < whole.polls(); ++n) {
      expect_clean_failure<Cancelled>(attempt, {.polls = n});
    }
    return whole.polls();
  });
}

}  // namespace failure_test
}  // namespace msketch::test
