// A libpq connection on which anything unexpected throws.
#pragma once

#include <libpq-fe.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace msketch::test {

enum class Format { text = 0, binary = 1 };

struct ServerError : std::runtime_error {
  ServerError(const char* message, const char* state)
      : std::runtime_error(message), sqlstate(state != nullptr ? state : "") {}
  std::string sqlstate;
};

class Connection {
 public:
  // Connects to the server that PGHOST names.
  Connection() : connection_(PQconnectdb(""), PQfinish) {
    if (PQstatus(get()) != CONNECTION_OK) throw ServerError(PQerrorMessage(get()), nullptr);
  }

  void run(const std::string& command) { checked(PQexec(get(), command.c_str())); }

  void prepare(const char* name, const std::string& query) {
    checked(PQprepare(get(), name, query.c_str(), 0, nullptr));
  }

  // The first field of a prepared statement's result. All parameters are sent in binary.
  std::string call(const char* name, const std::vector<std::string>& parameters, Format format) {
    std::vector<const char*> values;
    std::vector<int> lengths;
    for (const std::string& parameter : parameters) {
      values.push_back(parameter.data());
      lengths.push_back(static_cast<int>(parameter.size()));
    }
    const std::vector<int> formats(parameters.size(), static_cast<int>(Format::binary));
    const Result result =
        checked(PQexecPrepared(get(), name, static_cast<int>(values.size()), values.data(),
                               lengths.data(), formats.data(), static_cast<int>(format)));
    if (PQgetisnull(result.get(), 0, 0) != 0) throw std::runtime_error("no value came back");
    return {PQgetvalue(result.get(), 0, 0),
            static_cast<std::size_t>(PQgetlength(result.get(), 0, 0))};
  }

  std::string ask(const std::string& query, Format format) {
    prepare("", query);
    return call("", {}, format);
  }

  void copy_in(const std::string& table, const std::string& stream) {
    run("COPY " + table + " FROM STDIN (FORMAT binary)");
    PQputCopyData(get(), stream.data(), static_cast<int>(stream.size()));
    PQputCopyEnd(get(), nullptr);
    finish_copy();
  }

  std::string copy_out(const std::string& query) {
    run("COPY (" + query + ") TO STDOUT (FORMAT binary)");
    std::string stream;
    char* row = nullptr;
    for (int size = 0; (size = PQgetCopyData(get(), &row, 0)) > 0; PQfreemem(row)) {
      stream.append(row, static_cast<std::size_t>(size));
    }
    finish_copy();
    return stream;
  }

 private:
  using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

  PGconn* get() { return connection_.get(); }

  Result checked(PGresult* raw) {
    Result result(raw, PQclear);
    if (PQresultStatus(raw) == PGRES_FATAL_ERROR) {
      throw ServerError(PQerrorMessage(get()), PQresultErrorField(raw, PG_DIAG_SQLSTATE));
    }
    return result;
  }

  void finish_copy() {
    PGresult* const outcome = PQgetResult(get());
    // The connection is free again only once it has given a null result.
    PQclear(PQgetResult(get()));
    checked(outcome);
  }

  std::unique_ptr<PGconn, decltype(&PQfinish)> connection_;
};

}  // namespace msketch::test
