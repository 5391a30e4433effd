# For tests of refusals. Source it after checks.sh.
# shellcheck shell=bash

# expect_error SQLSTATE QUERY
expect_error() {
  local output
  output=$(sql -At -v VERBOSITY=sqlstate -c "$2" 2>&1) || true
  [[ $output == "ERROR:  $1" ]] || die "expected error $1, got $output from: $2"
}
