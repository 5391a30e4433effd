#include "pg/rollup/definition/shape.hpp"

#include "pg/rollup/common/errors.hpp"

extern "C" {
#include "optimizer/clauses.h"
#include "utils/regproc.h"
}

namespace msketch::pg::rollup {
namespace {

constexpr const char* kJoinHint =
    "Group by the column that joins, and join when reading the roll-up.";

const RangeTblEntry* entry_at(const Query* query, int index) {
  return list_nth_node(RangeTblEntry, query->rtable, index - 1);
}

// What FROM names, in order, and all the conditions on it.
struct From {
  void add(Node* item) {
    if (IsA(item, RangeTblRef)) {
      indexes = lappend_int(indexes, as<RangeTblRef>(item)->rtindex);
      return;
    }
    const auto* join = as<JoinExpr>(item);
    add(join->larg);
    add(join->rarg);
    has_other_join |= join->jointype != JOIN_INNER || join->usingClause != NIL;
    where = make_and_qual(where, join->quals);
  }

  List* indexes = NIL;
  Node* where = nullptr;
  bool has_other_join = false;
};

From from_of(const Query* query) {
  From from;
  for (Node* item : Each<Node*>{query->jointree->fromlist}) from.add(item);
  from.where = make_and_qual(from.where, query->jointree->quals);
  return from;
}

void check_from(const Query* query) {
  constexpr const char* kOneTable = "Name one table first in FROM.";
  const From from = from_of(query);
  refuse_in_query_if(from.indexes == NIL, "an empty FROM", kOneTable);
  const RangeTblEntry* source = entry_at(query, linitial_int(from.indexes));
  refuse_in_query_if(source->rtekind != RTE_RELATION, "a subquery or a function for its source",
                     kOneTable);
  for (int item = 1; item < list_length(from.indexes); ++item) {
    refuse_in_query_if(entry_at(query, list_nth_int(from.indexes, item))->rtekind != RTE_FUNCTION,
                       "a join", kJoinHint);
  }
  refuse_in_query_if(from.has_other_join, "an outer join or USING",
                     "Write FROM source, function(...), with any condition in WHERE.");
  refuse_in_query_if(source->tablesample != nullptr, "TABLESAMPLE",
                     "Leave it out, or choose rows by a hash of a column in WHERE.");
  refuse_in_query_if(!source->inh && source->relkind == RELKIND_PARTITIONED_TABLE,
                     "ONLY before a partitioned table", "Leave it out.");
}

// The rows that a trigger is given lack virtual columns. They also lack stored ones if they went
// to a partition whose columns are numbered differently.
void check_not_generated(Oid source, AttrNumber column) {
  const char generated = get_attgenerated(source, column);
  if (generated == 0) return;
  constexpr const char* kWriteOut = "Write out the column's expression.";
  refuse_in_query_if(generated != ATTRIBUTE_GENERATED_STORED, "a virtual generated column",
                     kWriteOut);
  refuse_in_query_if(get_rel_relkind(source) == RELKIND_PARTITIONED_TABLE,
                     "a generated column of a partitioned table", kWriteOut);
}

const char* hint_for_unmergeable(const Aggref* call) {
  if (belongs_to_extension(call->aggfnoid, "tdigest")) {
    return "Keep tdigest(x, compression), and ask it for percentiles when reading the roll-up.";
  }
  return "Use count, sum, avg, min, max, an aggregate that builds or merges a sketch, or one whose "
         "COMBINEFUNC is its SFUNC and that has no FINALFUNC.";
}

Merging checked_merging(const Aggref* call) {
  const std::optional<Merging> merging = merging_of(call);
  if (!merging) {
    refuse(psprintf("a roll-up cannot merge the results of %s", format_procedure(call->aggfnoid)),
           hint_for_unmergeable(call));
  }
  refuse_in_query_if(call->aggdistinct != NIL, "DISTINCT in an aggregate",
                     is_built_in(call, "count")
                         ? "Keep a sketch of ones, maxsketch_agg(x, 1), and read it with "
                           "maxsketch_sum. If x is no type of key, pass msketch_key(x)."
                         : "Group by its argument too, and aggregate when reading the roll-up.");
  refuse_in_query_if(call->aggorder != NIL, "ORDER BY in an aggregate", "Leave it out.");
  refuse_in_query_if(
      contain_var_clause(as<Node>(list_copy_tail(call->args, merging->first_parameter))),
      "params that depend on the row",
      "Pass a constant. For other parameters add a column with a FILTER.");
  return *merging;
}

class ShapeBuilder {
 public:
  ShapeBuilder(Query* query, const Shape* parent)
      : query_(query), parent_(parent), from_(from_of(query)) {}

