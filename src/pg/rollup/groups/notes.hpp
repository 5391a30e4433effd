// The notes table, which says where a roll-up and its source may differ.
//
// Notes are read as they are committed now, whatever the snapshot. So they also tell a reader that
// its snapshot is too old, and they never make two serializable writers conflict.
#pragma once

#include "pg/rollup/definition/rollup.hpp"

namespace msketch::pg::rollup {

// Databases store these letters.
enum class NoteKind : char {
  // Every roll-up has this one, so a restore that leaves out its rows can be told.
  birth = 'b',
  // Groups up to this key may have lost rows, which the roll-up still counts.
  lost = 'l',
  // Groups up to this key may have rows that the roll-up does not count.
  uncounted = 'u',
  // Rows may have passed the triggers by, and no repair has followed.
  missed = 'm',
  // The roll-up was created, altered or repaired, so it cannot serve an older snapshot.
  restart = 'r',
  // DDL has added, removed or rewritten rows. An older snapshot sees that in the source, but not in
  // the roll-up.
  partition_change = 'p',
  // The detached partition that has this token has other values. The token 0 stands for all.
  detached_write = 'd',
  // The detached partition that has this token has gained rows, or its rows may have changed
  // groups.
  detached_regrouping = 'g',
  // The token counts the times that groups were made afresh from the source. Such a group lacks the
  // rows of a partition that was detached at the time.
  generation = 'n',
  // The roll-up had layout 1. ddl/detached.cpp explains the token.
  migration = 'o',
};

// A note's columns: the keys, its kind, a token and an id.
TupleDesc describe_note(const Rollup& rollup);

void add_note(const Rollup& rollup, NoteKind kind, std::int64_t token = 0);
Array<std::int64_t> tokens_of(const Rollup& rollup, NoteKind kind);
bool has_note(const Rollup& rollup, NoteKind kind, std::int64_t token = 0);

// Adds the note unless it is there.
void note_once(const Rollup& rollup, NoteKind kind, std::int64_t token = 0);

// These two need the maintenance lock. The second removes notes that say nothing more than others.
void remove_notes(const Rollup& rollup, NoteKind kind);
void tidy_notes(const Rollup& rollup);

// The second needs the maintenance lock. `last` is the generation so far.
std::int64_t generation_of(const Rollup& rollup);
void start_generation(const Rollup& rollup, std::int64_t last);

// Fails if the snapshot is older than a note of this kind: with 40001, unless the note is this
// transaction's own, so that trying again would not help.
void require_snapshot_after(const Rollup& rollup, NoteKind kind, Snapshot snapshot);

// The groups that the `lost` or the `uncounted` notes cover. A note covers each group that is at or
// below its key in every column. NULL is the highest value, so it stands for any.
class Region {
 public:
  Region(const Rollup& rollup, NoteKind kind);

  const Array<Values>& corners() const { return corners_; }
  bool covers(Values key) const;

  // Makes it cover one more group. Only save() writes that down.
  void extend(Values key);
  void save();

 private:
  const Rollup* rollup_;
  NoteKind kind_;
  MemoryContext memory_ = CurrentMemoryContext;
  Array<Values> corners_;
  // The corner that extend() has added, and where it was last saved.
  Values own_;
  std::optional<ItemPointerData> saved_;
  bool has_grown_ = false;
};

}  // namespace msketch::pg::rollup
