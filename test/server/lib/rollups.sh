# Checks a database that test/releases/rollups.sql made, after it has been moved or upgraded.
# shellcheck shell=bash

source "$PROJECT/test/server/lib/errors.sh"

# differences A B: a query for the number of rows that are in one more often than in the other.
differences() {
  echo "SELECT count(*) FROM ((TABLE $1 EXCEPT ALL TABLE $2) UNION ALL (TABLE $2 EXCEPT ALL TABLE $1)) d"
}

expect_rollups_right() {
  expect_answer t 'SELECT count(*) > 0 FROM live.by_day WHERE day = 0'
  expect_answer 0 "$(differences live.by_day live.by_day_expected)"
  expect_answer 0 "$(differences live.in_all live.in_all_expected)"
}

# They are right, and stay so through all that can be done with them. It may be called again.
expect_rollups_work() {
  local -x PGOPTIONS='-c search_path=public,ext'
  expect_rollups_right
  sql <<'SQL'
CALL live.add_hits(1, 700, 720);
CREATE TABLE live.hits_3 PARTITION OF live.hits FOR VALUES IN (3);
INSERT INTO live.hits_2 (day, tenant, visitor, bytes) VALUES (2, 'direct', 1, 5);
INSERT INTO live.hits_3 VALUES (3, 'direct', 1, 5);
INSERT INTO live.ledger VALUES (2, 'direct', 1, 5), (3, 'direct', 1, 5);
DROP TABLE live.hits_3;
SQL
  expect_rollups_right
  expect_answer 't|t' 'SELECT count(*) = 2, bool_and(msketch_rollup_compact(rollup) > 0) FROM msketch_rollups'
  expect_rollups_right
  expect_error 55000 "SELECT msketch_rollup_refresh('live.by_day', 'day = 0')"
  expect_answer 7 "SELECT msketch_rollup_refresh('live.by_day', 'day IN (1, 2)')"
  expect_rollups_right
  # The session ends without a commit.
  expect_answer 3 'BEGIN; DELETE FROM live.by_day WHERE day <> 1; SELECT count(*) FROM live.by_day'
}
