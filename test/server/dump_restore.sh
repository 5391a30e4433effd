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
  "$PG_BIN/pg_restore" --exit-on-error --jobs=2 -d "$PGDATABASE" "$WORK/archive"
}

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

# The extension can move under the objects that use it.
sql -c 'CREATE SCHEMA elsewhere' -c 'ALTER EXTENSION msketch SET SCHEMA elsewhere' \
  -c 'DROP SCHEMA ext' -c 'ALTER SCHEMA elsewhere RENAME TO ext'
expect_warehouse "$WORK/contents"
