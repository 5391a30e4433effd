#include "pg/rollup/write/jobs.hpp"

#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/ddl/departures.hpp"
#include "pg/rollup/ddl/detached.hpp"
#include "pg/rollup/definition/layout_1.hpp"
#include "pg/rollup/definition/triggers.hpp"
#include "pg/rollup/maintenance/expire.hpp"
#include "pg/rollup/write/feed.hpp"
#include "pg/rollup/write/follow.hpp"
#include "pg/rollup/write/merge.hpp"
#include "pg/rollup/write/transaction.hpp"

extern "C" {
#include "utils/tuplestore.h"
}

namespace msketch::pg::rollup {
namespace {

// Other triggers read the same rows, so each reader has a position of its own.
class TransitionTable {
 public:
  TransitionTable(Tuplestorestate* rows, Relation table) : rows_(rows) {
    if (rows == nullptr) return;
    tuplestore_select_read_pointer(rows, tuplestore_alloc_read_pointer(rows, EXEC_FLAG_REWIND));
    tuplestore_rescan(rows);
    slot_ = MakeSingleTupleTableSlot(RelationGetDescr(table), &TTSOpsMinimalTuple);
  }

  TupleTableSlot* next() {
    return rows_ != nullptr && tuplestore_gettupleslot(rows_, true, false, slot_) ? slot_ : nullptr;
  }

  void close() {
    if (slot_ != nullptr) ExecDropSingleTupleTableSlot(slot_);
  }

 private:
  Tuplestorestate* rows_;
  TupleTableSlot* slot_ = nullptr;
};

// Anybody can attach our function to a table of their own, in any way.
bool is_fired_for(Job job, const TriggerData& event) {
  const TriggerEvent how = event.tg_event;
  const bool is_after_rows = TRIGGER_FIRED_FOR_ROW(how) && TRIGGER_FIRED_AFTER(how);
  if (job == Job::applied || job == Job::fence) return is_after_rows;
  if (job == Job::detached) return TRIGGER_FIRED_AFTER(how);
  if (job == Job::delete_group) return TRIGGER_FIRED_INSTEAD(how) && TRIGGER_FIRED_BY_DELETE(how);
  if (!TRIGGER_FIRED_FOR_STATEMENT(how)) return false;
  const bool has_old = event.tg_oldtable != nullptr;
  const bool has_new = event.tg_newtable != nullptr;
  if (job == Job::inserted) return TRIGGER_FIRED_BY_INSERT(how) && has_new;
  if (job == Job::updated) return TRIGGER_FIRED_BY_UPDATE(how) && has_old && has_new;
  if (job == Job::deleted) return TRIGGER_FIRED_BY_DELETE(how) && has_old;
  return job != Job::truncating || TRIGGER_FIRED_BY_TRUNCATE(how);
}

std::int64_t row_count(const TriggerData& event) {
  if (TRIGGER_FIRED_FOR_ROW(event.tg_event)) return 1;
  return tuplestore_tuple_count(event.tg_newtable != nullptr ? event.tg_newtable
                                                             : event.tg_oldtable);
}

void follow_rows(const TriggerData& event) {
  const TriggerEvent how = event.tg_event;
  Relation table = event.tg_relation;
  // A subscriber's first copy fires both kinds of trigger, and its rows must count once.
  if (TRIGGER_FIRED_FOR_STATEMENT(how) == is_applying_rows()) return;
  if (TRIGGER_FIRED_BY_UPDATE(how) && table->rd_rel->relkind == RELKIND_PARTITIONED_TABLE) {
    refuse_moves_by_merge(table, row_count(event));
  }
  if (row_count(event) == 0) return;
  const auto rows = [&](Callback<void(TupleTableSlot*, TupleTableSlot*)> visit) {
    visit_changed_rows(event, visit);
  };
  for (CompiledQuery* feed :
       TRIGGER_FIRED_BY_INSERT(how) ? feeds_for_insert(table) : feeds_of(RelationGetRelid(table))) {
    // The publisher's parts arrive by themselves.
    if (feed->rollup->is_mirrored && is_applying_rows()) continue;
    if (TRIGGER_FIRED_BY_INSERT(how)) follow_insert(*feed, table, rows);
    if (TRIGGER_FIRED_BY_UPDATE(how)) follow_update(*feed, rows);
    if (TRIGGER_FIRED_BY_DELETE(how)) follow_delete(*feed, table, rows);
  }
}

Datum fire(FunctionCallInfo fcinfo) {
  const auto* event = CALLED_AS_TRIGGER(fcinfo) ? as<TriggerData>(fcinfo->context) : nullptr;
  if (event == nullptr || event->tg_trigger->tgnargs == 0) reject_foreign_trigger();
  const Job job = job_named(event->tg_trigger->tgargs[0]);
  if (job != Job::other && !is_fired_for(job, *event)) reject_foreign_trigger();
  const Oid table = RelationGetRelid(event->tg_relation);
  switch (job) {
    case Job::inserted:
    case Job::updated:
    case Job::deleted:
    case Job::applied:
      follow_rows(*event);
      break;
    case Job::truncating:
      follow_truncation(event->tg_relation);
      break;
    case Job::updating:
    case Job::fence:
      break;
    case Job::detached:
      note_write_to_detached(*event, fcinfo->flinfo);
      break;
    case Job::guard:
      refuse_write_by_hand(*event);
      break;
    case Job::delete_group:
      if (!expire_group(table, event->tg_trigslot, fcinfo->flinfo)) break;
      return PointerGetDatum(event->tg_trigtuple);
    case Job::other:
      layout_1::fire(*event);
  }
  return PointerGetDatum(nullptr);
}

}  // namespace

void visit_changed_rows(const TriggerData& event,
                        Callback<void(TupleTableSlot* before, TupleTableSlot* after)> visit) {
  if (TRIGGER_FIRED_FOR_ROW(event.tg_event)) {
    if (TRIGGER_FIRED_BY_INSERT(event.tg_event)) return visit(nullptr, event.tg_trigslot);
    return visit(event.tg_trigslot, event.tg_newslot);
  }
  TransitionTable old_rows(event.tg_oldtable, event.tg_relation);
  TransitionTable new_rows(event.tg_newtable, event.tg_relation);
  while (true) {
    CHECK_FOR_INTERRUPTS();
    TupleTableSlot* before = old_rows.next();
    TupleTableSlot* after = new_rows.next();
    if (before == nullptr && after == nullptr) break;
    if (TRIGGER_FIRED_BY_UPDATE(event.tg_event) && (before == nullptr || after == nullptr)) {
      refuse(psprintf("a roll-up of %s cannot follow a row that left one partition, and that a "
                      "trigger kept out of the other",
                      qualified_name(RelationGetRelid(event.tg_relation))),
             "Delete the row instead.");
    }
    visit(before, after);
  }
  old_rows.close();
  new_rows.close();
}

void refuse_write_by_hand(const TriggerData& event) {
  if (is_applying_rows()) return;
  fail(ERRCODE_INSUFFICIENT_PRIVILEGE,
       psprintf("cannot write to %s, because it belongs to a roll-up",
                qualified_name(RelationGetRelid(event.tg_relation))),
       "Write to the roll-up's source. To restore data alone, start again from empty tables, and "
       "pass --disable-triggers to pg_restore or to pg_dump.");
}

void reject_foreign_trigger() {
  fail(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED,
       "msketch_rollup_trigger is only for triggers that msketch_rollup_create makes", nullptr);
}

}  // namespace msketch::pg::rollup

MSKETCH_EXPORT(msketch_rollup_trigger, msketch::pg::rollup::fire)
