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

// The server numbers tables in the order in which it makes them. The migration's token is the
// source's number followed by that of a table which the migration made. A restore numbers all
// tables anew, and the token then no longer matches the source.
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

// The table's own numbers for these columns of the source, or nothing if it lacks one.
std::optional<Bitmapset*> same_columns_in(Oid table, const Rollup& rollup,
                                          const Bitmapset* wanted) {
  Bitmapset* columns = nullptr;
  for (int column = -1; (column = bms_next_member(wanted, column)) >= 0;) {
    const AttrNumber own =
        get_attnum(table, get_attname(rollup.source, static_cast<AttrNumber>(column), false));
    if (own <= 0) return std::nullopt;
    columns = bms_add_member(columns, own);
  }
  return columns;
}

Bitmapset* grouping_columns(const Rollup& rollup) {
  return columns_in(rollup.shape.grouping_expressions());
}

// What a trigger knows for one statement.
struct Watch {
  const Rollup* rollup;
  std::int64_t token;
  std::optional<Bitmapset*> grouping;
  std::optional<Bitmapset*> read;
  std::optional<NoteKind> noted;
};

Watch* start_watch(const TriggerData& event) {
  const Trigger* trigger = find_trigger(event.tg_trigger->tgoid);
  const Rollup* rollup = rollup_that_counted(trigger);
  if (rollup == nullptr) return allocated(Watch{});
  return allocated(Watch{rollup,
                         trigger->token,
                         same_columns_in(trigger->table, *rollup, grouping_columns(*rollup)),
                         same_columns_in(trigger->table, *rollup, rollup->shape.reads),
                         {}});
}

bool has_unwatched_partition(Oid table, const Rollup& rollup) {
  for (const Oid member : Each<Oid>{find_all_inheritors(table, NoLock, nullptr)}) {
    if (trigger_from_detach(member, rollup) == nullptr) return true;
  }
  return false;
}

std::optional<NoteKind> note_for(const TriggerData& event, const Watch& watch) {
  const bool is_update = TRIGGER_FIRED_BY_UPDATE(event.tg_event);
  // A partitioned table has a statement trigger, and its partitions report their own rows. But an
  // update may move a counted row to a partition that was added later, which has no trigger.
  if (TRIGGER_FIRED_FOR_STATEMENT(event.tg_event)) {
    const bool may_hide_rows =
        is_update && has_unwatched_partition(RelationGetRelid(event.tg_relation), *watch.rollup);
    return may_hide_rows ? std::optional(NoteKind::detached_regrouping) : std::nullopt;
  }
  const auto may_change = [&](std::optional<Bitmapset*> columns) {
    return !columns || rows_differ(event.tg_trigslot, event.tg_newslot, *columns);
  };
  if (!is_update || may_change(watch.grouping)) return NoteKind::detached_regrouping;
  return may_change(watch.read) ? std::optional(NoteKind::detached_write) : std::nullopt;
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
        psprintf("If you DROP TRIGGER %s ON %s%s, attaching it counts all its rows as new. If some "
                 "were counted before, go on to DELETE their old and new groups from the roll-up "
                 "and its children, and refresh them, parents first. That gives up those groups' "
                 "history.",
                 quote_identifier(trigger->name), qualified_name(table),
                 get_rel_relkind(table) == RELKIND_RELATION ? "" : " and on its partitions"),
        "Since it was detached from this source, it has gained rows, or its rows may have changed "
        "groups.");
  }
  const bool is_changed = trigger->mode != TRIGGER_FIRES_ALWAYS ||
                          trigger->generation != generation_of(rollup) ||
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
  const std::optional<NoteKind> kind = note_for(event, watch);
  if (!kind || std::exchange(watch.noted, kind) == kind) return;
  note_once(*watch.rollup, *kind, watch.token);
}

void note_new_values_if_detached(Oid table, const char* column) {
  for (const Oid member : Each<Oid>{find_all_inheritors(table, NoLock, nullptr)}) {
    for (const Trigger* trigger : Each<Trigger*>{triggers_on(member)}) {
      const Rollup* rollup = rollup_that_counted(trigger);
      if (rollup == nullptr) continue;
      const AttrNumber number = get_attnum(rollup->source, column);
      if (number <= 0 || !bms_is_member(number, rollup->shape.reads)) continue;
      const bool regroups = bms_is_member(number, grouping_columns(*rollup));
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
