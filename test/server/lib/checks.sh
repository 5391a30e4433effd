# Sourced by the tests of clients and operations, in place of scripts/lib/all.sh.
# shellcheck shell=bash

source "$(dirname "${BASH_SOURCE[0]}")/../../../scripts/lib/all.sh"
source "$PROJECT/test/server/lib/types.sh"

# answer QUERY: prints its rows, bare.
answer() { sql -At -c "$1"; }

# expect_answer EXPECTED QUERY
expect_answer() {
  local actual
  actual=$(answer "$2")
  [[ $actual == "$1" ]] || die "expected $1, got $actual from: $2"
}

# wait_until COMMAND...
wait_until() {
  local deadline=$((SECONDS + 120))
  until "$@"; do
    ((SECONDS < deadline)) || die "timed out waiting for: $*"
    sleep 0.1
  done
}

holds() { [[ $(answer "$1") == t ]]; }

# numbered_rows FROM TO: a query for (g, key, value). Group 0 is small enough for any type to hold
# exactly; groups 1 and 2 are not.
numbered_rows() {
  echo "SELECT CASE WHEN i % 100 = 0 THEN 0 ELSE 1 + i % 2 END AS g,
               i::bigint * 7919 % 5003 AS key, 1 + 100000 / (1 + i::bigint * 31 % 1009) AS value
        FROM generate_series($1, $2) i"
}
