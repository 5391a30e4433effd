#!/usr/bin/env bash
# The one rule of roll-ups, under load. Writers at every isolation level copy each row to a ledger,
# while others add partitions, refresh, compact and expire. Readers compare the roll-up with its
# query over the ledger in one snapshot. Half way through, the server crashes.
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
