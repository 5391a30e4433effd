#include <cmath>

#include "core/sum/listing.hpp"
#include "core/sum/product.hpp"
#include "core/sum/ranges.hpp"
#include "support/heap_host.hpp"
#include "test/core/sum/rows.hpp"
#include "test/support/type_under_test.hpp"

namespace msketch::test {
namespace sumsketch_under_test {

using Tested = TestedType<sum::Sketch, sum::decode>;
using Trial = Tested::Trial;

// A key that these parameters allow.
OwnedKey allowed_key(const sum::Params& params, KeyType type, std::uint32_t index) {
  if (params.range_bits == 0) return nth_key(type, index);
  if (type == KeyType::inet) return nth_key(type, 2 * index);
  return number_key(static_cast<std::int64_t>(mix(index) >> (64 - params.range_bits)));
}

std::vector<std::string> samples() {
  HeapHost host;
  Random random(1);
  std::vector<std::string> all;
  const auto add = [&](KeyType type, std::int64_t name_width, std::int64_t range_bits,
                       std::initializer_list<std::uint32_t> sizes) {
    const sum::Params params = sum::Params::make(16, name_width, range_bits, 0);
    for (const std::uint32_t keys : sizes) {
      SumRows rows;
      for (std::uint32_t i = 0; i < keys; ++i) {
        rows.push_back({allowed_key(params, type, i), static_cast<sum::Count>(random.pareto(1))});
      }
      all.push_back(bytes_of(sketch_of(host, params, rows)));
    }
  };
  add(KeyType::text, 16, 0, {0, 3, 34, 150});
  add(KeyType::bigint, 0, 13, {4, 150});
  add(KeyType::bigint, 0, 64, {33});
  add(KeyType::inet, 0, 32, {2, 100});
  add(KeyType::bytea, 0, 0, {3});
  add(KeyType::uuid, 16, 0, {2});
  add(KeyType::date, 16, 0, {2, 33});
  return all;
}

OwnedKey any_key(Trial& t) {
  return allowed_key(t.a.params, t.a.empty() ? KeyType::bigint : t.a.key_type,
                     static_cast<std::uint32_t>(t.random.below(100)));
}

sum::Count any_value(Trial& t) {
  if (t.random.below(200) == 0) return t.random.pick({sum::kMostCount, -sum::kMostCount - 1});
  return static_cast<sum::Count>(t.random.pareto(1)) * t.random.pick({-1, 0, 1});
}

sum::Builder with_rows(Trial& t, sum::Sketch start) {
  sum::Builder builder(std::move(start));
  for (std::size_t rows = t.random.below(60); rows > 0; --rows) {
    const OwnedKey key = any_key(t);
    builder.add(key.view(), any_value(t));
  }
  return builder;
}

// A mutation seldom leaves two sketches compatible, so b is replaced if its parameters differ.
const sum::Sketch& partner(Trial& t) {
  if (t.a.params != t.b.params) t.b = with_rows(t, sum::Sketch(t.host, t.a.params)).finish();
  return t.b;
}

template <class Number>
void check(const Bounded<Number>& bounds) {
  must(bounds.lower <= bounds.estimate && bounds.estimate <= bounds.upper,
       "bounds enclose their estimate");
  must(std::isfinite(static_cast<double>(bounds.upper)), "bounds are finite");
}

void check(const sum::Estimate& estimate) {
  must(estimate.sigma >= 0 && std::isfinite(estimate.sigma), "an error is a number");
  check(estimate.within(8));
}

template <class Row>
void check(const sum::Listing<Row>& listing) {
  for (const Row& row : listing.rows) {
    sum::Identity::AddressSpace space;
    const std::optional<Key> key = listing.identity.key(listing.item(row), space);
    must(!key || (is_canonical(*key) && listing.identity.item(*key).id == row.key.id),
         "a listed key can be printed, and has the listed id");
  }
}

void aggregate(Trial& t) {
  sum::Builder builder = with_rows(t, copy_of(t.a));
  builder.merge(with_rows(t, copy_of(partner(t))));
  builder.remove(t.a);
  t.store(builder.finish(t.host));
}

void plus_and_minus(Trial& t) {
  sum::Sketch both = sum::unite(copy_of(t.a), partner(t));
  t.store(both);
  const sum::Sketch back = sum::subtract(std::move(both), t.b);
  t.store(back);
  must(std::is_eq(sum::compare(back, t.a)), "subtracting undoes adding");
  must(sum::hash(back, 0) == sum::hash(t.a, 0), "equal sketches hash alike");
}

void order(Trial& t) {
  must(std::is_lt(sum::compare(t.a, t.b)) == std::is_gt(sum::compare(t.b, t.a)),
       "the order is antisymmetric");
}

void estimates(Trial& t) {
  const sum::Recovered sketch(copy_of(t.a));
  must(sketch.floor() >= 0, "a floor is not negative");
  check(sketch.point(any_key(t).view()));
  check(sum::inner_product(t.host, sketch, sum::Recovered(copy_of(partner(t))), 8));
}

void ranges(Trial& t) {
  const sum::Recovered sketch(copy_of(t.a));
  const auto end = [&] { return static_cast<std::int64_t>(t.random.word()) >> t.random.below(64); };
  const auto [low, high] = std::minmax({end(), end()});
  check(sum::range_sum(sketch, low, high));
  if (t.a.key_type == KeyType::inet) {
    OwnedKey network = any_key(t);
    network.bytes.back() = static_cast<char>(t.random.below(33));
    check(sum::network_sum(sketch, network.view()));
  }
  must(t.a.identity().allows(sum::quantile(sketch, t.random.pick({0.0, 0.3, 1.0}))),
       "a quantile is a key");
}

void variances(Trial& t) {
  const sum::Sketch& other = partner(t);
  const auto listing =
      sum::list_variances(t.host, 2, [&](std::size_t i) { return copy_of(i == 0 ? t.a : other); });
  check(listing);
  for (const sum::Spread& row : listing.rows) {
    must(std::isfinite(row.mean + row.variance), "a variance is a number");
  }
}

const Tested kTested(
    "sumsketch", std::size_t{768} << 20, samples,
    {
        {"aggregate", aggregate},
        {"plus and minus", plus_and_minus},
        {"order", order},
        {"estimates", estimates},
        {"ranges", ranges},
        {"top", [](Trial& t) { check(sum::list_heavy(copy_of(t.a))); }},
        {"changes", [](Trial& t) { check(sum::list_changes(copy_of(t.a), copy_of(partner(t)))); }},
        {"variances", variances},
    });

}  // namespace sumsketch_under_test
}  // namespace msketch::test
