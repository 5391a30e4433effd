#!/usr/bin/env bash
# The one rule of roll-ups, under load. Writers at every isolation level copy each row to a ledger,
# while others add partitions, refresh, compact and expire. Readers compare the roll-up with its
# query over the ledger in one snapshot. The server crashes twice.
# MSKETCH_STRESS_SECONDS (default 4) and MSKETCH_STRESS_SEED choose the run.
source "$(dirname "$0")/lib/checks.sh"
source "$PROJECT/test/server/lib/rollups.sh"

seconds=${MSKETCH_STRESS_SECONDS:-4}
seed=${MSKETCH_STRESS_SEED:-1}

start_server stress jit=off max_parallel_workers_per_gather=0 autovacuum_naptime=1
answer "SELECT i % 150, i, 1 + i % 7 FROM generate_series(1, 300) i" >"$WORK/rows"
query="SELECT day, nullif(tenant, 0) AS tenant, maxsketch_agg(key, value, maxsketch_params(k => 256, top => 4)) AS s,
              count(*) AS n, sum(value) FROM events GROUP BY 1, 2"
quietly sql <<EOF
CREATE EXTENSION msketch;
CREATE TABLE events (day int DEFAULT current_setting('stress.day')::int, tenant int, key int, value int)
  PARTITION BY LIST (day);
CREATE TABLE ledger (LIKE events INCLUDING DEFAULTS);
CREATE VIEW expected AS ${query/events/ledger};
SELECT msketch_rollup_create('rollup', \$\$$query\$\$);
CREATE TABLE days (day int);
-- What was done and committed, to show that the run did each.
CREATE TABLE done (what text);

CREATE PROCEDURE add_day() LANGUAGE plpgsql AS \$\$
DECLARE
  new_day int = (SELECT count(*) FROM days);
BEGIN
  EXECUTE format('CREATE TABLE events_%s (value int, key int, tenant int, day int)', new_day);
  EXECUTE format('ALTER TABLE events ATTACH PARTITION events_%1\$s FOR VALUES IN (%1\$s)', new_day);
  INSERT INTO days VALUES (new_day);
END \$\$;
CALL add_day();

-- A day's advisory lock keeps writers out only while its groups are deleted. Nothing else waits.
CREATE PROCEDURE write(today int, way int, start int) LANGUAGE plpgsql AS \$\$
BEGIN
  PERFORM pg_advisory_xact_lock_shared(today), set_config('stress.day', today::text, true);
  IF way = 0 THEN
    COPY events (tenant, key, value) FROM '$WORK/rows' (DELIMITER '|');
    COPY ledger (tenant, key, value) FROM '$WORK/rows' (DELIMITER '|');
  ELSE
    EXECUTE format('WITH added AS (INSERT INTO %s (day, tenant, key, value)
                                   SELECT \$1, i %% 150, i %% 997, 1 + i %% 13 FROM generate_series(\$2, \$3) i
                                   RETURNING day, tenant, key, value)
                    INSERT INTO ledger TABLE added', CASE way WHEN 1 THEN 'events_' || today ELSE 'events' END)
    USING today, start, start + CASE way WHEN 2 THEN 0 ELSE 149 END;
  END IF;
END \$\$;

CREATE PROCEDURE maintain(what text, today int) LANGUAGE plpgsql AS \$\$
BEGIN
  CASE what
    WHEN 'refresh' THEN PERFORM msketch_rollup_refresh('rollup', format('day = %s AND tenant < 99', today));
    WHEN 'compact' THEN PERFORM msketch_rollup_compact('rollup');
    WHEN 'expire rows' THEN DELETE FROM events WHERE day = today AND tenant > 96;
    WHEN 'expire groups' THEN
      PERFORM pg_advisory_xact_lock(today);
      DELETE FROM rollup WHERE day = today;
      DELETE FROM events WHERE day = today;
      DELETE FROM ledger WHERE day = today;
    WHEN 'add a day' THEN
      PERFORM pg_advisory_xact_lock(-1);
      IF (SELECT count(*) < 6 FROM days) THEN CALL add_day(); END IF;
  END CASE;
  INSERT INTO done VALUES (what);
EXCEPTION WHEN lock_not_available OR object_not_in_prerequisite_state THEN
  -- A refresh may find that rows have expired, and any of these that the roll-up is busy.
  IF SQLERRM !~ 'would lower the count|is busy|lock timeout' THEN RAISE; END IF;
END \$\$;

CREATE PROCEDURE compare() LANGUAGE plpgsql AS \$\$
BEGIN
  IF ($(differences rollup expected)) > 0 THEN RAISE 'the roll-up differs from its query'; END IF;
  INSERT INTO done VALUES ('compare');
END \$\$;
EOF

cat >"$WORK/writer" <<'EOF'
\set level random(0, 3)
\set way random(0, 5)
\set start random(1, 100000)
SELECT :start % count(*) AS day FROM days \gset
\if :level = 0
  BEGIN ISOLATION LEVEL SERIALIZABLE;
\elif :level = 1
  BEGIN ISOLATION LEVEL REPEATABLE READ;
\else
  BEGIN;
\endif
CALL write(:day::int, :way, :start);
SAVEPOINT second;
CALL write(:day::int, 5 - :way, :start + 7);
\if :start % 5 = 0
  ROLLBACK TO second;
\endif
\if :start % 11 = 0
  ROLLBACK;
\else
  COMMIT;
\endif
EOF
cat >"$WORK/maintainer" <<'EOF'
\set what random(1, 6)
\set pick random(0, 999)
SELECT :pick % count(*) AS day FROM days \gset
SET lock_timeout = '500ms';
CALL maintain(('{refresh, compact, expire rows, expire groups, expire groups, add a day}'::text[])[:what], :day::int);
\sleep 150 ms
EOF
echo 'CALL compare();' >"$WORK/reader"

pids=()
start_clients() {
  local kind
  for kind in writer:4 maintainer:2 reader:1; do
    "$PG_BIN/pgbench" --no-vacuum --client="${kind#*:}" --time=3000 --random-seed="$seed" \
      -f "$WORK/${kind%:*}" >"$WORK/${kind%:*}.log" 2>&1 &
    pids+=($!)
    seed=$((seed + 1))
  done
}

expect_clean_log() { ! grep -E -A3 'ERROR|WARNING|PANIC|TRAP' "$WORK/stress/log" || die "a client failed"; }

has_done_everything() {
  local pid
  expect_clean_log
  for pid in "${pids[@]}"; do
    kill -0 "$pid" 2>/dev/null || die "a client stopped: $(cat "$WORK"/{writer,maintainer,reader}.log)"
  done
  holds "SELECT count(DISTINCT what) = 6 AND count(*) FILTER (WHERE what = 'compare') > 2 FROM done"
}

for _ in 1 2; do
  sql -c 'TRUNCATE done'
  start_clients
  sleep "$((seconds / 2))"
  wait_until has_done_everything
  answer 'SELECT what, count(*) FROM done GROUP BY 1 ORDER BY 1'
  server_control stress stop -m immediate
  wait "${pids[@]}" || true
  pids=()
  ! grep -A3 ERROR "$WORK/stress/log" || die "a client failed"
  : >"$WORK/stress/log"
  start_server stress
  grep -q 'automatic recovery' "$WORK/stress/log" || die "the server had nothing to recover"
  sql -c 'CALL compare()'
done

# The comparison sees a row that was counted twice, though its sketch does not change.
sql -c 'CALL write(0, 2, 1)' -c 'INSERT INTO events SELECT * FROM ledger LIMIT 1'
expect_error P0001 'CALL compare()'
