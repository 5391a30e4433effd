#!/usr/bin/env bash
# Upgrades roll-ups from 0.3.0 as it really was, built from the project's history, with a session of
# that release still open. test/server/upgrades.sh does the same from its dump.
source "$(dirname "$0")/lib/checks.sh"
source "$PROJECT/test/server/lib/rollups.sh"

if ! install_previous_release "$WORK" -O0 -g0; then
  say "SKIPPED: this copy of the sources lacks the history of 0.3.0"
  exit
fi
start_server migration jit=off

queries=(
  'SELECT day, maxsketch_agg(key, v) AS s, count(*) AS n FROM t GROUP BY 1'
  'SELECT maxsketch_agg(name, v) AS s, maxsketch_agg(msketch_key(name, day), 1) AS pairs FROM t'
  'SELECT sum(x) FROM missed'
)
quietly sql <<EOF
CREATE EXTENSION msketch;
CREATE EXTENSION citext;
CREATE ROLE owner;
CREATE ROLE tenant;
GRANT CREATE ON SCHEMA public TO owner;
SET ROLE owner;
CREATE TABLE t (day int, key int, v int, name citext) PARTITION BY LIST (day);
CREATE TABLE t1 PARTITION OF t FOR VALUES IN (1);
CREATE TABLE t2 PARTITION OF t FOR VALUES IN (2);
ALTER TABLE t ENABLE ROW LEVEL SECURITY;
CREATE POLICY second_day ON t USING (day = 2);
CREATE TABLE missed (x int);
SELECT msketch_rollup_create('daily', '${queries[0]}'), msketch_rollup_create('named', '${queries[1]}'),
       msketch_rollup_create('total', '${queries[2]}');
ALTER VIEW daily RENAME n TO hits;
COMMENT ON VIEW daily IS 'kept';
GRANT SELECT ON daily, named TO tenant;
CREATE VIEW dashboard AS SELECT day, md5(s::bytea), hits FROM daily;
CREATE TABLE ledger (LIKE t);
CREATE PROCEDURE add(day int, first int) BEGIN ATOMIC
  WITH added AS (INSERT INTO t SELECT day, i, 1 + i % 7, (ARRAY['Ann', 'ann'])[1 + i % 2]
                 FROM generate_series(first, first + 999) i RETURNING *)
  INSERT INTO ledger TABLE added;
END;
CREATE VIEW daily_expected AS
SELECT day, md5(maxsketch_agg(key, v, maxsketch_empty())::bytea), count(*) FROM ledger GROUP BY 1;
CREATE VIEW named_expected AS
SELECT maxsketch_agg(name::text, v, maxsketch_empty()) AS s,
       maxsketch_agg(msketch_key(name::text, day), 1, maxsketch_empty()) FROM ledger;
CALL add(1, 0);
CALL add(2, 0);
SELECT msketch_rollup_compact('daily');
CALL add(2, 500);
DROP TABLE t1;
ALTER TABLE missed DISABLE TRIGGER USER;
INSERT INTO missed VALUES (7);
CREATE TABLE p (day int, g int, x int) PARTITION BY LIST (day);
CREATE TABLE archived PARTITION OF p FOR VALUES IN (1);
SELECT msketch_rollup_create('parted', 'SELECT g, sum(x) FROM p GROUP BY 1');
INSERT INTO p VALUES (1, 1, 10), (1, 1, 20);
ALTER TABLE p DETACH PARTITION archived;
CREATE TABLE staged AS SELECT 2 AS day, 1 AS g, 400 AS x;
CREATE TABLE other_group AS SELECT 3 AS day, 2 AS g, 5000 AS x;
EOF
expect_right() {
  expect_answer 0 "$(differences dashboard daily_expected)"
  expect_answer 0 "$(differences named named_expected)"
}
expect_right

# The old session loads its library, and then the new one is installed and takes inserts.
exec {old_session}> >("$PG_BIN/psql" -XqAt -v VERBOSITY=sqlstate >"$WORK/old.out" 2>&1)
printf '%s\n' "LOAD 'msketch';" 'CALL add(2, 1000);' '\echo loaded' >&"$old_session"
wait_until grep -qs loaded "$WORK/old.out"
quietly make -C "$BUILD_DIR" -o msketch.so install PG_CONFIG="$PG_CONFIG" DESTDIR="$WORK/root"
sql -c 'CALL add(2, 2000)'
expect_right
expect_answer 4 'SELECT count(*) FROM msketch_rollups'
expect_error 55000 'UPDATE t SET v = 1'
expect_error 55000 "SELECT msketch_rollup_create('new', 'SELECT count(*) FROM t')"

# The update scans no source. Its session reports how many scans it has made.
expect_answer 0 "ALTER EXTENSION msketch UPDATE; SELECT pg_stat_get_xact_numscans('t2'::regclass)"
expect_right
expect_answer kept "SELECT obj_description('daily'::regclass)"

# The old session can do nothing with the new layout.
printf '%s\n' 'CALL add(2, 9000);' 'TABLE daily;' "SELECT msketch_rollup_compact('daily');" 'DROP TABLE t2;' \
  "SELECT msketch_rollup_create('new', 'SELECT count(*) FROM t');" '\echo done' '\q' >&"$old_session"
wait_until grep -qs 'done' "$WORK/old.out"
[[ $(grep -c ERROR "$WORK/old.out") == 5 ]] || die "the old session said: $(cat "$WORK/old.out")"

# Format 1 stays, history is guarded, policies hold, and rows that had passed by are not forgotten.
expect_migrated() {
  sql -c 'CALL add(2, 3000)' -c 'UPDATE t SET v = 8 WHERE key = 5' -c 'UPDATE ledger SET v = 8 WHERE key = 5 AND day = 2'
  expect_right
  expect_error 55000 "SELECT msketch_rollup_refresh('daily')"
  expect_answer 2 'SET ROLE tenant; SELECT day FROM daily'
  expect_error 42501 'SET ROLE tenant; TABLE named'
  expect_error 55000 'TABLE total'
}
expect_migrated

# 0.3.0 kept no record of what was detached. An older table is counted once, or refused.
attach() { echo "ALTER TABLE p ATTACH PARTITION $1 FOR VALUES IN ($2)"; }
quietly sql -c "SELECT msketch_rollup_alter('parted', 'SELECT g, sum(x), max(x) FROM p GROUP BY 1')"
sql -c "$(attach archived 1)" -c "$(attach other_group 3)"
expect_answer 5030 'SELECT sum(sum) FROM parted'
expect_error 55000 "$(attach staged 2)"
sql -c 'CREATE TABLE copied AS TABLE staged' -c "$(attach copied 2)"
expect_answer 5430 'SELECT sum(sum) FROM parted'

# Nothing of a roll-up has become a member of the extension, which a dump would leave out.
sql -c 'CREATE DATABASE restored'
"$PG_BIN/pg_dump" | quietly sql -d restored
export PGDATABASE=restored
expect_migrated
expect_answer 0 "SELECT msketch_rollup_repair('total')"
expect_answer 7 'TABLE total'