  Shape build() {
    for (int item = 1; item < list_length(from_.indexes); ++item) {
      RangeTblEntry* entry = copy_of(entry_at(query_, list_nth_int(from_.indexes, item)));
      entry->functions = as<List>(renumbered(as<Node>(entry->functions)));
      shape_.functions = lappend(shape_.functions, entry);
    }
    shape_.where = renumbered(from_.where);
    shape_.outputs = as<List>(renumbered(MSKETCH_UNGROUPED(query_, as<Node>(query_->targetList))));
    List* computed = NIL;
    for (TargetEntry* entry : Each<TargetEntry*>{shape_.outputs}) {
      if (!store_whole(entry)) computed = lappend(computed, entry);
    }
    for (TargetEntry* entry : Each<TargetEntry*>{computed}) {
      entry->expr = as<Expr>(over_stored(as<Node>(entry->expr), entry));
    }
    refuse_in_query_if(shape_.key_count() > INDEX_MAX_KEYS,
                       psprintf("more than %d group columns", INDEX_MAX_KEYS),
                       "Put several of them into one array.");
    shape_.reads = columns_in(shape_.row_expressions());
    if (parent_ != nullptr) check_against_parent();
    return shape_;
  }

 private:
  Node* renumbered(Node* expression) const {
    return with_columns(expression, [&](Var* column) -> Node* {
      refuse_in_query_if(column->varattno <= 0, "a system column or a whole row",
                         "Name ordinary columns.");
      const RangeTblEntry* entry = entry_at(query_, static_cast<int>(column->varno));
      if (entry->rtekind == RTE_RELATION && parent_ != nullptr) {
        return as<Node>(
            copy_of(list_nth_node(TargetEntry, parent_->outputs, column->varattno - 1)->expr));
      }
      if (entry->rtekind == RTE_RELATION) {
        check_not_generated(entry->relid, column->varattno);
        return numbered(column, kSourceVar, column->varattno);
      }
      refuse_in_query_if(entry->rtekind != RTE_FUNCTION, "a join", kJoinHint);
      int number = column->varattno;
      for (int item = 1; entry_at(query_, list_nth_int(from_.indexes, item)) != entry; ++item) {
        number += list_length(entry_at(query_, list_nth_int(from_.indexes, item))->eref->colnames);
      }
      return numbered(column, kFunctionVar, number);
    });
  }

  static Node* numbered(const Var* column, Index relation, int number) {
    return as<Node>(makeVar(relation, static_cast<AttrNumber>(number), column->vartype,
                            column->vartypmod, column->varcollid, 0));
  }

  Node* add_column(Node* expression, const char* name, const SortGroupClause* grouping) {
    const Merging merging =
        grouping == nullptr ? checked_merging(as<Aggref>(expression)) : Merging{};
    if (grouping != nullptr) shape_.key_places.add(shape_.column_count());
    shape_.columns.add({expression, name, exprType(expression), exprTypmod(expression),
                        exprCollation(expression), grouping, merging});
    return shape_.stored(shape_.column_count() - 1);
  }

