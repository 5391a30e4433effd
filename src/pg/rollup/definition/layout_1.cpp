#include "pg/rollup/definition/layout_1.hpp"

#include <utility>

#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/common/sql.hpp"
#include "pg/rollup/ddl/detached.hpp"
#include "pg/rollup/definition/derive.hpp"
#include "pg/rollup/definition/health.hpp"
#include "pg/rollup/definition/storage.hpp"
#include "pg/rollup/groups/notes.hpp"
#include "pg/rollup/groups/tables.hpp"
#include "pg/rollup/maintenance/locks.hpp"
#include "pg/rollup/write/feed.hpp"
#include "pg/rollup/write/follow.hpp"
#include "pg/rollup/write/jobs.hpp"

extern "C" {
#include "commands/extension.h"
#include "parser/parse_coerce.h"
}

namespace msketch::pg::rollup::layout_1 {
namespace {

bool has_job(const Trigger& trigger, std::initializer_list<const char*> jobs) {
  return is_one_of(trigger.job_name, jobs);
}

// The roll-up that this trigger on a source feeds, if the table still belongs to that source.
const Rollup* rollup_fed_by(const Trigger& trigger) {
  const Rollup* rollup =
      has_job(trigger, {"insert", "update"}) ? find_rollup(trigger.view) : nullptr;
  const bool is_fed =
      rollup != nullptr && rollup->layout == 1 && rollup->source == root_of(trigger.table);
  return is_fed ? rollup : nullptr;
}

// 0.3.0 took a citext key for the text that it holds, which now takes a cast.
void write_out_casts(Query* query) {
  const auto make_explicit = [](Node* argument) {
    if (IsA(argument, RelabelType)) as<RelabelType>(argument)->relabelformat = COERCE_EXPLICIT_CAST;
    if (IsA(argument, ArrayCoerceExpr)) {
      as<ArrayCoerceExpr>(argument)->coerceformat = COERCE_EXPLICIT_CAST;
    }
  };
  any_node(as<Node>(list_make2(query->targetList, query->jointree->quals)), [&](Node* node) {
    if (IsA(node, Aggref) && belongs_to_extension(as<Aggref>(node)->aggfnoid, "msketch")) {
      make_explicit(as<Node>(linitial_node(TargetEntry, as<Aggref>(node)->args)->expr));
    }
    if (!IsA(node, FuncExpr) || !belongs_to_extension(as<FuncExpr>(node)->funcid, "msketch")) {
      return false;
    }
    for (int index = 0; index < list_length(as<FuncExpr>(node)->args); ++index) {
      void*& argument = lfirst(list_nth_cell(as<FuncExpr>(node)->args, index));
      const Oid type = exprType(static_cast<Node*>(argument));
      if (type >= FirstNormalObjectId && IsBinaryCoercible(type, TEXTOID)) {
        argument =
            makeRelabelType(static_cast<Expr*>(argument), TEXTOID, -1,
                            exprCollation(static_cast<Node*>(argument)), COERCE_EXPLICIT_CAST);
      }
      make_explicit(static_cast<Node*>(argument));
    }
    return false;
  });
}

void follow_statement(const TriggerData& event) {
  const Oid oid = event.tg_trigger->tgoid;
  const Oid table = RelationGetRelid(event.tg_relation);
  const auto rows = [&](Callback<void(TupleTableSlot*, TupleTableSlot*)> visit) {
    visit_changed_rows(event, visit);
  };
  const auto compile = [&](Array<CompiledQuery*>& queries, Ingredients& used) {
    used.relations = list_make1_oid(table);
    const Trigger* trigger = find_trigger(oid);
    if (const Rollup* rollup = trigger != nullptr ? rollup_fed_by(*trigger) : nullptr) {
      queries.add(compile_for(*rollup, table));
    }
  };
  for (CompiledQuery* feed : cached_queries(CacheKind::old_feed, oid, compile)) {
    if (TRIGGER_FIRED_BY_INSERT(event.tg_event)) {
      follow_insert(*feed, event.tg_relation, rows);
      continue;
    }
    rows([&](TupleTableSlot* before, TupleTableSlot* after) {
      if (rows_differ(before, after, feed->reads)) report(*feed->rollup, fault());
    });
  }
}

bool may_have_missed_rows(const Rollup& rollup) {
  for (const Oid member : Each<Oid>{tree_of(rollup.source).members}) {
    bool is_fed = false;
    for (const Trigger* trigger : Each<Trigger*>{triggers_on(member)}) {
      is_fed |= trigger->view == rollup.view && has_job(*trigger, {"insert"}) &&
                (trigger->mode == TRIGGER_FIRES_ON_ORIGIN || trigger->mode == TRIGGER_FIRES_ALWAYS);
    }
    if (!is_fed) return true;
  }
  return false;
}

void drop_hash_index(Oid merged) {
  run(psprintf("SELECT indexrelid FROM pg_index WHERE indrelid = '%u' AND indnatts = 1 "
               "AND pg_get_expr(indexprs, indrelid) LIKE 'hash\\_record(ROW(%%'",
               merged),
      [](HeapTuple row, TupleDesc description) {
        bool is_null = false;
        drop_relations(
            list_make1_oid(DatumGetObjectId(heap_getattr(row, 1, description, &is_null))));
      });
}

void widen_table(const Rollup& rollup, Oid table) {
  const char* name = qualified_name(table);
  run(
      psprintf("ALTER TABLE %s ADD %s, ADD %s, ADD %s DEFAULT "
               "uuid_hash_extended(gen_random_uuid(), 0), RESET (parallel_workers)",
               name, extra_column_sql(rollup, kStale), extra_column_sql(rollup, kUnknown),
               extra_column_sql(rollup, kId)));
  run(psprintf(
      "ALTER TABLE %s ALTER %s DROP DEFAULT", name,
      quote_identifier(get_attname(table, static_cast<AttrNumber>(rollup.width()), false))));
}

// Nothing was recorded of the rows that have left, so any group that is there may have lost some.
void note_history(const Rollup& rollup) {
  Region lost(rollup, NoteKind::lost);
  Snapshot snapshot = latest_snapshot();
  for (const Oid table : {rollup.fresh, rollup.merged}) {
    scan_stored(rollup, table, nullptr, snapshot, [&](Values row, ItemPointerData) {
      KeyBuffer key;
      lost.extend(rollup.keys.take(row, key));
    });
  }
  UnregisterSnapshot(snapshot);
  lost.save();
  note_older_tables(rollup);
  add_note(rollup, NoteKind::restart);
}

void replace_objects(const Rollup& old) {
  const bool has_missed = may_have_missed_rows(old);
  Query* query = layout_1::defining_query(old);
  for (const Trigger* trigger : Each<Trigger*>{triggers_naming(old.view)}) remove_trigger(*trigger);
  derive_source(old.source);

  Definition definition = old;
  definition.layout = kLayout;
  Rollup* rollup = sketch_out(definition, query);
  drop_hash_index(old.merged);
  widen_table(*rollup, old.fresh);
  widen_table(*rollup, old.merged);
  const char* name = get_rel_name(old.view);
  create_storage(*rollup, query, get_rel_namespace(old.merged), name);
  replace_view(old.view, reading_query(*rollup));
  drop_relations(list_make1_oid(old.query));
  rename_storage(*rollup, name);
  derive(old.view);
  note_history(rollup_of(old.view));
  if (has_missed) add_note(rollup_of(old.view), NoteKind::missed);
}

// For the update script.
Datum migrate_all(FunctionCallInfo /*unused*/) {
  for (const Oid view : Each<Oid>{all_views()}) migrate(view);
  return 0;
}

// The view of layout 1 calls this for each part.
Datum can_merge(FunctionCallInfo /*unused*/) { return BoolGetDatum(true); }

// 0.3.0's msketch_rollup_create, in a database that has not been updated.
Datum create(FunctionCallInfo /*unused*/) {
  fail(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
       "cannot create a roll-up, because this database has an older version of msketch",
       "Run ALTER EXTENSION msketch UPDATE.");
}

}  // namespace

std::optional<Definition> find_definition(Oid view) {
  if (get_rel_relkind(view) != RELKIND_VIEW) return std::nullopt;
  Definition definition{};
  definition.view = view;
  definition.owner = owner_of(view);
  definition.layout = 1;
  definition.keep_deleted = definition.row_security = true;
  for (const Trigger* trigger : Each<Trigger*>{triggers_naming(view)}) {
    if (owner_of(trigger->table) != definition.owner) continue;
    if (has_job(*trigger, {"query"})) definition.query = trigger->table;
    if (get_rel_relkind(trigger->table) != RELKIND_RELATION) continue;
    if (has_job(*trigger, {"fresh"})) definition.fresh = trigger->table;
    if (has_job(*trigger, {"merged"})) definition.merged = trigger->table;
  }
  definition.source = source_of(stored_query(definition.query));
  const bool is_whole = owner_of(definition.source) == definition.owner &&
                        get_rel_relkind(definition.source) != RELKIND_VIEW &&
                        definition.fresh != InvalidOid && definition.merged != InvalidOid;
  return is_whole ? std::optional(definition) : std::nullopt;
}

List* all_views() {
  List* views = NIL;
  for (const Trigger* trigger : Each<Trigger*>{all_triggers()}) {
    if (has_job(*trigger, {"query"}) && layout_1::find_definition(trigger->view)) {
      views = list_append_unique_oid(views, trigger->view);
    }
  }
  list_sort(views, list_oid_cmp);
  return views;
}

List* rollups_fed_by(Oid table) {
  List* views = NIL;
  for (const Trigger* trigger : Each<Trigger*>{triggers_on(table)}) {
    if (rollup_fed_by(*trigger) != nullptr) views = list_append_unique_oid(views, trigger->view);
  }
  return views;
}

bool marks_object(const Trigger& trigger) {
  return has_job(trigger, {"lock", "expire", "query", "fresh", "merged"});
}

Query* defining_query(const Definition& definition) {
  Query* query = stored_query(definition.query);
  query->targetList = list_delete_last(query->targetList);
  write_out_parameters(query, "maxsketch_empty");
  write_out_casts(query);
  return query;
}

Fault fault() {
  return {"it has the layout of msketch 0.3.0",
          "Run ALTER EXTENSION msketch UPDATE. If the extension is up to date, as after a restore, "
          "run SELECT msketch_rollup_repair(rollup) FROM msketch_rollups."};
}

void fire(const TriggerData& event) {
  const char* job = event.tg_trigger->tgargs[0];
  const bool has_rows = TRIGGER_FIRED_FOR_STATEMENT(event.tg_event) && event.tg_newtable != nullptr;
  if (is_one_of(job, {"query", "fresh", "merged"})) return refuse_write_by_hand(event);
  if (is_one_of(job, {"lock", "expire"})) {
    report(rollup_of(RelationGetRelid(event.tg_relation)), fault());
  }
  const bool is_insert = strcmp(job, "insert") == 0 && TRIGGER_FIRED_BY_INSERT(event.tg_event);
  const bool is_update = strcmp(job, "update") == 0 && event.tg_oldtable != nullptr;
  if (!has_rows || !(is_insert || is_update)) reject_foreign_trigger();
  follow_statement(event);
}

void follow_new_partition(Oid partition, Oid root, bool has_rows) {
  for (const Oid view : Each<Oid>{rollups_fed_by(root)}) {
    if (has_rows) report(rollup_of(view), fault());
    create_trigger(partition, unused_trigger_name(partition, view, "insert"),
                   "AFTER INSERT ON t REFERENCING NEW TABLE new_rows", view, "'insert'",
                   TRIGGER_FIRES_ON_ORIGIN);
    create_trigger(partition, unused_trigger_name(partition, view, "update"),
                   "AFTER UPDATE ON t REFERENCING OLD TABLE old_rows NEW TABLE new_rows", view,
                   "'update'", TRIGGER_FIRES_ON_ORIGIN);
  }
}

void follow_detached_partition(Oid partition) {
  for (const Trigger* trigger : Each<Trigger*>{triggers_on(partition)}) {
    if (has_job(*trigger, {"insert", "update"})) remove_trigger(*trigger);
  }
}

void migrate(Oid view) {
  lock_source(rollup_of(view).source, AccessExclusiveLock, "the migration of a roll-up");
  LockRelationOid(view, AccessExclusiveLock);
  const Rollup& old = rollup_of(view);
  // Inside an update script, new tables would become members of the extension, which pg_dump leaves
  // out with all their rows.
  const bool was_creating = std::exchange(creating_extension, false);
  PG_TRY();
  {
    old.as_owner([&] { replace_objects(old); });
  }
  PG_FINALLY();
  { creating_extension = was_creating; }
  PG_END_TRY();
}

}  // namespace msketch::pg::rollup::layout_1

MSKETCH_EXPORT(msketch_rollup_migrate, msketch::pg::rollup::layout_1::migrate_all)
MSKETCH_EXPORT(msketch_rollup_can_merge, msketch::pg::rollup::layout_1::can_merge)
MSKETCH_EXPORT(msketch_rollup_create, msketch::pg::rollup::layout_1::create)
