#include "pg/rollup/groups/notes.hpp"

#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/common/sql.hpp"
#include "pg/rollup/definition/health.hpp"
#include "pg/rollup/groups/tables.hpp"
#include "pg/rollup/write/transaction.hpp"

extern "C" {
#include "storage/procarray.h"
}

namespace msketch::pg::rollup {
namespace {

// The columns after the keys.
enum NoteColumn : std::uint8_t { kKind, kToken, kNoteId, kNoteColumnCount };

struct Note {
  Values key;
  std::int64_t token;
  ItemPointerData place;
  HeapTupleHeader header;

  TransactionId writer() const { return HeapTupleHeaderGetXmin(header); }
};

Relation open_notes(const Rollup& rollup, LOCKMODE mode) {
  Relation notes = table_open(rollup.notes, mode);
  TupleDesc actual = RelationGetDescr(notes);
  const int count = rollup.keys.count();
  bool fits = actual->natts == count + kNoteColumnCount &&
              TupleDescAttr(actual, count + kKind)->atttypid == CHAROID &&
              TupleDescAttr(actual, count + kToken)->atttypid == INT8OID &&
              TupleDescAttr(actual, count + kNoteId)->atttypid == INT8OID;
  for (int key = 0; fits && key < count; ++key) {
    const Oid type = TupleDescAttr(actual, key)->atttypid;
    fits = type == rollup.shape.key(key).type || type == getBaseType(rollup.shape.key(key).type);
  }
  if (!fits) report(rollup, damage_of(rollup));
  return notes;
}

// A note's key and header last only for the visit.
void visit_notes(const Rollup& rollup, NoteKind kind, Callback<void(const Note&)> visit) {
  Relation notes = open_notes(rollup, AccessShareLock);
  const int count = rollup.keys.count();
  scan_table(notes, SnapshotSelf, [&](TupleTableSlot* slot) {
    const Values row = Values::of(slot);
    if (DatumGetChar(row.values[count + kKind]) == static_cast<char>(kind)) {
      visit({row, DatumGetInt64(row.values[count + kToken]), slot->tts_tid,
             ExecFetchSlotHeapTuple(slot, false, nullptr)->t_data});
    }
    return true;
  });
  table_close(notes, NoLock);
}

ItemPointerData write_note(const Rollup& rollup, NoteKind kind, Values key, std::int64_t token) {
  const int count = rollup.keys.count();
  const Values row = Values::all_null(count + kNoteColumnCount);
  for (int index = 0; key && index < count; ++index) {
    row.set(index, key.values[index], key.nulls[index]);
  }
  row.set(count + kKind, CharGetDatum(static_cast<char>(kind)));
  row.set(count + kToken, Int64GetDatum(token));
  Relation notes = open_notes(rollup, RowExclusiveLock);
  RowWriter writer(notes);
  writer.add(row);
  const ItemPointerData place = writer.flush();
  writer.close();
  table_close(notes, NoLock);
  work_for(rollup).notes += 1;
  return place;
}

void delete_notes(const Rollup& rollup, std::span<ItemPointerData> places) {
  if (places.empty()) return;
  // A note that this command wrote can be deleted only by a later one.
  CommandCounterIncrement();
  Relation notes = open_notes(rollup, RowExclusiveLock);
  delete_rows(notes, places);
  table_close(notes, NoLock);
}

void remove_notes_if(const Rollup& rollup, NoteKind kind, Callback<bool(const Note&)> test) {
  Array<ItemPointerData> places;
  visit_notes(rollup, kind, [&](const Note& note) {
    if (test(note)) places.add(note.place);
  });
  delete_notes(rollup, {places.items, places.size});
}

bool is_within(const Keys& keys, Values key, Values corner) {
  for (int index = 0; index < keys.count(); ++index) {
    if (keys.compare_column(index, key, corner) > 0) return false;
  }
  return true;
}

// The least corner that covers both, as a copy.
Values joined(const Keys& keys, Values corner, Values key) {
  KeyBuffer both;
  for (int index = 0; index < keys.count(); ++index) {
    const Values higher = corner && keys.compare_column(index, corner, key) > 0 ? corner : key;
    Values(both).set(index, higher.values[index], higher.nulls[index]);
  }
  return keys.copy(both);
}

// One visit adds a note that covers all others, and the next removes those. A scan that runs
// beside a visit that did both could miss the old notes and the new one alike.
void fold_region(const Rollup& rollup, NoteKind kind) {
  Values corner;
  visit_notes(rollup, kind,
              [&](const Note& note) { corner = joined(rollup.keys, corner, note.key); });
  if (!corner) return;
  std::optional<ItemPointerData> widest;
  visit_notes(rollup, kind, [&](const Note& note) {
    if (is_within(rollup.keys, corner, note.key)) widest = note.place;
  });
  if (!widest) {
    write_note(rollup, kind, corner, 0);
    return;
  }
  remove_notes_if(rollup, kind, [&](const Note& note) {
    ItemPointerData place = note.place;
    return !ItemPointerEquals(&place, &*widest) && is_within(rollup.keys, note.key, corner);
  });
}

}  // namespace

TupleDesc describe_note(const Rollup& rollup) {
  TupleDesc note = CreateTemplateTupleDesc(rollup.keys.count() + kNoteColumnCount);
  AttrNumber number = 0;
  for (int key = 0; key < rollup.keys.count(); ++key) {
    // A domain might not allow NULL.
    TupleDescInitEntry(note, ++number, nullptr, getBaseType(rollup.shape.key(key).type), -1, 0);
    TupleDescInitEntryCollation(note, number, rollup.shape.key(key).collation);
  }
  for (const Oid type : {CHAROID, INT8OID, INT8OID}) {
    TupleDescInitEntry(note, ++number, nullptr, type, -1, 0);
  }
  return note;
}

void add_note(const Rollup& rollup, NoteKind kind, std::int64_t token) {
  write_note(rollup, kind, {}, token);
}

Array<std::int64_t> tokens_of(const Rollup& rollup, NoteKind kind) {
  Array<std::int64_t> tokens;
  visit_notes(rollup, kind, [&](const Note& note) { tokens.add(note.token); });
  return tokens;
}

bool has_note(const Rollup& rollup, NoteKind kind, std::int64_t token) {
  bool found = false;
  visit_notes(rollup, kind, [&](const Note& note) { found |= note.token == token; });
  return found;
}

void note_once(const Rollup& rollup, NoteKind kind, std::int64_t token) {
  if (!has_note(rollup, kind, token)) add_note(rollup, kind, token);
}

void remove_notes(const Rollup& rollup, NoteKind kind) {
  remove_notes_if(rollup, kind, [](const Note&) { return true; });
}

void tidy_notes(const Rollup& rollup) {
  fold_region(rollup, NoteKind::lost);
  fold_region(rollup, NoteKind::uncounted);
  Relation notes = open_notes(rollup, AccessShareLock);
  const TransactionId seen_by_all = GetOldestNonRemovableTransactionId(notes);
  table_close(notes, NoLock);
  for (const NoteKind kind : {NoteKind::restart, NoteKind::partition_change}) {
    remove_notes_if(rollup, kind, [&](const Note& note) {
      return TransactionIdPrecedes(note.writer(), seen_by_all);
    });
  }
}

std::int64_t generation_of(const Rollup& rollup) {
  std::int64_t newest = 0;
  visit_notes(rollup, NoteKind::generation,
              [&](const Note& note) { newest = std::max(newest, note.token); });
  return newest;
}

void start_generation(const Rollup& rollup, std::int64_t last) {
  if (!rollup.keep_deleted || rollup.parent != nullptr) return;
  // Its rows are hidden already, but it will take the generation that there is when it has left.
  if (tree_of(rollup.source).half_detached != InvalidOid) {
    note_once(rollup, NoteKind::detached_write);
  }
  remove_notes(rollup, NoteKind::generation);
  add_note(rollup, NoteKind::generation, last + 1);
}

void require_snapshot_after(const Rollup& rollup, NoteKind kind, Snapshot snapshot) {
  visit_notes(rollup, kind, [&](const Note& note) {
    const bool is_own = TransactionIdIsCurrentTransactionId(note.writer());
    // A cursor's snapshot can be older than the commands of its own transaction.
    const bool is_newer = is_own ? HeapTupleHeaderGetCmin(note.header) >= snapshot->curcid
                                 : XidInMVCCSnapshot(note.writer(), snapshot);
    if (!is_newer) return;
    fail(is_own ? ERRCODE_OBJECT_IN_USE : ERRCODE_T_R_SERIALIZATION_FAILURE,
         psprintf("roll-up %s is newer than this snapshot", rollup.name),
         is_own ? "Finish reading it before that change, or start reading it afterwards."
                : "Try the transaction again.",
         kind == NoteKind::restart ? "It has since been created, altered or repaired."
                                   : "Its source has since been truncated or rewritten, or has "
                                     "gained or lost a partition.");
  });
}

Region::Region(const Rollup& rollup, NoteKind kind) : rollup_(&rollup), kind_(kind) {
  visit_notes(rollup, kind, [&](const Note& note) { corners_.add(rollup.keys.copy(note.key)); });
}

bool Region::covers(Values key) const {
  return std::any_of(corners_.begin(), corners_.end(),
                     [&](Values corner) { return is_within(rollup_->keys, key, corner); });
}

void Region::extend(Values key) {
  if ((own_ && is_within(rollup_->keys, key, own_)) || covers(key)) return;
  own_ = in_context(memory_, [&] { return joined(rollup_->keys, own_, key); });
  has_grown_ = true;
}

void Region::save() {
  if (!has_grown_) return;
  if (saved_) delete_notes(*rollup_, {&*saved_, 1});
  saved_ = write_note(*rollup_, kind_, own_, 0);
  has_grown_ = false;
}

}  // namespace msketch::pg::rollup
