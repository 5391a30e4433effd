#include "pg/rollup/ddl/departures.hpp"

#include <utility>

#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/common/sql.hpp"
#include "pg/rollup/definition/layout_1.hpp"
#include "pg/rollup/groups/ranges.hpp"
#include "pg/rollup/maintenance/locks.hpp"
#include "pg/rollup/write/append.hpp"
#include "pg/rollup/write/moved_rows.hpp"

extern "C" {
#include "catalog/objectaccess.h"
#include "catalog/pg_am.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_partitioned_table.h"
#include "commands/defrem.h"
#include "parser/parse_coerce.h"
#include "storage/bufmgr.h"
}

namespace msketch::pg::rollup {
namespace {

// The bounds that one level of partitioning sets on one column.
struct Limit {
  const char* column;
  Oid collation;
  const PartitionBoundSpec* bounds;
  // With a second column in the partition key, the first can reach its upper bound.
  bool reaches_upper;
};

struct Departure {
  Oid table;
  Oid root;
  bool is_default;
  // A list of Limit*.
  List* limits;
};

// In the transaction's memory.
List* dropped_partitions = NIL;
// DETACH CONCURRENTLY commits halfway, so this has memory of its own.
MemoryContext detach_memory = nullptr;
const Departure* detaching = nullptr;
object_access_hook_type next_access_hook = nullptr;

const PartitionBoundSpec* bounds_of(Oid partition) {
  HeapTuple tuple = SearchSysCache1(RELOID, ObjectIdGetDatum(partition));
  if (tuple == nullptr) return nullptr;
  bool is_null = false;
  const Datum tree = SysCacheGetAttr(RELOID, tuple, Anum_pg_class_relpartbound, &is_null);
  void* bounds = is_null ? nullptr : stringToNode(TextDatumGetCString(tree));
  ReleaseSysCache(tuple);
  return static_cast<PartitionBoundSpec*>(bounds);
}

// Null unless the parent's key starts with a plain column, in its type's usual order.
Limit* limit_from(Oid parent, const PartitionBoundSpec* bounds) {
  HeapTuple tuple = SearchSysCacheCopy1(PARTRELID, ObjectIdGetDatum(parent));
  if (tuple == nullptr || bounds == nullptr || bounds->is_default) return nullptr;
  const auto* key = as<FormData_pg_partitioned_table>(GETSTRUCT(tuple));
  const AttrNumber column = key->partattrs.values[0];
  const auto first_of = [&](AttrNumber field) {
    bool is_null = false;
    return as<oidvector>(DatumGetPointer(SysCacheGetAttr(PARTRELID, tuple, field, &is_null)))
        ->values[0];
  };
  if (column == 0 || first_of(Anum_pg_partitioned_table_partclass) !=
                         GetDefaultOpClass(get_atttype(parent, column), BTREE_AM_OID)) {
    return nullptr;
  }
  return allocated(Limit{get_attname(parent, column, false),
                         first_of(Anum_pg_partitioned_table_partcollation), bounds,
                         key->partnatts > 1});
}

Departure* departure_of(Oid table) {
  const PartitionBoundSpec* own = bounds_of(table);
  auto* departure = allocated(Departure{table, table, own != nullptr && own->is_default, NIL});
  for (const List* parents = NIL; (parents = parents_of(departure->root)) != NIL;) {
    Limit* limit = limit_from(linitial_oid(parents), bounds_of(departure->root));
    if (limit != nullptr) departure->limits = lappend(departure->limits, limit);
    departure->root = linitial_oid(parents);
  }
  return departure;
}

// The values of the column that its rows cannot lie beyond: all of a list, or one end of a range.
List* extremes_of(const Limit& limit, Bound side) {
  if (limit.bounds->listdatums != NIL) return limit.bounds->listdatums;
  const List* ends = side == Bound::lower ? limit.bounds->lowerdatums : limit.bounds->upperdatums;
  Node* end = ends != NIL ? linitial_node(PartitionRangeDatum, ends)->value : nullptr;
  return end != nullptr ? list_make1(end) : NIL;
}

// For each key, the bound on this side that the departure sets, or NULL.
Values key_bounds(const Rollup& rollup, const Departure& departure, Bound side) {
  const Values bounds = Values::all_null(rollup.keys.count());
  const Values candidate = Values::all_null(rollup.keys.count());
  for (int index = 0; index < rollup.keys.count(); ++index) {
    const Column& key = rollup.shape.key(index);
    for (const Limit* limit : Each<Limit*>{departure.limits}) {
      if (!bounds.nulls[index] || limit->collation != key.collation) continue;
      const bool is_inclusive =
          side == Bound::lower || limit->reaches_upper || limit->bounds->listdatums != NIL;
      for (const Const* value : Each<Const*>{extremes_of(*limit, side)}) {
        const std::optional<Datum> bound =
            value->constisnull ? std::nullopt
                               : bound_on_key(key, get_attnum(rollup.source, limit->column),
                                              value->constvalue, side, is_inclusive);
        candidate.set(index, bound.value_or(0), !bound);
        if (!bound || bounds.nulls[index] ||
            rollup.keys.compare_column(index, candidate, bounds) * static_cast<int>(side) > 0) {
          bounds.set(index, candidate.values[index], !bound);
        }
        if (!bound) break;
      }
    }
  }
  return bounds;
}

bool bounds_a_period(const Rollup& rollup, Values upper) {
  for (int index = 0; index < rollup.keys.count(); ++index) {
    if (upper.nulls[index]) continue;
    if (TypeCategory(rollup.shape.key(index).type) == TYPCATEGORY_DATETIME) return true;
  }
  return false;
}

void record_in(const Rollup& rollup, const Departure& departure) {
  const Values lower = key_bounds(rollup, departure, Bound::lower);
  const Values upper = key_bounds(rollup, departure, Bound::upper);
  Appender appender(rollup);
  if (rollup.keep_deleted && bounds_a_period(rollup, upper)) {
    appender.add(blank_row(rollup, upper, 0), Entry::loss);
  } else {
    // Without a period, a note made of the bounds would also cover all the groups that are to come.
    Snapshot snapshot = latest_snapshot();
    Node* condition = condition_between(rollup, lower, upper);
    // A mark for each stored row would double the marks with each partition that leaves.
    MemoryContext memory = new_context();
    GroupMap<Group> waiting(rollup.keys, memory);
    for (const Oid table : {rollup.fresh, rollup.merged}) {
      scan_stored(rollup, table, condition, snapshot, [&](Values row, ItemPointerData) {
        KeyBuffer key;
        if (waiting.find(rollup.keys.take(row, key)) != nullptr) return;
        if (table == rollup.fresh) waiting.find_or_add(key);
        appender.add(blank_row(rollup, key, 0), rollup.keep_deleted ? Entry::loss : Entry::mark);
      });
    }
    MemoryContextDelete(memory);
    UnregisterSnapshot(snapshot);
  }
  appender.close();
  if (!rollup.keep_deleted) add_note(rollup, NoteKind::partition_change);
}

// A list of const Rollup*. The publisher's own notes and marks reach a mirrored one.
List* followers_of(Oid root) {
  List* rollups = NIL;
  for (Rollup* rollup : Each<Rollup*>{rollups_fed_by(root)}) {
    if (rollup->layout == kLayout && !rollup->is_mirrored) rollups = lappend(rollups, rollup);
  }
  return rollups;
}

void record(const Departure& departure) {
  for (const Rollup* rollup : Each<Rollup*>{followers_of(departure.root)}) {
    rollup->as_owner([&] { record_in(*rollup, departure); });
  }
}

void on_object_access(ObjectAccessType access, Oid catalog, Oid object, int column, void* detail) {
  if (next_access_hook != nullptr) next_access_hook(access, catalog, object, column, detail);
  if (access != OAT_DROP || catalog != RelationRelationId || column != 0) return;
  if (get_rel_relkind(object) != RELKIND_RELATION || !get_rel_relispartition(object)) return;
  if (trigger_for(root_of(object), Job::inserted) == nullptr || !has_pages(object)) return;
  in_context(TopTransactionContext,
             [&] { dropped_partitions = lappend(dropped_partitions, departure_of(object)); });
}

void refuse_to_detach_default(Oid partition, const Rollup& rollup) {
  refuse(psprintf("cannot detach %s while it has rows, because it is a default partition, and "
                  "roll-up %s would count them again when they are moved back",
                  qualified_name(partition), rollup.name),
         "In one transaction, DELETE the rows from it into a temporary table, create their "
         "partition, and INSERT them again. To keep them apart, copy them and DELETE them.");
}

}  // namespace

void follow_truncation(Relation table) {
  if (!has_pages(RelationGetRelid(table))) return;
  const Departure& departure = *departure_of(RelationGetRelid(table));
  for (const Rollup* rollup : Each<Rollup*>{followers_of(departure.root)}) {
    if (rollup->keep_deleted) rollup->as_owner([&] { remember_truncated_rows(*rollup, table); });
  }
  record(departure);
}

void follow_rewrite(Oid table) {
  const List* rollups = followers_of(root_of(table));
  if (rollups == NIL) return;
  bool is_rewritten = false;
  for (const Oid member : Each<Oid>{find_all_inheritors(table, NoLock, nullptr)}) {
    if (!holds_lock(member, AccessExclusiveLock)) continue;
    Relation relation = table_open(member, NoLock);
    is_rewritten |= MSKETCH_HAS_NEW_FILE(relation);
    table_close(relation, NoLock);
  }
  for (const Rollup* rollup : Each<Rollup*>{is_rewritten ? rollups : NIL}) {
    if (!rollup->keep_deleted) add_note(*rollup, NoteKind::partition_change);
  }
}

void prepare_for_detach(Oid partition, bool is_concurrent) {
  detaching = nullptr;
  if (detach_memory != nullptr) MemoryContextDelete(std::exchange(detach_memory, nullptr));
  if (!get_rel_relispartition(partition)) return;
  detach_memory = in_context(TopMemoryContext, new_context);
  detaching = in_context(detach_memory, [&] { return departure_of(partition); });
  // Its first transaction hides the rows, and it may get no further. The other kind of roll-up
  // cannot be read until it has.
  for (const Rollup* rollup : Each<Rollup*>{is_concurrent ? followers_of(detaching->root) : NIL}) {
    if (rollup->keep_deleted) rollup->as_owner([&] { record_in(*rollup, *detaching); });
  }
}

void follow_detach(Oid partition, Oid root) {
  const bool is_known = detaching != nullptr && detaching->table == partition;
  const Departure departure = is_known ? *detaching : Departure{partition, root, false, NIL};
  detaching = nullptr;
  if (rollups_fed_by(root) == NIL) return;
  const List* members = find_all_inheritors(partition, AccessExclusiveLock, nullptr);
  bool had_pages = false;
  bool has_rows = false;
  for (const Oid member : Each<Oid>{members}) {
    had_pages |= has_pages(member);
    has_rows = has_rows || has_live_rows(member);
    remove_source_triggers(member);
    layout_1::follow_detached_partition(member);
  }
  if (had_pages) record(departure);
  std::int64_t token = 0;
  if (!has_rows || !pg_strong_random(&token, sizeof(token))) return;
  for (const Rollup* rollup : Each<Rollup*>{followers_of(root)}) {
    if (!rollup->keep_deleted) continue;
    if (departure.is_default) refuse_to_detach_default(partition, *rollup);
    for (const Oid member : Each<Oid>{members}) {
      add_detached_trigger(member, rollup->view, token, generation_of(*rollup));
    }
  }
}

void watch_drops() { next_access_hook = std::exchange(object_access_hook, on_object_access); }

void follow_dropped_partitions() {
  for (const Departure* departure : Each<Departure*>{std::exchange(dropped_partitions, NIL)}) {
    // The drop may have been rolled back to a savepoint.
    if (get_rel_relkind(departure->table) == 0) record(*departure);
  }
}

void forget_dropped_partitions() { dropped_partitions = NIL; }

bool has_pages(Oid table) {
  if (get_rel_relkind(table) != RELKIND_RELATION) return false;
  Relation relation = table_open(table, NoLock);
  const BlockNumber pages = RelationGetNumberOfBlocks(relation);
  table_close(relation, NoLock);
  return pages > 0;
}

bool has_live_rows(Oid table) {
  if (!has_pages(table)) return false;
  bool found = false;
  Relation relation = table_open(table, NoLock);
  Snapshot snapshot = latest_snapshot();
  scan_table(relation, snapshot, [&](TupleTableSlot*) {
    found = true;
    return false;
  });
  UnregisterSnapshot(snapshot);
  table_close(relation, NoLock);
  return found;
}

}  // namespace msketch::pg::rollup
