#include "pg/rollup/ddl/arrivals.hpp"

#include <utility>

#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/common/sql.hpp"
#include "pg/rollup/ddl/departures.hpp"
#include "pg/rollup/ddl/detached.hpp"
#include "pg/rollup/ddl/protection.hpp"
#include "pg/rollup/ddl/sources.hpp"
#include "pg/rollup/definition/layout_1.hpp"
#include "pg/rollup/maintenance/locks.hpp"
#include "pg/rollup/maintenance/rebuild.hpp"
#include "pg/rollup/write/feed.hpp"
#include "pg/rollup/write/follow.hpp"
#include "pg/rollup/write/moved_rows.hpp"

extern "C" {
#include "catalog/pg_inherits.h"
}

namespace msketch::pg::rollup {
namespace {

void count_rows_of(Oid leaf, const Rollup& rollup, Past past) {
  Relation table = table_open(leaf, NoLock);
  Snapshot snapshot = latest_snapshot();
  const auto rows = [&](Callback<void(TupleTableSlot*, TupleTableSlot*)> visit) {
    scan_table(table, snapshot, [&](TupleTableSlot* row) {
      visit(nullptr, row);
      return true;
    });
  };
  if (past == Past::none) follow_insert(*compile_for(rollup, leaf), table, rows);
  if (past >= Past::changed) mark_groups_of(*compile_for(rollup, leaf), rows);
  UnregisterSnapshot(snapshot);
  table_close(table, NoLock);
}

// What changed while it was away can be followed only in groups that have as many rows as before.
void settle_returned_groups(const Rollup& rollup, Oid partition, Past past) {
  const Rebuild how{.absent = past == Past::unknown ? Absent::build : Absent::build_if_missed,
                    .is_for_own_marks = true};
  const ErrorData* error =
      try_in_subtransaction([&] { rollup.as_owner([&] { settle(rollup, how); }); });
  if (error == nullptr) return;
  if (error->sqlerrcode != ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE) {
    ReThrowError(const_cast<ErrorData*>(error));
  }
  if (past == Past::unknown) {
    refuse_uncertain_rows(
        rollup, partition,
        "If its rows are new, copy them to a new table and attach that. Otherwise, to give up the "
        "history of its groups, DELETE them from the roll-up and its children, and then attach it.",
        "It may have been detached under msketch 0.3.0, which kept no record of that.");
  }
  refuse_uncertain_rows(
      rollup, partition,
      "To give up the history of that partition's groups, DELETE them from the roll-up and its "
      "children. Then attach it, and refresh them, parents first.",
      "The partition was detached from this source, and it or the roll-up has changed since.");
}

void count_arrival(Oid partition, const List* members, const Rollup& rollup) {
  note_new_partition(rollup);
  bool is_counted = false;
  Past least_certain = Past::none;
  for (const Oid member : Each<Oid>{members}) {
    const bool brings_rows = !rollup.is_mirrored && has_pages(member);
    // A rebuild must see the partition and its parts together, or neither.
    if (brings_rows && !std::exchange(is_counted, true)) wait_to_lock(rollup, false);
    const Past past = past_of(member, rollup);
    if (const Trigger* trigger = trigger_from_detach(member, rollup)) remove_trigger(*trigger);
    if (!brings_rows) continue;
    count_rows_of(member, rollup, past);
    least_certain = std::max(least_certain, past);
  }
  if (is_counted) add_note(rollup, NoteKind::partition_change);
  if (least_certain < Past::changed) return;
  wait_to_lock(rollup, true);
  settle_returned_groups(rollup, partition, least_certain);
}

void refuse_if_source(Oid partition) {
  refuse_if_object(partition);
  for (const Trigger* trigger : Each<Trigger*>{triggers_on(partition)}) {
    const List* views = trigger->job == Job::inserted ? rollups_on(partition) : NIL;
    const std::optional<Definition> old = layout_1::find_definition(trigger->view);
    if (views == NIL && !(old && old->source == partition)) continue;
    refuse(
        psprintf("%s cannot become a partition, because it is the source of roll-up %s",
                 qualified_name(partition), qualified_name(old ? old->view : linitial_oid(views))),
        "Drop the roll-up first, and make one of the partitioned table.");
  }
}

}  // namespace

void check_restored_rows(Oid oid) {
  const Trigger* trigger = find_trigger(oid);
  if (trigger == nullptr || trigger->job != Job::guard) return;
  const Rollup* rollup = find_rollup(trigger->view);
  if (rollup == nullptr || rollup->notes != trigger->table || has_note(*rollup, NoteKind::birth)) {
    return;
  }
  add_note(*rollup, NoteKind::birth);
  for (const Oid member :
       Each<Oid>{find_all_inheritors(rollup->table(), AccessShareLock, nullptr)}) {
    LockRelationOid(member, AccessShareLock);
    if (has_live_rows(member)) return add_note(*rollup, NoteKind::missed);
  }
}

void follow_new_partition(Oid partition) {
  refuse_if_source(partition);
  const List* rollups = rollups_fed_by(partition);
  if (rollups == NIL) return;
  require_fit_source(partition);
  const List* members = find_all_inheritors(partition, ShareRowExclusiveLock, nullptr);
  bool needs_triggers = false;
  for (const Rollup* rollup : Each<Rollup*>{rollups}) {
    if (rollup->layout != kLayout) continue;
    count_arrival(partition, members, *rollup);
    needs_triggers = true;
  }
  for (const Oid member : Each<Oid>{members}) {
    if (needs_triggers) derive_source_triggers(member);
    layout_1::follow_new_partition(member, root_of(partition), has_live_rows(member));
  }
}

}  // namespace msketch::pg::rollup
