#include "pg/server/rows.hpp"

#include <stdexcept>

#include "pg/server/guard.hpp"
#include "pg/server/memory.hpp"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/memutils.h"
#include "utils/tuplestore.h"
}

namespace msketch::pg {
namespace {

TupleDesc result_columns(Call call) {
  TupleDesc columns = nullptr;
  const TypeFuncClass kind =
      call_server([&] { return get_call_result_type(call.fcinfo, nullptr, &columns); });
  if (kind != TYPEFUNC_COMPOSITE) throw std::logic_error("function is not declared with columns");
  return columns;
}

void check_size(const Row& row, TupleDesc columns) {
  if (row.size != columns->natts) throw std::logic_error("function is declared with other columns");
}

ReturnSetInfo& start_set(Call call) {
  auto* const set = reinterpret_cast<ReturnSetInfo*>(call.fcinfo->resultinfo);
  if (set == nullptr || !IsA(set, ReturnSetInfo) || (set->allowedModes & SFRM_Materialize) == 0) {
    throw Error(ErrorKind::unsupported, "a set cannot be returned here");
  }
  TupleDesc columns = result_columns(call);
  const ContextScope query(set->econtext->ecxt_per_query_memory);
  call_server([&] {
    const bool random_access = (set->allowedModes & SFRM_Materialize_Random) != 0;
    set->returnMode = SFRM_Materialize;
    set->setDesc = CreateTupleDescCopy(columns);
    set->setResult = tuplestore_begin_heap(random_access, false, work_mem);
  });
  return *set;
}

}  // namespace

Row::Row(std::initializer_list<Field> fields) {
  for (const Field& field : fields) {
    const auto index = static_cast<std::size_t>(size++);
    datums.at(index) = field.datum;
    nulls.at(index) = field.is_null;
  }
}

Datum record_datum(Call call, Row row) {
  TupleDesc columns = result_columns(call);
  check_size(row, columns);
  return call_server([&] {
    return HeapTupleGetDatum(
        heap_form_tuple(BlessTupleDesc(columns), row.datums.data(), row.nulls.data()));
  });
}

Datum return_rows(Call call, std::size_t count, const std::function<Row(std::size_t)>& make_row) {
  const ReturnSetInfo& set = start_set(call);
  MemoryContext row_memory = call_server([] {
    return AllocSetContextCreate(CurrentMemoryContext, "msketch row", ALLOCSET_SMALL_SIZES);
  });
  for (std::size_t i = 0; i < count; ++i) {
    const ContextScope scope(row_memory);
    Row row = make_row(i);
    check_size(row, set.setDesc);
    call_server([&] {
      tuplestore_putvalues(set.setResult, set.setDesc, row.datums.data(), row.nulls.data());
      CHECK_FOR_INTERRUPTS();
    });
    MemoryContextReset(row_memory);
  }
  MemoryContextDelete(row_memory);
  return 0;
}

}  // namespace msketch::pg
