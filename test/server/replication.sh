#!/usr/bin/env bash
# Logical replication carries every value, in text and in binary: in the first copy, and in later
# changes, also where the old value is all that identifies a row.
source "$(dirname "$0")/lib/checks.sh"
source "$PROJECT/test/server/lib/warehouse.sh"

start_server publisher wal_level=logical
publisher=$PGHOST
create_warehouse_schema
fill_warehouse
sql -c 'CREATE PUBLICATION everything FOR ALL TABLES'
# From 18 on, a whole row can identify itself only if its generated columns are published too.
((PG_MAJOR < 18)) || sql -c 'ALTER PUBLICATION everything SET (publish_generated_columns = stored)'

# Each subscription waits this long between starting its workers.
start_server subscriber wal_retrieve_retry_interval=100ms max_logical_replication_workers=8 \
  max_worker_processes=16
for binary in false true; do
  sql -d postgres -c "CREATE DATABASE binary_$binary"
  export PGDATABASE=binary_$binary
  create_warehouse_schema
  for form in "${FORMS[@]}"; do
    # Without a key, the subscriber has to find a changed row by comparing its values.
    sql -c "ALTER TABLE public.${form}_daily DROP CONSTRAINT ${form}_daily_pkey"
    ((PG_MAJOR < 18)) || sql -c "ALTER TABLE public.${form}_daily ALTER estimate DROP EXPRESSION"
  done
  quietly sql -v source="host='$publisher' dbname=postgres" <<EOF
CREATE SUBSCRIPTION binary_$binary CONNECTION :'source' PUBLICATION everything WITH (binary = $binary)
EOF
done

on_publisher() { PGHOST=$publisher PGDATABASE=postgres "$@"; }

has_caught_up() { warehouse_contents | cmp -s - "$WORK/contents"; }

wait_for_subscribers() {
  on_publisher warehouse_contents >"$WORK/contents"
  PGDATABASE=binary_false wait_until has_caught_up
  PGDATABASE=binary_true wait_until has_caught_up
}

wait_for_subscribers
for form in "${FORMS[@]}"; do
  on_publisher sql <<EOF
ALTER TABLE public.${form}_daily REPLICA IDENTITY FULL;
INSERT INTO public.${form}_daily (g, s) SELECT 5, ext.${AGGREGATE[$form]} FROM public.events;
UPDATE public.${form}_daily SET g = 6 WHERE g = 1;
UPDATE public.${form}_daily SET s = s OPERATOR(ext.${UNION[$form]})
  (SELECT s FROM public.${form}_daily WHERE g = 2) WHERE g = 0;
DELETE FROM public.${form}_daily WHERE g = 2;
EOF
done
wait_for_subscribers

# Roll-ups go on being fed and compacted under the publication, and their parts replicate.
on_publisher sql -At -c 'CALL live.add_hits(1, 1, 50)' \
  -c 'SELECT FROM ext.msketch_rollups, ext.msketch_rollup_compact(rollup)' -c 'CALL live.add_hits(2, 1, 9)'
wait_for_subscribers
expect_rollups_right
