#include "pg/rollup/groups/comparison.hpp"

#include <utility>

#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/groups/grouper.hpp"
#include "pg/rollup/groups/recount.hpp"

extern "C" {
#include "utils/rls.h"
#include "utils/typcache.h"
}

namespace msketch::pg::rollup {
namespace {

// A stored row, and after it its origin and its place.
TupleDesc describe_sorted(const Rollup& rollup) {
  const auto width = static_cast<AttrNumber>(rollup.width());
  TupleDesc sorted = CreateTemplateTupleDesc(width + 2);
  for (AttrNumber number = 1; number <= width; ++number) {
    TupleDescCopyEntry(sorted, number, rollup.row, number);
  }
  TupleDescInitEntry(sorted, static_cast<AttrNumber>(width + 1), nullptr, INT2OID, -1, 0);
  TupleDescInitEntry(sorted, static_cast<AttrNumber>(width + 2), nullptr, TIDOID, -1, 0);
  return sorted;
}

Tuplesortstate* start_sort(const Rollup& rollup, TupleDesc sorted, int memory_kb,
                           bool is_backward) {
  // A sort needs a key, so without GROUP BY the origin serves.
  AttrNumber columns[INDEX_MAX_KEYS] = {static_cast<AttrNumber>(rollup.width() + 1)};
  Oid orders[INDEX_MAX_KEYS] = {lookup_type_cache(INT2OID, TYPECACHE_LT_OPR)->lt_opr};
  Oid collations[INDEX_MAX_KEYS] = {};
  bool nulls_first[INDEX_MAX_KEYS] = {};
  for (int index = 0; index < rollup.keys.count(); ++index) {
    const Column& key = rollup.shape.key(index);
    const TypeCacheEntry* type = lookup_type_cache(key.type, TYPECACHE_LT_OPR | TYPECACHE_GT_OPR);
    columns[index] = static_cast<AttrNumber>(rollup.shape.key_places.items[index] + 1);
    orders[index] = is_backward ? type->gt_opr : type->lt_opr;
    collations[index] = key.collation;
    nulls_first[index] = is_backward;
  }
  return tuplesort_begin_heap(sorted, std::max(rollup.keys.count(), 1), columns, orders, collations,
                              nulls_first, memory_kb, nullptr, {});
}

}  // namespace

Comparison::Comparison(const Rollup& rollup, int memory_kb, bool is_backward)
    : rollup_(&rollup), group_memory_(new_context()), merger_(rollup) {
  TupleDesc sorted = describe_sorted(rollup);
  sorter_ = start_sort(rollup, sorted, memory_kb, is_backward);
  in_ = virtual_slot(sorted);
  out_ = MakeSingleTupleTableSlot(sorted, &TTSOpsMinimalTuple);
}

void Comparison::add(Values row, Origin origin, ItemPointerData place) {
  const int width = rollup_->width();
  ExecClearTuple(in_);
  std::copy_n(row.values, width, in_->tts_values);
  std::copy_n(row.nulls, width, in_->tts_isnull);
  const Values sorted{in_->tts_values, in_->tts_isnull};
  sorted.set(width, Int16GetDatum(static_cast<int16>(origin)));
  sorted.set(width + 1, PointerGetDatum(&place));
  tuplesort_puttupleslot(sorter_, ExecStoreVirtualTuple(in_));
}

void Comparison::add_stored(Values row, ItemPointerData place, bool is_merged) {
  const Origin waiting = is_mark(*rollup_, row) ? Origin::mark : Origin::part;
  add(row, is_merged ? Origin::merged : waiting, place);
}

void Comparison::add_source(Values part) { add(part, Origin::source, {}); }

void Comparison::add_where(Node* condition, Snapshot snapshot) {
  for (const Oid table : {rollup_->fresh, rollup_->merged}) {
    scan_stored(*rollup_, table, condition, snapshot, [&](Values row, ItemPointerData place) {
      add_stored(row, place, table == rollup_->merged);
    });
  }
  recount_where(*rollup_, condition, snapshot, [&](Values part) { add_source(part); });
}

void Comparison::add_groups(WaitingGroups groups, Store& store, Snapshot snapshot) {
  for (const WaitingGroup* group : groups) {
    in_context(group_memory_, [&] {
      // The first row of each kind carries the count of all of them.
      const auto add_all = [&](std::span<ItemPointerData> places, Origin origin,
                               std::int64_t rows) {
        const Values row = blank_row(*rollup_, group->key, rows);
        for (const ItemPointerData place : places) {
          add(row, origin, place);
          row.set(rollup_->place_of(kRows), Int64GetDatum(0));
        }
      };
      add_all(group->parts, Origin::part, group->rows_in_parts);
      add_all(group->marks, Origin::mark, group->rows_in_marks);
      ItemPointerData place;
      if (const Values merged = store.find_merged(group->key, snapshot, &place)) {
        add_all({&place, 1}, Origin::merged, rows_in(*rollup_, merged));
      }
    });
    MemoryContextReset(group_memory_);
  }
  recount_groups(*rollup_, groups, snapshot, [&](Values part) { add_source(part); });
}

bool Comparison::read_ahead() {
  check_for_interrupts();
  return has_next_ = tuplesort_gettupleslot(sorter_, true, false, out_, nullptr);
}

bool Comparison::next() {
  if (!is_sorted_) {
    tuplesort_performsort(sorter_);
    is_sorted_ = true;
    read_ahead();
  }
  if (!has_next_) return false;
  const Keys& keys = rollup_->keys;
  const int width = rollup_->width();
  MemoryContextReset(group_memory_);
  MemoryContext outer = MemoryContextSwitchTo(group_memory_);
  KeyBuffer ahead;
  key = keys.copy(keys.take(Values::of(out_), ahead));
  counted = {};
  bool has_rows = false;
  do {
    const Values row = Values::of(out_);
    const auto origin = static_cast<Origin>(DatumGetInt16(row.values[width]));
    const ItemPointerData place = *as<ItemPointerData>(DatumGetPointer(row.values[width + 1]));
    if (origin == Origin::source) {
      if (!std::exchange(has_rows, true)) merger_.start(key);
      merger_.add(row);
      continue;
    }
    counted.rows += rows_in(*rollup_, row);
    if (origin == Origin::part) counted.rows_in_parts += rows_in(*rollup_, row);
    counted.has_marks |= origin == Origin::mark;
    if (origin == Origin::merged) {
      counted.merged = place;
    } else {
      counted.fresh.add(place);
    }
  } while (read_ahead() && keys.compare(key, keys.take(Values::of(out_), ahead)) == 0);
  MemoryContextSwitchTo(outer);
  recounted = has_rows ? merger_.finish() : Values{};
  source_rows = has_rows ? rows_in(*rollup_, recounted) : 0;
  return true;
}

Verdict Comparison::verdict() {
  if (source_rows == counted.rows) return Verdict::whole;
  // A subscriber's copy of the source need not be in step with its copy of the roll-up.
  if (rollup_->is_mirrored) return Verdict::lost;
  if (source_rows > counted.rows && !counted.is_present()) return Verdict::absent;
  if (!rollup_->keep_deleted) return Verdict::whole;
  if (source_rows < counted.rows) return Verdict::lost;
  // A crash empties an unlogged table, and nothing notes that.
  if (tree_of(rollup_->table()).unlogged != InvalidOid) return Verdict::lost;
  // New rows could hide expired ones. The notes are read after the source, so they miss none.
  if (!lost_) in_context(memory_, [&] { lost_.emplace(*rollup_, NoteKind::lost); });
  return lost_->covers(key) ? Verdict::lost : Verdict::whole;
}

void Comparison::close() { tuplesort_end(sorter_); }

const char* detail_naming(const Rollup& rollup, Values key) {
  // Work for a writer runs as the owner, so the role that counts is the one outside it.
  const Oid role = GetOuterUserId();
  const bool may_see = pg_class_aclcheck(rollup.view, role, ACL_SELECT) == ACLCHECK_OK &&
                       check_enable_rls(rollup.table(), role, true) != RLS_ENABLED;
  if (!may_see || rollup.keys.count() == 0) return nullptr;
  return psprintf("The group is %s.", rollup.keys.describe(key));
}

void fail_for_lost_rows(const Rollup& rollup, Values key) {
  if (rollup.is_mirrored) {
    fail(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
         psprintf("a group of roll-up %s is waiting for the publisher to rebuild it", rollup.name),
         "Try again, or call msketch_rollup_compact on the publisher.", detail_naming(rollup, key));
  }
  const char* hint =
      rollup.parent == nullptr
          ? "To give up that group's history, DELETE it from the roll-up and refresh it, in one "
            "transaction. To avoid this, group by a finer period, expire whole periods, and put a "
            "coarser roll-up on top. If deleted rows should not count, use keep_deleted => false."
          : "If you deleted a group of its parent only to refresh it, do both in one transaction. "
            "Otherwise this group could be rebuilt only from what its parent still has. To accept "
            "that loss, DELETE it and refresh it, in one transaction.";
  fail(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
       psprintf("roll-up %s cannot follow a change to a group whose rows have partly expired",
                rollup.name),
       hint, detail_naming(rollup, key));
}

}  // namespace msketch::pg::rollup
