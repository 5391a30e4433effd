#include "pg/rollup/alter/view.hpp"

#include "pg/rollup/alter/dependents.hpp"
#include "pg/rollup/common/sql.hpp"
#include "pg/rollup/definition/storage.hpp"
#include "pg/rollup/definition/triggers.hpp"

extern "C" {
#include "catalog/dependency.h"
#include "catalog/indexing.h"
#include "commands/comment.h"
#include "commands/defrem.h"
#include "commands/tablecmds.h"
}

namespace msketch::pg::rollup {
namespace {

bool starts_with_columns_of(const Query* body, Oid view) {
  if (list_length(body->targetList) < column_count(view)) return false;
  for (AttrNumber number = 1; number <= column_count(view); ++number) {
    const TargetEntry* entry = list_nth_node(TargetEntry, body->targetList, number - 1);
    const Node* value = as<Node>(entry->expr);
    Oid type = InvalidOid;
    int32 typmod = 0;
    Oid collation = InvalidOid;
    get_atttypetypmodcoll(view, number, &type, &typmod, &collation);
    if (strcmp(entry->resname, get_attname(view, number, false)) != 0 || exprType(value) != type ||
        exprTypmod(value) != typmod || exprCollation(value) != collation) {
      return false;
    }
  }
  return true;
}

// Copies one field from a row of pg_class or pg_attribute to another, and returns the old and the
// new value.
std::pair<Datum, Datum> copy_field(Oid catalog, int field, HeapTuple from, HeapTuple to) {
  Relation relation = table_open(catalog, RowExclusiveLock);
  TupleDesc description = RelationGetDescr(relation);
  bool was_null = false;
  bool is_null = false;
  const Datum old_value = heap_getattr(to, field, description, &was_null);
  Datum value = heap_getattr(from, field, description, &is_null);
  CatalogTupleUpdate(relation, &to->t_self,
                     heap_modify_tuple_by_cols(to, description, 1, &field, &value, &is_null));
  table_close(relation, RowExclusiveLock);
  CommandCounterIncrement();
  return {was_null ? 0 : old_value, is_null ? 0 : value};
}

HeapTuple class_tuple(Oid relation) {
  return SearchSysCacheCopy1(RELOID, ObjectIdGetDatum(relation));
}

// Of the view itself for the numbers 0, or else of a column.
void copy_grants_and_comment(Oid from, AttrNumber from_number, Oid to, AttrNumber to_number) {
  const auto [old_grants, grants] =
      to_number == 0
          ? copy_field(RelationRelationId, Anum_pg_class_relacl, class_tuple(from), class_tuple(to))
          : copy_field(AttributeRelationId, Anum_pg_attribute_attacl,
                       SearchSysCacheCopyAttNum(from, from_number),
                       SearchSysCacheCopyAttNum(to, to_number));
  const auto roles_in = [](Datum list, Oid** roles) {
    return aclmembers(list == 0 ? nullptr : DatumGetAclP(list), roles);
  };
  Oid* old_roles = nullptr;
  Oid* roles = nullptr;
  const int old_count = roles_in(old_grants, &old_roles);
  const int count = roles_in(grants, &roles);
  updateAclDependencies(RelationRelationId, to, to_number, owner_of(to), old_count, old_roles,
                        count, roles);
  CreateComments(to, RelationRelationId, to_number,
                 GetComment(from, RelationRelationId, from_number));
}

// CREATE OR REPLACE VIEW resets the options. Our triggers would have it refused.
void add_columns(Oid view, const Query* body) {
  StringInfo columns = makeStringInfo();
  for (const TargetEntry* entry : Each<TargetEntry*>{body->targetList}) {
    const Node* value = as<Node>(entry->expr);
    appendStringInfo(columns, "%sNULL::%s AS %s", columns->len > 0 ? ", " : "",
                     type_sql(exprType(value), exprTypmod(value), exprCollation(value)),
                     quote_identifier(entry->resname));
  }
  HeapTuple before = class_tuple(view);
  run(psprintf("CREATE OR REPLACE VIEW %s AS SELECT %s", qualified_name(view), columns->data));
  copy_field(RelationRelationId, Anum_pg_class_reloptions, before, class_tuple(view));
}

Oid swap_view(Oid view, const Query* body, const char* path) {
  const Array<Dependent> dependents = dependents_of(view, path);
  const char* name = get_rel_name(view);
  const Oid schema = get_rel_namespace(view);
  RenameRelationInternal(view, ChooseRelationName(name, nullptr, "old", schema, false), true,
                         false);
  CommandCounterIncrement();

  const Oid successor = create_view(schema, name, body);
  copy_field(RelationRelationId, Anum_pg_class_reloptions, class_tuple(view),
             class_tuple(successor));
  copy_grants_and_comment(view, 0, successor, 0);
  for (AttrNumber number = 1; number <= column_count(view); ++number) {
    const AttrNumber kept = get_attnum(successor, get_attname(view, number, false));
    if (kept > 0) copy_grants_and_comment(view, number, successor, kept);
  }
  for (const Trigger* trigger : Each<Trigger*>{triggers_naming(view)}) {
    if (trigger->job != Job::detached) continue;
    remove_trigger(*trigger);
    add_detached_trigger(trigger->table, successor, trigger->token, trigger->generation);
  }
  for (const Dependent& dependent : dependents) redefine(dependent, successor, path);
  return successor;
}

}  // namespace

Oid reshape_view(Oid view, const Query* body, const char* path) {
  if (!starts_with_columns_of(body, view)) return swap_view(view, body, path);
  if (list_length(body->targetList) > column_count(view)) add_columns(view, body);
  replace_view(view, body);
  return view;
}

}  // namespace msketch::pg::rollup
