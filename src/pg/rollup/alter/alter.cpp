#include "pg/rollup/alter/alter.hpp"

#include <utility>

#include "pg/rollup/alter/carry.hpp"
#include "pg/rollup/alter/dependents.hpp"
#include "pg/rollup/alter/view.hpp"
#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/definition/create.hpp"
#include "pg/rollup/definition/derive.hpp"
#include "pg/rollup/definition/health.hpp"
#include "pg/rollup/definition/storage.hpp"
#include "pg/rollup/definition/triggers.hpp"
#include "pg/rollup/groups/recount.hpp"
#include "pg/rollup/maintenance/compaction.hpp"
#include "pg/rollup/maintenance/locks.hpp"
#include "pg/rollup/maintenance/rebuild.hpp"
#include "pg/rollup/write/append.hpp"

extern "C" {
#include "catalog/objectaddress.h"
#include "catalog/pg_publication.h"
#include "utils/inval.h"
}

namespace msketch::pg::rollup {
namespace {

constexpr const char* kAlter = "msketch_rollup_alter";

const Rollup& lock_for_alter(Oid view) {
  lock_source(rollup_of(view).table(), ShareRowExclusiveLock, kAlter);
  // A child's readers read its parent's tables, which are about to be dropped.
  const List* family = family_of(rollup_of(view));
  for (int index = list_length(family) - 1; index >= 0; --index) {
    lock_with_dependents(static_cast<const Rollup*>(list_nth(family, index))->view);
  }
  require_health(rollup_of(view));
  wait_to_lock(rollup_of(view), true);
  return rollup_of(view);
}

void check_new_source(const Rollup& old, const Rollup& altered) {
  if (altered.owner != old.owner || altered.keep_deleted != old.keep_deleted) {
    refuse(psprintf("the new source of roll-up %s must have its owner and its kind", old.name),
           "Make a second roll-up.");
  }
  for (const Rollup* above = altered.parent; above != nullptr; above = above->parent) {
    if (above->view == old.view) refuse("a roll-up cannot read itself", "Name its source in FROM.");
  }
  require_own_tables(old);
  for (const Oid table : Each<Oid>{old.tables()}) {
    if (GetRelationPublications(table) == NIL) continue;
    refuse(psprintf("cannot replace %s, because it is in a publication", qualified_name(table)),
           "Remove the roll-up's tables from it, and add them again afterwards.");
  }
}

void check_children(const Rollup& old, const Carrier& carrier) {
  for (const Rollup* child : Each<Rollup*>{children_of(old)}) {
    for (const ObjectAddress* used : Each<ObjectAddress*>{used_by_view(child->query)}) {
      const auto number = static_cast<AttrNumber>(used->objectSubId);
      if (used->objectId != old.view || number == 0 || carrier.keeps_column(number)) continue;
      fail(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST,
           psprintf("cannot change column \"%s\" of roll-up %s, because roll-up %s reads it",
                    get_attname(old.view, number, false), old.name, child->name),
           "Add a column under a new name, or first alter that roll-up.");
    }
  }
}

// Afterwards each group is one merged row.
void empty_fresh_table(const Rollup& rollup) {
  settle(rollup, {});
  compact(rollup);
  Relation fresh = open_stored(rollup, rollup.fresh, NoLock);
  const bool is_empty = Waiting(rollup, fresh, SnapshotSelf).groups.all().empty();
  table_close(fresh, NoLock);
  if (!is_empty) report(rollup, {"it has a group that cannot be merged"});
}

// Other groups can be made only from the source's rows, so it must have all that were counted. The
// rows of deleted groups count again too, and what is left of one would be a partial total.
void require_all_rows(const Rollup& old) {
  Snapshot snapshot = latest_snapshot();
  Comparison group(old, maintenance_work_mem);
  group.add_where(nullptr, snapshot);
  const Region lost(old, NoteKind::lost);
  while (group.next()) {
    const Verdict verdict = group.verdict();
    if (verdict == Verdict::lost) refuse_for_history(old, "the groups or the WHERE of its query");
    if (verdict != Verdict::absent || !lost.covers(group.key)) continue;
    fail(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
         psprintf("cannot change the groups or the WHERE of roll-up %s, because a deleted group "
                  "would come back with only some of its rows",
                  old.name),
         "Delete the rest of its rows from the source, or refresh it to count just those.",
         detail_naming(old, group.key));
  }
  group.close();
  UnregisterSnapshot(snapshot);
}

// Fills the new merged table, group by group.
class Refill {
 public:
  Refill(const Rollup& old, const Rollup& altered, const Carrier& carrier)
      : old_(old), altered_(altered), carrier_(carrier), lost_(altered, NoteKind::lost) {}

  // Returns whether any group has changed in a way that a child would see.
  bool run() {
    Snapshot snapshot = latest_snapshot();
    Comparison comparison(altered_, maintenance_work_mem);
    if (carrier_.has_same_groups()) add_old_groups(comparison, snapshot);
    comparison.add_where(nullptr, snapshot);
    const Region uncounted(altered_, NoteKind::uncounted);
    Store old_store(old_, AccessShareLock);
    Relation merged = open_stored(altered_, altered_.merged, RowExclusiveLock);
    RowWriter writer(merged);
    MemoryContext scratch = new_context();
    while (comparison.next()) {
      in_context(scratch, [&] {
        const Values row = new_row(comparison, old_store, uncounted);
        if (!row) return;
        require_indexable(altered_, row);
        writer.add(row);
      });
      MemoryContextReset(scratch);
    }
    writer.close();
    table_close(merged, NoLock);
    old_store.close();
    comparison.close();
    UnregisterSnapshot(snapshot);
    lost_.save();
    return has_changed_;
  }

