#!/usr/bin/env bash
# Every kind of dump restores to the same bytes.
source "$(dirname "$0")/lib/checks.sh"
source "$PROJECT/test/server/lib/warehouse.sh"

start_server dumps
create_warehouse_schema
fill_warehouse
warehouse_contents >"$WORK/contents"

restore_script() { "$PG_BIN/pg_dump" -d postgres "$@" | quietly sql; }

restore_archive() {
  "$PG_BIN/pg_dump" -d postgres --format=custom --no-sync -f "$WORK/archive"
  "$PG_BIN/pg_restore" --exit-on-error --jobs=2 -d "$PGDATABASE" "$@" "$WORK/archive"
}

restore_over_itself() { restore_archive && restore_archive --clean --if-exists; }

# check DATABASE COMMAND...
check() {
  sql -c "CREATE DATABASE $1"
  local -x PGDATABASE=$1
  "${@:2}"
  expect_warehouse "$WORK/contents"
}

check from_copy restore_script
check from_inserts restore_script --rows-per-insert=1000
check from_archive restore_archive
check cleaned restore_over_itself

# With the triggers off, a restore of the data alone does not count a roll-up's rows twice.
sql -c 'CREATE DATABASE from_data'
PGDATABASE=from_data restore_archive --schema-only
PGDATABASE=from_data restore_archive --data-only --disable-triggers
PGDATABASE=from_data expect_rollups_work

# The extension can move under the objects that use it.
sql -c 'CREATE SCHEMA elsewhere' -c 'ALTER EXTENSION msketch SET SCHEMA elsewhere' \
  -c 'DROP SCHEMA ext' -c 'ALTER SCHEMA elsewhere RENAME TO ext'
expect_warehouse "$WORK/contents"
