# What is kept of each released version, in a folder of its own: install.sql, its install script;
# samples.tsv, values that it stored, each beside the query that made it; and from 0.3.0 on
# rollups.dump.sql, a dump of a database with roll-ups.
# shellcheck shell=bash

dump_rollups() {
  sql -c 'CREATE DATABASE recorded'
  quietly sql -d recorded -c 'CREATE EXTENSION msketch' -f "$PROJECT/test/releases/rollups.sql"
  # Without these lines, which only later versions of PostgreSQL know, any version can restore it.
  "$PG_BIN/pg_dump" --no-owner recorded | grep -vE '^(\\(un)?restrict |SET transaction_timeout )'
  sql -c 'DROP DATABASE recorded'
}

# record_release SOURCES FOLDER: SOURCES are built, and installed in the server that psql points at.
record_release() {
  local record
  record=$(mktemp -d "$WORK/release.XXXXXX")
  cp "$1/msketch--$(extension_version "$1").sql" "$record/install.sql"
  sql -c BEGIN -c 'CREATE EXTENSION msketch' -f "$PROJECT/test/releases/samples.sql" -c ROLLBACK \
    >"$record/samples.tsv"
  dump_rollups >"$record/rollups.dump.sql"
  mkdir -p "$2"
  cp "$record"/* "$2"
}
