// The way to PostgreSQL's headers, and the only file that tests the server's version.
#pragma once

// Before 16 this macro is empty, which with hidden visibility would export nothing.
#define PGDLLEXPORT __attribute__((visibility("default")))

extern "C" {
// clang-format off
#include "postgres.h"
// clang-format on
#include "fmgr.h"
#include "miscadmin.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif
}

// These macros would break standard headers included later.
#undef snprintf
#undef vsnprintf
#undef sprintf
#undef vsprintf
#undef fprintf
#undef vfprintf
#undef printf
#undef vprintf
#undef gettext
#undef dgettext
#undef ngettext
#undef dngettext

static_assert(PG_VERSION_NUM >= 140000, "msketch needs PostgreSQL 14 or later");
static_assert(sizeof(Datum) == 8, "msketch needs a 64-bit server");

// From 16 on, an input function's caller may ask to be told of an error instead, as
// pg_input_is_valid and COPY's ON_ERROR do. The report then returns.
#if PG_VERSION_NUM >= 160000
#define MSKETCH_REPORT(fcinfo, ...) errsave((fcinfo)->context, __VA_ARGS__)
#else
#define MSKETCH_REPORT(fcinfo, ...) ((void)(fcinfo), ({ ereport(ERROR, __VA_ARGS__); }))
#endif

// From 18 on, a query's select list refers to group expressions by number, and a plan's run takes
// one argument fewer.
#if PG_VERSION_NUM >= 180000
#define MSKETCH_UNGROUPED(query, node) flatten_group_exprs(nullptr, query, node)
#define MSKETCH_RUN_EXECUTOR(query) ExecutorRun(query, ForwardScanDirection, 0)
#else
#define MSKETCH_UNGROUPED(query, node) (node)
#define MSKETCH_RUN_EXECUTOR(query) ExecutorRun(query, ForwardScanDirection, 0, true)
#endif
