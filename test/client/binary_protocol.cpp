// Uses one type as a driver does: prepared statements, binary values and binary COPY.
// test/server/libpq.sh runs it, with a line of test/server/lib/types.sh as its arguments.
#include <cstdint>
#include <cstdio>

#include "connection.hpp"

namespace msketch::test {
namespace {

struct Type {
  std::string name;
  std::string aggregate;
  std::string union_operator;
  std::string estimate;
};

constexpr int kGroups = 3;

void expect(bool holds, const std::string& claim) {
  if (!holds) throw std::runtime_error("expected that " + claim);
}

template <class Work>
void expect_refusal(const std::string& sqlstate, Work work) {
  try {
    work();
  } catch (const ServerError& error) {
    expect(error.sqlstate == sqlstate, "SQLSTATE is " + sqlstate + " for " + error.what());
    return;
  }
  expect(false, "bad bytes are refused with " + sqlstate);
}

std::string big_endian(std::uint64_t number, int size) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(number >> (8 * size));
  return bytes;
}

std::string text_form(const std::string& bytes) {
  std::string text = "\\x";
  for (const unsigned char byte : bytes) {
    text += "0123456789abcdef"[byte >> 4];
    text += "0123456789abcdef"[byte & 15];
  }
  return text;
}

// Rows of a position and a value, in COPY's binary format.
std::string copy_stream(const std::vector<std::string>& values) {
  std::string stream = "PGCOPY\n\xff\r\n" + std::string(9, '\0');
  for (std::size_t i = 0; i < values.size(); ++i) {
    stream += big_endian(2, 2) + big_endian(4, 4) + big_endian(i, 4);
    stream += big_endian(values[i].size(), 4) + values[i];
  }
  return stream + big_endian(0xffff, 2);
}

std::string group_query(const Type& type, const std::string& group) {
  return "SELECT " + type.aggregate + " AS s FROM events WHERE g = " + group;
}

std::vector<std::string> fetch_groups(Connection& server, const Type& type) {
  std::vector<std::string> values;
  server.prepare("build", group_query(type, "$1"));
  for (int group = 0; group < kGroups; ++group) {
    values.push_back(server.call("build", {big_endian(group, 4)}, Format::binary));
    expect(text_form(values.back()) ==
               server.ask(group_query(type, std::to_string(group)), Format::text),
           "a binary result is the text result's bytes");
  }
  return values;
}

void check_parameters(Connection& server, const Type& type,
                      const std::vector<std::string>& values) {
  server.prepare("estimate",
                 "SELECT " + type.estimate + " FROM (SELECT $1::" + type.name + " s) x");
  server.prepare("unite", "SELECT $1::" + type.name + type.union_operator + "$2");
  const std::string whole = server.ask(group_query(type, "g"), Format::binary);

  // A generic plan is kept between calls, and must remember nothing of the last value.
  for (const std::string mode : {"force_custom_plan", "force_generic_plan"}) {
    server.run("SET plan_cache_mode = " + mode);
    std::string united;
    for (int group = 0; group < kGroups; ++group) {
      const std::string& value = values[group];
      const std::string rows = group_query(type, std::to_string(group));
      expect(server.call("estimate", {value}, Format::binary) ==
                 server.ask("SELECT " + type.estimate + " FROM (" + rows + ") x", Format::binary),
             "a parameter gives the estimate of its rows");
      united = group == 0 ? value : server.call("unite", {united, value}, Format::binary);
    }
    expect(united == whole, "the parameters unite to the value of all rows");
  }
}

void check_copy(Connection& server, const Type& type, const std::vector<std::string>& values) {
  server.run("CREATE TEMP TABLE copied (g int, s " + type.name + ")");
  server.copy_in("copied", copy_stream(values));
  expect(server.copy_out("SELECT * FROM copied ORDER BY g") == copy_stream(values),
         "COPY gives back what it took");
}

void check_bad_bytes(Connection& server, const std::string& good) {
  std::string from_the_future = good;
  from_the_future[1] = '\x7f';
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "22P03"},
      {good.substr(0, good.size() - 1), "22P03"},
      {good + '\0', "22P03"},
      {text_form(good), "22P03"},
      {from_the_future, "0A000"}};
  for (const auto& bad : cases) {
    expect_refusal(bad.second, [&] { server.call("estimate", {bad.first}, Format::binary); });
    expect_refusal(bad.second, [&] { server.copy_in("copied", copy_stream({good, bad.first})); });
  }
  expect(server.ask("SELECT count(*) FROM copied", Format::text) == std::to_string(kGroups),
         "a refused COPY leaves no row");
}

void check(const Type& type) {
  Connection server;
  const std::vector<std::string> values = fetch_groups(server, type);
  check_parameters(server, type, values);
  check_copy(server, type, values);
  for (const std::string& value : values) check_bad_bytes(server, value);
}

}  // namespace
}  // namespace msketch::test

int main(int count, char** arguments) {
  if (count != 5) {
    std::puts("usage: client TYPE AGGREGATE UNION ESTIMATE");
    return 2;
  }
  try {
    msketch::test::check({arguments[1], arguments[2], arguments[3], arguments[4]});
  } catch (const std::exception& error) {
    std::printf("%s: %s\n", arguments[1], error.what());
    return 1;
  }
  return 0;
}
