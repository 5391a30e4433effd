#!/usr/bin/env bash
# pg_upgrade keeps every value and index. It goes from the installation in OLD_PG_BIN, which
# scripts/test-versions sets to an earlier major version, or else within one version.
source "$(dirname "$0")/lib/checks.sh"
source "$PROJECT/test/server/lib/warehouse.sh"

# Both clusters must agree on this, and the default changed in 18.
export INITDB_OPTION=--data-checksums
old_bin=${OLD_PG_BIN:-$PG_BIN}
new_bin=$PG_BIN

PG_BIN=$old_bin
start_server old
create_warehouse_schema
fill_warehouse
warehouse_contents >"$WORK/contents"
server_control old stop -m fast

PG_BIN=$new_bin
create_server new
options=(--link)
((PG_MAJOR < 15)) || options+=(--no-sync)
quietly as_server_user env -C "$WORK/new" "$new_bin/pg_upgrade" "${options[@]}" \
  --old-bindir="$old_bin" --old-datadir="$WORK/old/data" --new-datadir="$WORK/new/data"
start_server new
expect_warehouse "$WORK/contents"
