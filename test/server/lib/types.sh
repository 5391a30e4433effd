# The stored types, as the tests of clients and operations see them.
# shellcheck shell=bash

TYPES=()
declare -A AGGREGATE UNION ESTIMATE

# describe_type NAME ARGUMENTS UNION ESTIMATE
#   ARGUMENTS  those of NAME_agg, from the bigint columns key and value
#   UNION      the operator that does what NAME_merge does
#   ESTIMATE   a function call that makes a number of the column s
# shellcheck disable=SC2034 # read by the tests
describe_type() {
  TYPES+=("$1")
  AGGREGATE[$1]="$1_agg($2)"
  UNION[$1]=$3
  ESTIMATE[$1]=$4
}

describe_type maxsketch 'key, value' '||' 'maxsketch_sum(s)'
describe_type maxspectrum 'value' '||' 'maxspectrum_count(s)'
describe_type sumsketch 'key, value' '+' 'sumsketch_point(s, 2916)'
