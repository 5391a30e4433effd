# The one way in which the commands in bench/ read a period,key,value file.
# shellcheck shell=bash

# Run it before any slow step, so that a mistyped name costs nothing.
need_files() {
  local file
  for file; do
    [[ $file != -* ]] || die "unknown argument $file; try --help"
    [[ -r $file && ! -d $file ]] || die "cannot read the file $file"
  done
}

# The name of a file in a table of results.
data_name() {
  local name=${1##*/}
  name=${name%.gz}
  printf '%s' "${name%.csv}" | tr '[:cntrl:]|' ' '
}

# load_file FILE: replaces the tables of load.sql, in the server that psql points at.
load_file() {
  local csv=$WORK/input.csv header
  # Spreadsheets add a byte-order mark, and editors empty lines at the end.
  gzip -dcf <"$1" | LC_ALL=C sed -e '1s/^\xef\xbb\xbf//' -e ':more' \
    -e '/^[\r\n]*$/{$d;N;b more' -e '}' >"$csv" || die "cannot decompress $1"

  # COPY would skip any first line, and take the columns in any order.
  header=$(head -c 80 "$csv" | LC_ALL=C tr '\r' '\n' | LC_ALL=C sed -n '1{s/[^ -~]/?/g;p}')
  [[ $(tr -d '" ' <<<"${header,,}") == period,key,value ]] ||
    die "$1 must be UTF-8 CSV whose first line is period,key,value; it starts with: $header"
  # Before PostgreSQL 18, COPY would stop at such a line without a word.
  ! LC_ALL=C grep -aqE $'(^|\r)\\\\\\.(\r|$)' "$csv" || die "$1 has a line with only \\. on it"

  sql -v csv="$csv" -f - <"$PROJECT/bench/evaluation/load.sql" || die "cannot load $1"
}
