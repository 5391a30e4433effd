// The triggers of roll-ups: which there are, and how they are found, made and removed.
//
// All call msketch_rollup_trigger, with their job as the argument. Those on a source serve all its
// roll-ups. Those on a roll-up's own objects name its view in their WHEN clause, so that a CASCADE
// from the view reaches them.
#pragma once

#include "pg/rollup/definition/objects.hpp"

namespace msketch::pg::rollup {

// The names of all our triggers begin so.
inline constexpr const char* kTriggerPrefix = "msketch_rollup";
// The name of the trigger on a roll-up's tables and on its query's view.
inline constexpr const char* kGuardTrigger = "msketch_rollup_piece";

enum class Job : std::uint8_t {
  // These are on a source, and on each of its partitions. A statement trigger fires only for the
  // table that the statement names.
  inserted,
  updated,
  deleted,
  truncating,
  // A subscriber's apply worker fires only row triggers.
  applied,
  // This one loads the library in time for write/merge.hpp to watch the statement.
  updating,
  // This one does nothing. TimescaleDB refuses to take over a table that has a row trigger with a
  // transition table, and the server refuses to give it a parent.
  fence,
  // This one stays on a detached partition, so that it is known if it comes back.
  detached,
  // This one keeps everybody from writing to a roll-up's tables.
  guard,
  // This one is on the view.
  delete_group,
  // Any job of layout 1, or one that we do not know.
  other,
};

Job job_named(const char* name);

struct Trigger {
  Oid oid;
  Oid table;
  const char* name;
  Job job;
  const char* job_name;
  // The roll-up that it belongs to, unless it serves all of a source's.
  Oid view;
  // Job::detached has these. The token is the same on all the tables that were detached together,
  // and the generation is the roll-up's at that time.
  std::int64_t token;
  std::int64_t generation;
  // As in pg_trigger.
  char mode;
  int16 type;
};

Oid trigger_function();

// Null unless the trigger is ours.
const Trigger* find_trigger(Oid trigger);

// Lists of Trigger*: ours on a relation, those that name a view, and all in the database.
List* triggers_on(Oid table, Snapshot snapshot = nullptr);
List* triggers_naming(Oid view);
List* all_triggers();
bool any_triggers();

// The table's first trigger that has this job, or null.
const Trigger* trigger_for(Oid table, Job job);

// The view of the roll-up, if the relation has a trigger that makes it one of its objects.
Oid rollup_of_object(Oid relation);

// What is wrong with the triggers of a source's table, or of a roll-up's own objects. Or null.
const char* fault_in_source_triggers(Oid table, const List* triggers);
const char* fault_in_own_triggers(const Definition& definition);

// These make what is missing, and replace what differs.
void derive_source_triggers(Oid table);
void derive_own_triggers(const Definition& definition);

// ENABLE TRIGGER sets the server's default firing mode. This gives ours their own again.
void restore_firing_modes(Oid table);

void remove_source_triggers(Oid table);
void add_detached_trigger(Oid table, Oid view, std::int64_t token, std::int64_t generation);
void remove_trigger(const Trigger& trigger);

// Makes or replaces a trigger of ours. `firing` is as in CREATE TRIGGER, with `t` for the table.
void create_trigger(Oid table, const char* name, const char* firing, Oid view,
                    const char* arguments, char mode);

// A name for a trigger of one roll-up, which the table does not have yet.
const char* unused_trigger_name(Oid table, Oid view, const char* job);

}  // namespace msketch::pg::rollup
