#include "pg/rollup/ddl/events.hpp"

#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/common/sql.hpp"
#include "pg/rollup/ddl/arrivals.hpp"
#include "pg/rollup/ddl/departures.hpp"
#include "pg/rollup/ddl/detached.hpp"
#include "pg/rollup/ddl/drops.hpp"
#include "pg/rollup/ddl/protection.hpp"
#include "pg/rollup/ddl/sources.hpp"
#include "pg/rollup/definition/derive.hpp"
#include "pg/rollup/definition/layout_1.hpp"

extern "C" {
#include "commands/event_trigger.h"
#include "tcop/deparse_utility.h"
#include "utils/inval.h"
}

namespace msketch::pg::rollup {
namespace {

Oid partition_in(const AlterTableCmd* change) {
  return relation_named(as<PartitionCmd>(change->def)->name);
}

// ALTER INDEX has the same forms.
bool is_partitioned(Oid table) { return get_rel_relkind(table) == RELKIND_PARTITIONED_TABLE; }

// Whether a column's name may afterwards stand for other values, though no trigger has fired.
bool replaces_values(AlterTableType change) {
  return change == AT_AlterColumnType || change == AT_DropColumn || MSKETCH_SETS_EXPRESSION(change);
}

void before_alteration(const AlterTableStmt* statement) {
  const Oid table = relation_named(statement->relation);
  for (const AlterTableCmd* change : Each<AlterTableCmd*>{statement->cmds}) {
    protect_object(table, *change);
    protect_source(table, *change);
    if (change->subtype == AT_ChangeOwner) prepare_for_new_owner(table);
    if (change->subtype == AT_DetachPartition && is_partitioned(table)) {
      prepare_for_detach(partition_in(change), as<PartitionCmd>(change->def)->concurrent);
    }
  }
}

void after_alteration(Oid table, const AlterTableStmt* statement) {
  follow_rewrite(table);
  for (const AlterTableCmd* change : Each<AlterTableCmd*>{statement->cmds}) {
    if (replaces_values(change->subtype)) note_new_values_if_detached(table, change->name);
    switch (change->subtype) {
      case AT_AttachPartition:
        if (is_partitioned(table)) follow_new_partition(partition_in(change));
        break;
      case AT_DetachPartition:
      case AT_DetachPartitionFinalize:
        follow_detach(partition_in(change), root_of(table));
        break;
      case AT_AddInherit:
        refuse_inheritance(table);
        break;
      case AT_SetUnLogged:
        require_fit_source(table);
        break;
      case AT_ChangeOwner:
        follow_new_owner(table);
        break;
      case AT_EnableRowSecurity:
      case AT_DisableRowSecurity:
        follow_row_security(table);
        break;
      case AT_EnableTrig:
      case AT_EnableTrigAll:
      case AT_EnableTrigUser:
        restore_firing_modes(table);
        break;
      case AT_AddColumn:
      case AT_AddConstraint:
        refuse_foreign_keys_to_objects(table);
        break;
      default:
        break;
    }
  }
}

void after_new_table(Oid table) {
  refuse_foreign_keys_to_objects(table);
  if (get_rel_relispartition(table)) {
    follow_new_partition(table);
  } else if (parents_of(table) != NIL) {
    refuse_inheritance(table);
  }
}

// A subscription may have begun or ceased to fill a roll-up's tables.
void after_subscription() {
  const List* views = all_rollups();
  for (const Oid view : Each<Oid>{views}) CacheInvalidateRelcacheByRelid(view);
  CommandCounterIncrement();
  for (const Oid view : Each<Oid>{views}) {
    const Rollup* rollup = find_rollup(view);
    if (rollup != nullptr && rollup->layout == kLayout) derive_identity(*rollup);
  }
}

// The statement's own command comes, and any inside it, as in CREATE SCHEMA.
void after_commands() {
  run("SELECT objid, command FROM pg_catalog.pg_event_trigger_ddl_commands()",
      [](HeapTuple row, TupleDesc description) {
        Datum fields[2];
        bool nulls[2];
        heap_deform_tuple(row, description, fields, nulls);
        if (nulls[0] || nulls[1]) return;
        const Oid object = DatumGetObjectId(fields[0]);
        Node* statement = as<CollectedCommand>(DatumGetPointer(fields[1]))->parsetree;
        if (statement == nullptr) return;
        if (IsA(statement, CreateStmt) || IsA(statement, CreateForeignTableStmt)) {
          after_new_table(object);
        } else if (IsA(statement, AlterTableStmt)) {
          after_alteration(object, as<AlterTableStmt>(statement));
        } else if (IsA(statement, CreateTrigStmt)) {
          check_new_trigger(object, as<CreateTrigStmt>(statement));
          check_restored_rows(object);
        } else if (IsA(statement, RenameStmt)) {
          const auto* renaming = as<RenameStmt>(statement);
          if (renaming->renameType == OBJECT_COLUMN)
            note_new_values_if_detached(object, renaming->subname);
        } else if (IsA(statement, ViewStmt)) {
          refuse_if_object(object);
        }
      });
}

void before_statement(Node* statement) {
  if (IsA(statement, AlterTableStmt)) before_alteration(as<AlterTableStmt>(statement));
  if (IsA(statement, RuleStmt)) refuse_if_object(relation_named(as<RuleStmt>(statement)->relation));
  if (IsA(statement, RenameStmt)) protect_trigger_name(*as<RenameStmt>(statement));
  if (IsA(statement, DropStmt)) drop_rollups_with_extension(*as<DropStmt>(statement));
}

Datum on_event(FunctionCallInfo fcinfo) {
  if (!CALLED_AS_EVENT_TRIGGER(fcinfo)) {
    fail(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED,
         "msketch_rollup_event is only for the extension's event triggers", nullptr);
  }
  const auto* event = as<EventTriggerData>(fcinfo->context);
  Node* statement = event->parsetree;
  if (strcmp(event->event, "sql_drop") == 0) {
    drop_leftovers();
    follow_dropped_partitions();
  } else if (strcmp(event->event, "ddl_command_start") == 0) {
    if (any_triggers()) before_statement(statement);
  } else if (IsA(statement, CreateSubscriptionStmt) || IsA(statement, AlterSubscriptionStmt) ||
             IsA(statement, DropSubscriptionStmt)) {
    after_subscription();
  } else if (any_triggers() || IsA(statement, CreateTrigStmt)) {
    after_commands();
  }
  return 0;
}

}  // namespace

List* rollups_fed_by(Oid table) {
  const Oid root = root_of(table);
  if (triggers_on(root) == NIL || get_rel_relkind(root) == RELKIND_VIEW) return NIL;
  List* rollups = NIL;
  for (const Oid view : Each<Oid>{list_concat(rollups_on(root), layout_1::rollups_fed_by(root))}) {
    if (const Rollup* rollup = find_rollup(view)) {
      rollups = lappend(rollups, const_cast<Rollup*>(rollup));
    }
  }
  return rollups;
}

}  // namespace msketch::pg::rollup

// A session that still runs 0.3.0's library lacks the first name, and so cannot run DDL that would
// pass the present layout by. A database that has not been updated calls the second.
MSKETCH_EXPORT(msketch_rollup_on_ddl, msketch::pg::rollup::on_event)
MSKETCH_EXPORT(msketch_rollup_event, msketch::pg::rollup::on_event)
