// A roll-up that keeps deleted rows goes on counting a detached partition's. This keeps track of
// what happens to such a table while it is away, so that its rows count once if it comes back.
#pragma once

#include "pg/rollup/definition/rollup.hpp"
#include "pg/rollup/definition/triggers.hpp"

extern "C" {
#include "commands/trigger.h"
}

namespace msketch::pg::rollup {

// What a roll-up knows of a table that is joining its source. The later ones are less certain.
enum class Past : std::uint8_t {
  none,
  // The roll-up still counts the very rows that the table has.
  unchanged,
  // Its values or the roll-up may have changed, but each row is in the group in which it left.
  changed,
  // It is older than the migration from layout 1, which kept no record of what was detached.
  unknown,
};

// Hold the maintenance lock. It fails if the table has gained rows since it left, or if they may
// have changed groups, because a group's count then does not show which rows are new.
Past past_of(Oid table, const Rollup& rollup);

[[noreturn]] void refuse_uncertain_rows(const Rollup& rollup, Oid table, const char* hint,
                                        const char* detail);

// The trigger that the table was given as it left, or null.
const Trigger* trigger_from_detach(Oid table, const Rollup& rollup);

// That trigger's job: it notes how the table has changed. The call site lasts for the statement.
void note_write_to_detached(const TriggerData& event, FmgrInfo* site);

// For DDL on any table, after which a column's name may stand for other values.
void note_new_values_if_detached(Oid table, const char* column);

// For the migration from layout 1. It notes which tables are older than the notes table, which
// the migration has just made.
void note_older_tables(const Rollup& rollup);

}  // namespace msketch::pg::rollup
