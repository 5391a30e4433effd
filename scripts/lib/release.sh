# What is kept of each released version, in a folder of its own: install.sql, its install script,
# and samples.tsv, values that it stored, each beside the query that made it.
# shellcheck shell=bash

# record_release SOURCES FOLDER: SOURCES are built, and installed in the server that psql points at.
record_release() {
  local record
  record=$(mktemp -d "$WORK/release.XXXXXX")
  cp "$1/msketch--$(extension_version "$1").sql" "$record/install.sql"
  sql -c BEGIN -c 'CREATE EXTENSION msketch' -f "$PROJECT/test/releases/samples.sql" -c ROLLBACK \
    >"$record/samples.tsv"
  mkdir -p "$2"
  cp "$record"/* "$2"
}