  // Gives a group expression or a lone aggregate its column, and returns whether it was one.
  bool store_whole(TargetEntry* entry) {
    refuse_in_query_if(entry->resjunk, "a group expression that it does not select",
                       "Add it to the select list.");
    Node* expression = as<Node>(entry->expr);
    const SortGroupClause* grouping =
        get_sortgroupref_clause_noerr(entry->ressortgroupref, query_->groupClause);
    entry->ressortgroupref = 0;
    if (grouping != nullptr && grouping->sortop == InvalidOid) {
      refuse(psprintf("a roll-up cannot index groups of type %s",
                      format_type_be(exprType(expression))),
             "Cast the group expression to text.");
    }
    const bool is_aggregate =
        IsA(expression, Aggref) && !is_built_in(as<Aggref>(expression), "avg");
    if (grouping == nullptr && !is_aggregate) return false;
    entry->expr = as<Expr>(add_column(expression, entry->resname, grouping));
    return true;
  }

  Node* over_stored(Node* expression, const TargetEntry* entry) {
    return with_replaced(expression, [&](Node* node) -> Node* {
      for (int place = 0; place < shape_.column_count(); ++place) {
        if (equal(node, shape_.column(place).expression)) return shape_.stored(place);
      }
      if (IsA(node, Var) || IsA(node, GroupingFunc)) {
        refuse(psprintf("column \"%s\" of a roll-up reads more than groups and aggregates",
                        entry->resname),
               "Select each column that it reads, and add it to GROUP BY.");
      }
      if (!IsA(node, Aggref)) return nullptr;
      if (Node* quotient = as_sum_and_count(as<Aggref>(node))) return over_stored(quotient, entry);
      return add_column(node, nullptr, nullptr);
    });
  }

  // The parent's parts are passed on one by one, so merging them must give what merging its whole
  // groups does.
  bool merges_parents_column(const Column& column) const {
    const Aggref* call = column.call();
    if (list_length(call->args) != 1) return false;
    Node* argument = without_relabel(as<Node>(linitial_node(TargetEntry, call->args)->expr));
    if (calls_our(argument, "maxsketch_convert")) {
      const List* arguments = as<FuncExpr>(argument)->args;
      if (contain_var_clause(static_cast<Node*>(lsecond(arguments)))) return false;
      argument = static_cast<Node*>(linitial(arguments));
    }
    if (!IsA(argument, Var)) return false;
    const Column& merged = parent_->column(as<Var>(argument)->varattno - 1);
    if (merged.is_key()) return false;
    return merged.merging.aggregate == InvalidOid ? is_built_in(call, "sum")
                                                  : merged.merging.aggregate == call->aggfnoid;
  }

  void check_against_parent() const {
    refuse_in_query_if(shape_.functions != NIL, "a function in FROM beside a roll-up",
                       "Call it in the roll-up of the table.");
    // Its one group is there even with no rows, and then has no part that could be passed on.
    refuse_in_query_if(parent_->key_count() == 0, "a source that is a roll-up without GROUP BY",
                       "It has one row, so read it through a plain view.");
    constexpr const char* kByGroups = "Group and filter by the parent's group columns.";
    refuse_in_query_if(!parent_->is_made_of_keys(shape_.where),
                       "a condition on its parent's aggregates", kByGroups);
    for (const Column& column : shape_.all()) {
      Node* chooser = column.is_key() ? column.expression : as<Node>(column.call()->aggfilter);
      refuse_in_query_if(!parent_->is_made_of_keys(chooser),
                         "a group or a FILTER made of its parent's aggregates", kByGroups);
      if (column.is_key() || merges_parents_column(column)) continue;
      if (column.merging.algebra == Algebra::idempotent &&
          parent_->is_made_of_keys(column.expression)) {
        continue;
      }
      refuse("a roll-up of a roll-up can only merge its parent's aggregates",
             "Merge each of the parent's aggregates as it stands: sum for a count or a sum, max "
             "for a max, maxsketch_merge for a maxsketch. For an average, divide two sums.");
    }
  }

