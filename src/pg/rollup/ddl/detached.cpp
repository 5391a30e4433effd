#include "pg/rollup/ddl/detached.hpp"

#include <utility>

#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/common/sql.hpp"
#include "pg/rollup/groups/notes.hpp"
#include "pg/rollup/write/follow.hpp"

extern "C" {
#include "catalog/pg_inherits.h"
}

namespace msketch::pg::rollup {
namespace {

constexpr int kOidBits = 32;

// A restore numbers all tables anew. The note names the source too, and so ceases to apply then.
bool is_older_than_migration(Oid table, const Rollup& rollup) {
  return std::ranges::any_of(tokens_of(rollup, NoteKind::migration), [&](std::int64_t token) {
    return static_cast<Oid>(token >> kOidBits) == rollup.source && table < static_cast<Oid>(token);
  });
}

const Rollup* rollup_that_counted(const Trigger* trigger) {
  if (trigger == nullptr || trigger->job != Job::detached) return nullptr;
  const Rollup* rollup = find_rollup(trigger->view);
  return rollup != nullptr && rollup->layout == kLayout ? rollup : nullptr;
}

// The table's own numbers for the columns that put a row into its groups.
Bitmapset* grouping_columns(const Rollup& rollup, Oid table) {
  const Bitmapset* in_source = columns_in(rollup.shape.grouping_expressions());
  Bitmapset* columns = nullptr;
  for (int column = -1; (column = bms_next_member(in_source, column)) >= 0;) {
    const char* name = get_attname(rollup.source, static_cast<AttrNumber>(column), false);
    if (const AttrNumber own = get_attnum(table, name); own > 0) {
      columns = bms_add_member(columns, own);
    }
  }
  return columns;
}

// What one statement's trigger has noted so far.
struct Watch {
  const Rollup* rollup;
  std::int64_t token;
  Bitmapset* grouping;
  std::optional<NoteKind> noted;
};

Watch* start_watch(const TriggerData& event) {
  const Trigger* trigger = find_trigger(event.tg_trigger->tgoid);
  const Rollup* rollup = rollup_that_counted(trigger);
  if (rollup == nullptr) return allocated(Watch{});
  return allocated(Watch{rollup, trigger->token, grouping_columns(*rollup, trigger->table), {}});
}

}  // namespace

void refuse_uncertain_rows(const Rollup& rollup, Oid table, const char* hint, const char* detail) {
  fail(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
       psprintf("roll-up %s cannot tell which rows of %s it has counted", rollup.name,
                qualified_name(table)),
       hint, detail);
}

const Trigger* trigger_from_detach(Oid table, const Rollup& rollup) {
  for (const Trigger* trigger : Each<Trigger*>{triggers_on(table)}) {
    if (trigger->job == Job::detached && trigger->view == rollup.view) return trigger;
  }
  return nullptr;
}

Past past_of(Oid table, const Rollup& rollup) {
  if (!rollup.keep_deleted) return Past::none;
  const Trigger* trigger = trigger_from_detach(table, rollup);
  if (trigger == nullptr) {
    // One that was detached while event triggers were off has kept its other triggers instead.
    if (trigger_for(table, Job::inserted) != nullptr) return Past::changed;
    return is_older_than_migration(table, rollup) ? Past::unknown : Past::none;
  }
  if (has_note(rollup, NoteKind::detached_regrouping, trigger->token)) {
    refuse_uncertain_rows(
        rollup, table,
        psprintf("To count them all as new, first DROP TRIGGER %s ON %s. To count them once, do "
                 "that and attach it. Then DELETE its old and its new groups from the roll-up and "
                 "its children, and refresh them.",
                 quote_identifier(trigger->name), qualified_name(table)),
        "Since it was detached from this source, it has gained rows, or its rows may have changed "
        "groups.");
  }
  const bool is_changed = trigger->mode != TRIGGER_FIRES_ALWAYS ||
                          has_note(rollup, NoteKind::detached_write, trigger->token) ||
                          has_note(rollup, NoteKind::detached_write, 0);
  return is_changed ? Past::changed : Past::unchanged;
}

void note_write_to_detached(const TriggerData& event, FmgrInfo* site) {
  if (site->fn_extra == nullptr) {
    site->fn_extra = in_context(site->fn_mcxt, [&] { return start_watch(event); });
  }
  Watch& watch = *static_cast<Watch*>(site->fn_extra);
  if (watch.rollup == nullptr || watch.noted == NoteKind::detached_regrouping) return;
  // A partitioned table's trigger sees no rows, and they may have gone to a partition without one.
  const bool keeps_groups = TRIGGER_FIRED_FOR_ROW(event.tg_event) &&
                            TRIGGER_FIRED_BY_UPDATE(event.tg_event) &&
                            !rows_differ(event.tg_trigslot, event.tg_newslot, watch.grouping);
  const NoteKind kind = keeps_groups ? NoteKind::detached_write : NoteKind::detached_regrouping;
  if (std::exchange(watch.noted, kind) != kind) note_once(*watch.rollup, kind, watch.token);
}

void note_new_values_if_detached(Oid table, const char* column) {
  for (const Oid member : Each<Oid>{find_all_inheritors(table, NoLock, nullptr)}) {
    for (const Trigger* trigger : Each<Trigger*>{triggers_on(member)}) {
      const Rollup* rollup = rollup_that_counted(trigger);
      if (rollup == nullptr) continue;
      const AttrNumber number = get_attnum(rollup->source, column);
      const bool regroups =
          number > 0 && bms_is_member(number, columns_in(rollup->shape.grouping_expressions()));
      note_once(*rollup, regroups ? NoteKind::detached_regrouping : NoteKind::detached_write,
                trigger->token);
    }
  }
}

void note_older_tables(const Rollup& rollup) {
  if (get_rel_relkind(rollup.source) != RELKIND_PARTITIONED_TABLE) return;
  add_note(rollup, NoteKind::migration,
           static_cast<std::int64_t>(std::uint64_t{rollup.source} << kOidBits | rollup.notes));
}

}  // namespace msketch::pg::rollup
