// Which queries a roll-up can keep, and what it stores for them.
#pragma once

#include "pg/rollup/definition/aggregates.hpp"

namespace msketch::pg::rollup {

// In a shape's expressions, a Var of this number is a column of the source. If the source is a
// roll-up, it is one of that roll-up's stored columns.
inline constexpr Index kSourceVar = 1;
// A Var of this number is a result of the functions in FROM, which are numbered through.
inline constexpr Index kFunctionVar = 2;

// A stored column: a group expression, or one aggregate.
struct Column {
  bool is_key() const { return grouping != nullptr; }
  Aggref* call() const { return as<Aggref>(expression); }

  Node* expression;
  // Null for an aggregate that is only part of an expression.
  const char* name;
  Oid type;
  int32 typmod;
  Oid collation;
  // A key has the first, and an aggregate the second.
  const SortGroupClause* grouping;
  Merging merging;
};

struct Shape {
  std::span<const Column> all() const { return {columns.items, columns.size}; }
  int column_count() const { return static_cast<int>(columns.size); }
  int key_count() const { return static_cast<int>(key_places.size); }
  const Column& column(int place) const { return columns.items[place]; }
  const Column& key(int index) const { return column(key_places.items[index]); }

  // A Var, of the number 1, for the stored column at this place.
  Node* stored(int place) const;

  // Whether an expression over the stored columns reads no aggregate.
  bool is_made_of_keys(Node* expression) const;

  // What decides which groups a source's row is in.
  Node* grouping_expressions() const;

  // Everything that is computed from a source's row.
  Node* row_expressions() const;

  Node* where;
  // The RangeTblEntry of each function in FROM.
  List* functions;
  // The numbers of the source's columns that the query reads.
  Bitmapset* reads;

  // First come the keys and the aggregates that the query selects, in its order, and then the
  // aggregates within its other expressions. Tables depend on this order.
  Array<Column> columns;
  // Where the keys are among the columns, from 0.
  Array<int> key_places;
  // A list of TargetEntry*: the query's columns, in terms of the stored ones.
  List* outputs;
};

// Refuses, with a hint, a query whose clauses are not a roll-up's.
void check_clauses(const Query* query);

// Refuses any other query that a roll-up cannot keep. `parent` is given if its source is a roll-up.
Shape shape_of(Query* query, const Shape* parent);

// The numbers of the source's columns in an expression of a shape.
Bitmapset* columns_in(Node* expression);

void refuse_in_query_if(bool present, const char* what, const char* hint);

}  // namespace msketch::pg::rollup
