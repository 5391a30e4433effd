#include "pg/rollup/definition/triggers.hpp"

#include <array>

#include "pg/rollup/common/roles.hpp"
#include "pg/rollup/common/sql.hpp"
#include "pg/rollup/definition/layout_1.hpp"

extern "C" {
#include "catalog/dependency.h"
#include "catalog/pg_depend.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_trigger.h"
#include "commands/defrem.h"
#include "commands/trigger.h"
}

namespace msketch::pg::rollup {
namespace {

// Databases store these names. None is one of layout 1, so 0.3.0's code refuses to run them.
constexpr std::array kJobNames = {"inserted", "updated", "deleted",  "truncating", "applied",
                                  "updating", "fence",   "detached", "guard",      "delete_group"};

struct Recipe {
  const char* job_name() const { return kJobNames[static_cast<std::size_t>(job)]; }

  Job job;
  const char* firing;
  int16 type;
  char mode;
  // The one kind of relation that needs it, or 0 for any.
  char relkind;
};

constexpr int16 kAnyChange = TRIGGER_TYPE_INSERT | TRIGGER_TYPE_UPDATE | TRIGGER_TYPE_DELETE;

constexpr Recipe kSourceRecipes[] = {
    {Job::inserted, "AFTER INSERT ON t REFERENCING NEW TABLE new_rows", TRIGGER_TYPE_INSERT,
     TRIGGER_FIRES_ALWAYS, 0},
    {Job::updated, "AFTER UPDATE ON t REFERENCING OLD TABLE old_rows NEW TABLE new_rows",
     TRIGGER_TYPE_UPDATE, TRIGGER_FIRES_ALWAYS, 0},
    {Job::deleted, "AFTER DELETE ON t REFERENCING OLD TABLE old_rows", TRIGGER_TYPE_DELETE,
     TRIGGER_FIRES_ALWAYS, 0},
    {Job::truncating, "BEFORE TRUNCATE ON t", TRIGGER_TYPE_BEFORE | TRIGGER_TYPE_TRUNCATE,
     TRIGGER_FIRES_ALWAYS, RELKIND_RELATION},
    {Job::applied, "AFTER INSERT OR UPDATE OR DELETE ON t FOR EACH ROW",
     TRIGGER_TYPE_ROW | kAnyChange, TRIGGER_FIRES_ON_REPLICA, RELKIND_RELATION},
    {Job::updating, "BEFORE UPDATE ON t", TRIGGER_TYPE_BEFORE | TRIGGER_TYPE_UPDATE,
     TRIGGER_FIRES_ALWAYS, RELKIND_PARTITIONED_TABLE},
    {Job::fence, "AFTER DELETE ON t REFERENCING OLD TABLE old_rows FOR EACH ROW",
     TRIGGER_TYPE_ROW | TRIGGER_TYPE_DELETE, TRIGGER_FIRES_ON_REPLICA, RELKIND_RELATION},
};
constexpr Recipe kTableGuard = {Job::guard, "BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON t",
                                TRIGGER_TYPE_BEFORE | kAnyChange | TRIGGER_TYPE_TRUNCATE,
                                TRIGGER_FIRES_ALWAYS, RELKIND_RELATION};
// A dump cannot give a view's trigger any other mode.
constexpr Recipe kQueryGuard = {Job::guard, "BEFORE INSERT ON t",
                                TRIGGER_TYPE_BEFORE | TRIGGER_TYPE_INSERT, TRIGGER_FIRES_ON_ORIGIN,
                                RELKIND_VIEW};
constexpr Recipe kGroupDeleter = {Job::delete_group, "INSTEAD OF DELETE ON t FOR EACH ROW",
                                  TRIGGER_TYPE_INSTEAD | TRIGGER_TYPE_ROW | TRIGGER_TYPE_DELETE,
                                  TRIGGER_FIRES_ON_ORIGIN, RELKIND_VIEW};

// The relation in WHEN ('view'::regclass IS NOT NULL), or InvalidOid for any other clause.
Oid view_named_by(Datum clause) {
  Node* test = static_cast<Node*>(stringToNode(TextDatumGetCString(clause)));
  if (!IsA(test, NullTest) || !IsA(as<NullTest>(test)->arg, Const)) return InvalidOid;
  const Const* name = as<Const>(as<NullTest>(test)->arg);
  return name->consttype == REGCLASSOID ? DatumGetObjectId(name->constvalue) : InvalidOid;
}

Trigger read_trigger(HeapTuple tuple, TupleDesc description) {
  const auto* row = as<FormData_pg_trigger>(GETSTRUCT(tuple));
  Trigger trigger{
      row->oid,       row->tgrelid, pstrdup(NameStr(row->tgname)), Job::other, "", InvalidOid, 0, 0,
      row->tgenabled, row->tgtype};
  bool is_null = false;
  if (row->tgnargs > 0) {
    // Each argument ends with a zero byte.
    trigger.job_name =
        TextDatumGetCString(heap_getattr(tuple, Anum_pg_trigger_tgargs, description, &is_null));
    trigger.job = job_named(trigger.job_name);
    const auto after = [](const char* argument) { return argument + strlen(argument) + 1; };
    if (row->tgnargs > 1) trigger.token = strtoll(after(trigger.job_name), nullptr, 10);
    if (row->tgnargs > 2) trigger.generation = strtoll(after(after(trigger.job_name)), nullptr, 10);
  }
  const Datum clause = heap_getattr(tuple, Anum_pg_trigger_tgqual, description, &is_null);
  if (!is_null) {
    trigger.view = view_named_by(clause);
    // With any other condition it would not fire for every change.
    if (trigger.view == InvalidOid) trigger.type = 0;
  } else if (get_rel_relkind(trigger.table) == RELKIND_VIEW) {
    trigger.view = trigger.table;
  }
  return trigger;
}

List* triggers_where(Oid index, CatalogKey key, Snapshot snapshot) {
  const Oid function = trigger_function();
  List* triggers = NIL;
  scan_catalog(
      TriggerRelationId, index, {key},
      [&](HeapTuple tuple, TupleDesc description) {
        if (as<FormData_pg_trigger>(GETSTRUCT(tuple))->tgfoid != function) return;
        triggers = lappend(triggers, allocated(read_trigger(tuple, description)));
      },
      snapshot);
  return triggers;
}

List* trigger_oids_using(Oid catalog, Oid object) {
  List* oids = NIL;
  visit_dependencies_on(catalog, object, [&](const FormData_pg_depend* row) {
    if (row->classid == TriggerRelationId) oids = lappend_oid(oids, row->objid);
  });
  return oids;
}

List* triggers_using(Oid catalog, Oid object) {
  List* triggers = NIL;
  for (const Oid oid : Each<Oid>{trigger_oids_using(catalog, object)}) {
    triggers = list_concat(triggers,
                           triggers_where(TriggerOidIndexId, {Anum_pg_trigger_oid, oid}, nullptr));
  }
  return triggers;
}

bool is_needed_on(const Recipe& recipe, Oid table) {
  if (recipe.job == Job::fence && get_rel_relispartition(table)) return false;
  return recipe.relkind == 0 || recipe.relkind == get_rel_relkind(table);
}

const Recipe& own_recipe(const Definition& definition, Oid relation) {
  if (relation == definition.view) return kGroupDeleter;
  return relation == definition.query ? kQueryGuard : kTableGuard;
}

const char* fault_in(Oid table, const List* triggers, const Recipe& recipe, Oid view) {
  const char* fault = "is missing";
  int count = 0;
  for (const Trigger* trigger : Each<Trigger*>{triggers}) {
    if (trigger->job != recipe.job) continue;
    if (++count > 1) {
      fault = "is there twice";
    } else if (trigger->type != recipe.type || trigger->view != view) {
      fault = "was changed";
    } else if (trigger->mode == TRIGGER_DISABLED) {
      fault = "is disabled";
    } else {
      fault = trigger->mode == recipe.mode ? nullptr : "has the wrong firing mode";
    }
  }
  if (fault == nullptr) return nullptr;
  return psprintf("trigger %s_%s on %s %s", kTriggerPrefix,
                  recipe.job == Job::guard ? "piece" : recipe.job_name(), qualified_name(table),
                  fault);
}

void make_from(const Recipe& recipe, Oid table, const char* name, Oid view) {
  create_trigger(table, name, recipe.firing, view, quote_literal_cstr(recipe.job_name()),
                 recipe.mode);
}

void derive_trigger(Oid table, const Recipe& recipe, Oid view) {
  const List* triggers = triggers_on(table);
  if (fault_in(table, triggers, recipe, view) == nullptr) return;
  const char* name = recipe.job == Job::guard
                         ? kGuardTrigger
                         : psprintf("%s_%s", kTriggerPrefix, recipe.job_name());
  for (const Trigger* trigger : Each<Trigger*>{triggers}) {
    if (trigger->job == recipe.job && strcmp(trigger->name, name) != 0) remove_trigger(*trigger);
  }
  make_from(recipe, table, name, view);
}

}  // namespace

Job job_named(const char* name) {
  const auto* found = std::find_if(kJobNames.begin(), kJobNames.end(),
                                   [&](const char* known) { return strcmp(name, known) == 0; });
  return static_cast<Job>(found - kJobNames.begin());
}

Oid trigger_function() { return find_function(our_schema(), "msketch_rollup_trigger", {}); }

const Trigger* find_trigger(Oid trigger) {
  const List* found = triggers_where(TriggerOidIndexId, {Anum_pg_trigger_oid, trigger}, nullptr);
  return found == NIL ? nullptr : static_cast<Trigger*>(linitial(found));
}

List* triggers_on(Oid table, Snapshot snapshot) {
  return triggers_where(TriggerRelidNameIndexId, {Anum_pg_trigger_tgrelid, table}, snapshot);
}

List* triggers_naming(Oid view) {
  List* naming = NIL;
  for (Trigger* trigger : Each<Trigger*>{triggers_using(RelationRelationId, view)}) {
    if (trigger->view == view) naming = lappend(naming, trigger);
  }
  return naming;
}

List* all_triggers() { return triggers_using(ProcedureRelationId, trigger_function()); }

bool any_triggers() {
  return has_catalog_row(DependRelationId, DependReferenceIndexId,
                         {{Anum_pg_depend_refclassid, ProcedureRelationId},
                          {Anum_pg_depend_refobjid, trigger_function()}});
}

const Trigger* trigger_for(Oid table, Job job) {
  for (const Trigger* trigger : Each<Trigger*>{triggers_on(table)}) {
    if (trigger->job == job) return trigger;
  }
  return nullptr;
}

Oid rollup_of_object(Oid relation) {
  for (const Trigger* trigger : Each<Trigger*>{triggers_on(relation)}) {
    if (trigger->job == Job::guard || trigger->job == Job::delete_group ||
        layout_1::marks_object(*trigger)) {
      return trigger->view;
    }
  }
  return InvalidOid;
}

const char* fault_in_source_triggers(Oid table, const List* triggers) {
  for (const Recipe& recipe : kSourceRecipes) {
    if (!is_needed_on(recipe, table)) continue;
    if (const char* fault = fault_in(table, triggers, recipe, InvalidOid)) return fault;
  }
  return nullptr;
}

const char* fault_in_own_triggers(const Definition& definition) {
  for (const Oid relation : Each<Oid>{definition.relations()}) {
    const Recipe& recipe = own_recipe(definition, relation);
    if (const char* fault = fault_in(relation, triggers_on(relation), recipe, definition.view)) {
      return fault;
    }
  }
  return nullptr;
}

void derive_source_triggers(Oid table) {
  for (const Recipe& recipe : kSourceRecipes) {
    if (is_needed_on(recipe, table)) derive_trigger(table, recipe, InvalidOid);
  }
}

void derive_own_triggers(const Definition& definition) {
  for (const Oid relation : Each<Oid>{definition.relations()}) {
    derive_trigger(relation, own_recipe(definition, relation), definition.view);
  }
}

void restore_firing_modes(Oid table) {
  for (const Trigger* trigger : Each<Trigger*>{triggers_on(table)}) {
    const auto restore = [&](const Recipe& recipe) {
      if (trigger->job != recipe.job || trigger->type != recipe.type) return;
      if (trigger->mode != TRIGGER_FIRES_ON_ORIGIN) return;
      make_from(recipe, table, trigger->name, trigger->view);
    };
    for (const Recipe& recipe : kSourceRecipes) restore(recipe);
    restore(kTableGuard);
  }
}

void remove_source_triggers(Oid table) {
  for (const Trigger* trigger : Each<Trigger*>{triggers_on(table)}) {
    for (const Recipe& recipe : kSourceRecipes) {
      if (trigger->job == recipe.job) remove_trigger(*trigger);
    }
  }
}

void add_detached_trigger(Oid table, Oid view, std::int64_t token, std::int64_t generation) {
  // Only a row trigger fires for a subscriber, and for a statement on a table's new parent.
  const char* firing = get_rel_relkind(table) == RELKIND_RELATION
                           ? "AFTER INSERT OR UPDATE ON t FOR EACH ROW"
                           : "AFTER INSERT OR UPDATE ON t";
  create_trigger(table, unused_trigger_name(table, view, "detached"), firing, view,
                 psprintf("'detached', '%lld', '%lld'", static_cast<long long>(token),
                          static_cast<long long>(generation)),
                 TRIGGER_FIRES_ALWAYS);
}

void remove_trigger(const Trigger& trigger) {
  const ObjectAddress address{TriggerRelationId, trigger.oid, 0};
  performDeletion(&address, DROP_RESTRICT, PERFORM_DELETION_INTERNAL);
}

// A partition may have another owner, who need not be able to look up any of our names. So the
// table, the view and the function are all given by number, and `t` and `f` stand for nothing.
void create_trigger(Oid table, const char* name, const char* firing, Oid view,
                    const char* arguments, char mode) {
  const bool names_view = view != InvalidOid && view != table;
  const char* text = psprintf(
      "CREATE OR REPLACE TRIGGER %s %s %s EXECUTE FUNCTION f(%s)", quote_identifier(name), firing,
      names_view ? psprintf("WHEN ('%u'::regclass IS NOT NULL)", view) : "", arguments);
  as_role(owner_of(table), [&] {
    CreateTriggerFiringOn(as<CreateTrigStmt>(parse_one(text, "a trigger")->stmt), text, table,
                          InvalidOid, InvalidOid, InvalidOid, trigger_function(), InvalidOid,
                          nullptr, false, false, mode);
  });
  CommandCounterIncrement();
}

const char* unused_trigger_name(Oid table, Oid view, const char* job) {
  const char* name = makeObjectName(kTriggerPrefix, get_rel_name(view), job);
  for (int tries = 1; get_trigger_oid(table, name, true) != InvalidOid; ++tries) {
    name = makeObjectName(kTriggerPrefix, get_rel_name(view), psprintf("%s%d", job, tries));
  }
  return name;
}

}  // namespace msketch::pg::rollup
