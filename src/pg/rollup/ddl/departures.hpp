// All the rows of a table leave a source at once: it is truncated, detached or dropped.
//
// The table is not scanned, unless it is a default partition that is truncated: see moved_rows.hpp.
// Its partition bounds say which groups its rows can have been in. A roll-up that keeps deleted
// rows notes that those may have lost some, and any other marks them.
#pragma once

#include "pg/rollup/ddl/events.hpp"
#include "pg/rollup/definition/triggers.hpp"

namespace msketch::pg::rollup {

void follow_truncation(Relation table);

// After ALTER TABLE. If that has rewritten the rows, they have left every older snapshot.
void follow_rewrite(Oid table);

// A detached table has lost its bounds, so they are read before the statement.
void prepare_for_detach(Oid partition, bool is_concurrent);
void follow_detach(Oid partition, Oid root);

// A hook reads each partition's bounds just before it is dropped, by whatever statement.
void watch_drops();
void follow_dropped_partitions();
void forget_dropped_partitions();

// Of a locked table. The first is false only if it cannot have a row.
bool has_pages(Oid table);
bool has_live_rows(Oid table);

}  // namespace msketch::pg::rollup
