#!/usr/bin/env bash
# What needs more than one session or server: races around roll-ups in a set order, short-lived
# writers, a standby, and the manual's recipe for pg_cron.
source "$(dirname "$0")/lib/checks.sh"
source "$PROJECT/test/server/lib/rollups.sh"

settings=(jit=off deadlock_timeout=20ms)
[[ $PG_CONFIG != /usr/lib/postgresql/* ]] || need_packages "postgresql-$PG_MAJOR-cron"
start_server sessions "${settings[@]}"
sql -c 'CREATE EXTENSION msketch' -c 'CREATE TABLE t (g int)' -c 'CREATE TABLE other (x int)' \
  -c 'INSERT INTO other VALUES (0)' -c 'CREATE VIEW expected AS SELECT g, count(*) FROM t GROUP BY g'
create="SELECT FROM msketch_rollup_create('r', 'SELECT g, count(*) FROM t GROUP BY g')"

# Two lasting sessions. `tell NAME SQL` does not wait; `finish NAME` waits until all is done.
declare -A pipe_of
for name in a b; do
  # shellcheck disable=SC2034 # the descriptor is kept in pipe_of
  exec {pipe}> >(PGAPPNAME=$name "$PG_BIN/psql" -XqAt -v VERBOSITY=sqlstate >>"$WORK/$name.out" 2>&1)
  pipe_of[$name]=$pipe
done
tell() { printf '%s\n' "$2" >&"${pipe_of[$1]}"; }

# finish NAME [OUTPUT]: the session printed just this since the last time.
finish() {
  tell "$1" '\echo finished'
  wait_until grep -qs finished "$WORK/$1.out"
  [[ $(grep -v finished "$WORK/$1.out") == "${2:-}" ]] || die "session $1 said: $(cat "$WORK/$1.out")"
  : >"$WORK/$1.out"
}

# wait_for NAME KIND: until the session waits for a Lock, or for its turn (Extension).
wait_for() {
  wait_until holds "SELECT wait_event_type = '$2' FROM pg_stat_activity WHERE application_name = '$1'"
}
ask() { tell "$1" "$2" && finish "$1" "${3:-}"; }
expect_right() { expect_answer 0 "$(differences r expected)"; }
MANY='INSERT INTO t SELECT generate_series(1, 10000);'

# A create waits for a writer, and counts its rows. One with an older snapshot feeds it afterwards.
ask a 'BEGIN; INSERT INTO t VALUES (1);'
tell b "$create;"
wait_for b Lock
ask a 'COMMIT;'
finish b
expect_right
quietly sql -c "SELECT msketch_rollup_drop('r')"
ask a 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM other;' 1
sql -At -c "$create"
ask a 'INSERT INTO t VALUES (2); COMMIT;'
expect_right

# A refresh neither waits for a writer nor blocks one, and counts its rows once.
ask a 'BEGIN; INSERT INTO t VALUES (1);'
ask b "BEGIN; SELECT msketch_rollup_refresh('r');" 2
ask a "COMMIT; $MANY"
# A second refresh sees what the first did, though it began before that committed.
tell a "SELECT msketch_rollup_refresh('r');"
wait_for a Extension
ask b 'COMMIT;'
finish a 10000
expect_right

# A DELETE that races a compaction leaves nothing of its group.
ask a "INSERT INTO t VALUES (1); BEGIN; SELECT FROM msketch_rollup_compact('r');"
tell b 'DELETE FROM r WHERE g = 1; DELETE FROM t WHERE g = 1;'
wait_for b Extension
ask a 'COMMIT;'
finish b
expect_right

# A DELETE removes just what it returns. Rows that come while it waits are kept, unless they were
# merged with what it saw.
delete='DELETE FROM r WHERE g = 0 AND count < 3 RETURNING count;'
ask a "INSERT INTO t VALUES (0); BEGIN; SELECT FROM msketch_rollup_compact('r'); INSERT INTO t VALUES (0), (0);"
tell b "$delete"
wait_for b Extension
ask a 'COMMIT;'
finish b 1
ask a "BEGIN; INSERT INTO t VALUES (0); SELECT FROM msketch_rollup_compact('r');"
tell b "$delete"
wait_for b Extension
ask a 'COMMIT;'
finish b 'ERROR:  55P03'
ask b 'DELETE FROM t WHERE g = 0; DELETE FROM r WHERE g = 0 RETURNING count;' 3

# A writer has compacted, and then needs a row that the other holds. The other gives up.
for statement in "SELECT msketch_rollup_refresh('r')" 'DELETE FROM r'; do
  ask a "BEGIN; $MANY"
  ask b "BEGIN; SET LOCAL lock_timeout = '400ms'; UPDATE other SET x = 1;"
  tell b "$statement;"
  tell a 'UPDATE other SET x = 2; COMMIT;'
  ask b 'ROLLBACK;' 'ERROR:  55P03'
  finish a
done
expect_right

# Serializable writers of the same groups do not conflict.
ask a "BEGIN ISOLATION LEVEL SERIALIZABLE; $MANY"
ask b "BEGIN ISOLATION LEVEL SERIALIZABLE; $MANY"
ask a 'INSERT INTO t VALUES (2); COMMIT;'
ask b 'INSERT INTO t VALUES (2); COMMIT;'

# A writer does not wait to compact when the merged table is locked.
ask a 'BEGIN; LOCK r_merged;'
ask b "$MANY"
ask a 'COMMIT;'
expect_answer 30002 "SELECT msketch_rollup_compact('r')"

# Sessions that each append a tenth of the interval and leave still compact. That none of 150 does
# has a chance of 0.9^150, under one in a million.
short_session_compacted() {
  sql -c 'INSERT INTO t SELECT generate_series(1, 1000)'
  sessions=$((sessions + 1))
  ((sessions < 150)) || die "short sessions never compact"
  holds "SELECT count(*) < 1000 * $sessions FROM r_fresh"
}
sessions=0
until short_session_compacted; do :; done
expect_right
tell a '\q'
tell b '\q'

# A standby reads it, and once promoted feeds it.
primary=$PGHOST
mkdir -m 700 "$WORK/standby"
((EUID != 0)) || chown nobody "$WORK/standby"
as_server_user "$PG_BIN/pg_basebackup" -D "$WORK/standby/data" -R --checkpoint=fast --no-sync
echo "unix_socket_directories='$WORK/standby'" >>"$WORK/standby/data/postgresql.conf"
start_server standby
PGHOST=$primary sql -At -c "SELECT FROM msketch_rollup_compact('r')" -c 'INSERT INTO t VALUES (2), (-1)'
wait_until holds 'SELECT count(*) = 1 FROM r WHERE g = -1'
expect_right
expect_answer 2 'SELECT waiting_parts FROM msketch_rollups'
server_control standby promote
sql -At -c 'INSERT INTO t VALUES (-1)' -c "SELECT FROM msketch_rollup_compact('r')"
expect_right
server_control standby stop -m immediate

# The recipe's job runs once a minute, so here it is scheduled to run at the start instead.
PGHOST=$primary
if [[ ! -e $("$PG_CONFIG" --pkglibdir)/pg_cron.so ]]; then
  say "SKIPPED: this server has no pg_cron"
  exit
fi
# It may have been installed after this private copy of the server was made.
ln -sf "$("$PG_CONFIG" --sharedir)"/extension/pg_cron* "$("$PG_BIN/pg_config" --sharedir)/extension"
ln -sf "$("$PG_CONFIG" --pkglibdir)/pg_cron.so" "$("$PG_BIN/pg_config" --pkglibdir)"
sql -c "ALTER SYSTEM SET shared_preload_libraries = pg_cron"
echo "cron.use_background_workers = on" >>"$WORK/sessions/data/postgresql.conf"
expect_answer 2 'SELECT waiting_parts FROM msketch_rollups'
server_control sessions restart -m fast
quietly sql -c 'CREATE EXTENSION pg_cron' -c 'ALTER VIEW r RENAME TO hourly' \
  -c "$(grep '^SELECT cron.schedule' "$PROJECT/docs/rollups.md")" \
  -c "SELECT cron.alter_job(jobid, schedule => '@reboot') FROM cron.job"
server_control sessions restart -m fast
wait_until holds 'SELECT waiting_parts = 0 FROM msketch_rollups'
expect_answer 0 "$(differences hourly expected)"