 private:
  void add_old_groups(Comparison& comparison, Snapshot snapshot) {
    for (const NoteKind kind : {NoteKind::lost, NoteKind::uncounted}) {
      Region region(altered_, kind);
      const Region old_region(old_, kind);
      for (const Values corner : old_region.corners()) {
        region.extend(carrier_.carry_key(corner));
      }
      region.save();
    }
    scan_stored(old_, old_.merged, nullptr, snapshot, [&](Values row, ItemPointerData place) {
      KeyBuffer key;
      comparison.add_stored(
          blank_row(altered_, carrier_.carry_key(old_.keys.take(row, key)), rows_in(old_, row)),
          place, true);
    });
  }

  Values new_row(Comparison& group, Store& old_store, const Region& uncounted) {
    const Verdict verdict = group.verdict();
    if (verdict == Verdict::absent) {
      // A group that was deleted stays so, but another table may bring groups of its own.
      const bool is_new = !carrier_.has_same_groups() ||
                          (altered_.source != old_.source && !uncounted.covers(group.key));
      has_changed_ |= is_new;
      return is_new ? group.recounted : Values{};
    }
    const Values old_row = old_store.fetch(old_store.merged, *group.counted.merged);
    if (verdict == Verdict::whole) {
      has_changed_ |= !group.recounted || carrier_.differs(old_row, group.recounted);
      return group.recounted;
    }
    if (carrier_.obstacle() != nullptr) {
      refuse_for_history(old_, psprintf("column \"%s\"", carrier_.obstacle()));
    }
    lost_.extend(group.key);
    const Values kept = carrier_.carry(old_row);
    if (!has_kept_some_) require_fit_with_parent(kept);
    has_kept_some_ = true;
    return kept;
  }

  // Another parent's sketches may have other parameters, and would never merge with the kept ones.
  void require_fit_with_parent(Values kept) const {
    if (altered_.parent == nullptr || altered_.source == old_.source) return;
    Merger merger(altered_);
    bool is_tried = false;
    Snapshot snapshot = latest_snapshot();
    recount_where(altered_, nullptr, snapshot, [&](Values part) {
      if (std::exchange(is_tried, true)) return;
      merger.start(Values::all_null(altered_.keys.count()));
      merger.add(kept);
      merger.add(part);
    });
    UnregisterSnapshot(snapshot);
  }

  const Rollup& old_;
  const Rollup& altered_;
  const Carrier& carrier_;
  Region lost_;
  bool has_kept_some_ = false;
  bool has_changed_ = !carrier_.has_same_groups();
};

// A detached partition may still come back. The lock waits for any writer that is noting a change
// to one.
void carry_notes_on_detached(const Rollup& old, const Rollup& altered) {
  LockRelationOid(old.notes, AccessExclusiveLock);
  for (const NoteKind kind :
       {NoteKind::detached_write, NoteKind::detached_regrouping, NoteKind::migration}) {
    for (const std::int64_t token : tokens_of(old, kind)) add_note(altered, kind, token);
  }
  start_generation(altered, generation_of(old));
}

// Returns the view.
Oid take_place_of(const Rollup& old, const Rollup& altered, const char* path) {
  for (const Trigger* trigger : Each<Trigger*>{triggers_naming(old.view)}) {
    if (trigger->job != Job::detached) remove_trigger(*trigger);
  }
  const char* name = get_rel_name(old.view);
  const Oid view = reshape_view(old.view, reading_query(altered), path);
  drop_relations(list_delete_oid(old.relations(), view));
  rename_storage(altered, name);
  derive(view);
  // Sessions remember which roll-ups a source has, and the old source may have lost this one.
  CacheInvalidateRelcacheByRelid(old.source);
  CommandCounterIncrement();
  release_source(old.source);
  return view;
}

}  // namespace

Oid alter_query(Oid view, const char* query) {
  const char* callers_path = resolved_path();
  const Rollup& old = lock_for_alter(view);
  const Draft draft = draft_rollup(query, old, kAlter);
  Rollup& altered = *draft.rollup;
  altered.view = view;
  altered.name = old.name;
  check_new_source(old, altered);
  old.as_owner([&] {
    const Carrier carrier(old, altered);
    check_children(old, carrier);
    empty_fresh_table(old);
    if (!carrier.has_same_groups()) require_all_rows(old);
    derive_source(altered.table());
    create_storage(altered, draft.query, get_rel_namespace(old.merged), get_rel_name(view));
    const bool has_changed = Refill(old, altered, carrier).run();
    for (const Rollup* child : Each<Rollup*>{has_changed ? children_of(old) : NIL}) {
      if (!is_whole(*child)) refuse_for_history(*child, "the rows of its parent");
    }

    carry_notes_on_detached(old, altered);
    view = take_place_of(old, altered, callers_path);
    for (const Rollup* member : Each<Rollup*>{family_of(rollup_of(view))}) {
      derive_protection(*member);
      add_note(*member, NoteKind::restart);
    }
    for (const Rollup* child : Each<Rollup*>{has_changed ? children_of(rollup_of(view)) : NIL}) {
      rebuild_where(*child, nullptr,
                    {.on_loss = OnLoss::replace, .absent = Absent::build_if_missed});
    }
  });
  return view;
}

void alter_row_security(Oid view, bool row_security) {
  LockRelationOid(view, AccessExclusiveLock);
  const Rollup& rollup = rollup_of(view);
  if (rollup.layout != kLayout) report(rollup, damage_of(rollup));
  Definition definition = rollup;
  definition.row_security = row_security;
  rollup.as_owner([&] { store_definition(definition, defining_query(rollup)); });
  for (const Rollup* member : Each<Rollup*>{family_of(rollup_of(view))}) derive_protection(*member);
}

}  // namespace msketch::pg::rollup
