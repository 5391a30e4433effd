#include "pg/server/guard.hpp"

#include <array>
#include <cstring>
#include <new>

#include "core/base/error.hpp"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace msketch::pg {
namespace {

// Static, because noting an exception must not allocate. A backend has one thread.
struct {
  bool from_server = false;
  int sqlstate = 0;
  const char* hint = "";
  std::array<char, 512> message{};
} noted;

int sqlstate_of(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::out_of_range:
      return ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE;
    case ErrorKind::invalid_parameter:
      return ERRCODE_INVALID_PARAMETER_VALUE;
    case ErrorKind::wrong_state:
      return ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE;
    case ErrorKind::malformed_text:
      return ERRCODE_INVALID_TEXT_REPRESENTATION;
    case ErrorKind::malformed_bytes:
      return ERRCODE_INVALID_BINARY_REPRESENTATION;
    case ErrorKind::invalid_encoding:
      return ERRCODE_CHARACTER_NOT_IN_REPERTOIRE;
    case ErrorKind::unsupported:
      return ERRCODE_FEATURE_NOT_SUPPORTED;
    case ErrorKind::limit_exceeded:
      return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
  }
  return ERRCODE_INTERNAL_ERROR;
}

void note(int sqlstate, const char* message, const char* hint = "") {
  noted = {false, sqlstate, hint, {}};
  // A message may quote a user's text, so cut it between characters.
  const int length = pg_mbcliplen(message, static_cast<int>(std::strlen(message)),
                                  static_cast<int>(noted.message.size()) - 1);
  std::memcpy(noted.message.data(), message, static_cast<std::size_t>(length));
}

}  // namespace

void call_server(void (*work)(void*), void* argument) {
  MemoryContext context = CurrentMemoryContext;
  volatile bool failed = false;
  PG_TRY();
  { work(argument); }
  PG_CATCH();
  {
    // Copying the error could run out of memory, and that longjmp would skip our destructors.
    MemoryContextSwitchTo(context);
    failed = true;
  }
  PG_END_TRY();
  if (failed) throw ServerError();
}

void note_exception() noexcept {
  try {
    throw;
  } catch (const ServerError&) {
    noted.from_server = true;
  } catch (const Error& error) {
    note(sqlstate_of(error.kind()), error.what(), error.hint());
  } catch (const std::bad_alloc&) {
    note(ERRCODE_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    note(ERRCODE_INTERNAL_ERROR, error.what());
  } catch (...) {
    note(ERRCODE_INTERNAL_ERROR, "unknown exception in msketch");
  }
}

Datum raise_noted_exception(FunctionCallInfo fcinfo) {
  if (noted.from_server) PG_RE_THROW();
  // These say nothing about the input, so no caller may skip them.
  if (noted.sqlstate == ERRCODE_OUT_OF_MEMORY || noted.sqlstate == ERRCODE_INTERNAL_ERROR) {
    ereport(ERROR, errcode(noted.sqlstate), errmsg("%s", noted.message.data()));
  }
  MSKETCH_REPORT(fcinfo, errcode(noted.sqlstate), errmsg("%s", noted.message.data()),
                 *noted.hint != '\0' ? errhint("%s", noted.hint) : 0);
  return 0;
}

}  // namespace msketch::pg