  Query* query_;
  const Shape* parent_;
  From from_;
  Shape shape_{};
};

}  // namespace

Node* Shape::stored(int place) const {
  const Column& kept = column(place);
  return as<Node>(
      makeVar(1, static_cast<AttrNumber>(place + 1), kept.type, kept.typmod, kept.collation, 0));
}

bool Shape::is_made_of_keys(Node* expression) const {
  return !any_node(expression, [&](Node* node) {
    return IsA(node, Var) && !column(as<Var>(node)->varattno - 1).is_key();
  });
}

Node* Shape::grouping_expressions() const {
  List* expressions = list_make1(where);
  for (const int place : key_places) expressions = lappend(expressions, column(place).expression);
  for (const RangeTblEntry* entry : Each<RangeTblEntry*>{functions}) {
    for (const RangeTblFunction* function : Each<RangeTblFunction*>{entry->functions}) {
      expressions = lappend(expressions, function->funcexpr);
    }
  }
  return as<Node>(expressions);
}

Node* Shape::row_expressions() const {
  List* expressions = as<List>(grouping_expressions());
  for (const Column& kept : all()) {
    if (!kept.is_key()) expressions = lappend(expressions, kept.expression);
  }
  return as<Node>(expressions);
}

void refuse_in_query_if(bool present, const char* what, const char* hint) {
  if (present) refuse(psprintf("a roll-up's query cannot have %s", what), hint);
}

void check_clauses(const Query* query) {
  constexpr const char* kWhenReading = "Leave it out, and apply it when reading the roll-up.";
  constexpr const char* kSubquery =
      "Name the table itself in FROM, and use other tables when reading the roll-up.";
  const auto refuse_if = refuse_in_query_if;
  refuse_if(query->setOperations != nullptr, "UNION, INTERSECT or EXCEPT",
            "Make a roll-up of each table, and combine them when reading.");
  refuse_if(query->cteList != NIL, "WITH", kSubquery);
  refuse_if(query->hasSubLinks, "a subquery", kSubquery);
  refuse_if(query->havingQual != nullptr, "HAVING",
            "Keep the aggregate as a column, and filter with WHERE when reading the roll-up.");
  refuse_if(query->hasWindowFuncs, "a window function", kWhenReading);
  refuse_if(query->groupingSets != NIL, "GROUPING SETS, ROLLUP or CUBE",
            "Group by all their columns, and merge to coarser groups when reading the roll-up.");
  refuse_if(query->distinctClause != NIL, "SELECT DISTINCT", "Use GROUP BY.");
  refuse_if(query->sortClause != NIL, "ORDER BY", kWhenReading);
  refuse_if(query->limitCount != nullptr || query->limitOffset != nullptr, "LIMIT or OFFSET",
            kWhenReading);
  refuse_if(query->rowMarks != NIL, "a locking clause", "Leave it out.");
  refuse_if(query->hasTargetSRFs, "a set-returning function in its select list",
            "Move it to FROM, after the table.");
  refuse_if(query->targetList == NIL, "an empty select list", "Select count(*).");
  check_from(query);
  if (!query->hasAggs && query->groupClause == NIL) {
    refuse("a roll-up's query must have GROUP BY or an aggregate", "Group by its columns.");
  }
}

Shape shape_of(Query* query, const Shape* parent) {
  check_clauses(query);
  return ShapeBuilder(query, parent).build();
}

Bitmapset* columns_in(Node* expression) {
  Bitmapset* columns = nullptr;
  any_node(expression, [&](Node* node) {
    if (IsA(node, Var) && static_cast<Index>(as<Var>(node)->varno) == kSourceVar) {
      columns = bms_add_member(columns, as<Var>(node)->varattno);
    }
    return false;
  });
  return columns;
}

}  // namespace msketch::pg::rollup
