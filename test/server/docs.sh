#!/usr/bin/env bash
# Runs the SQL blocks of each page, in order, in a database of its own. A `text` block straight
# after one is the output that it must give. A block under <!-- not run --> is passed over.
# Also checks that links resolve, and that the reference names every function.
source "$(dirname "$0")/lib/checks.sh"

pages=("$PROJECT"/*.md "$PROJECT"/docs/*.md)
need_packages python3
/usr/bin/python3 "$PROJECT/test/server/lib/check_links.py" "${pages[@]}"

start_server docs jit=off
sql -c 'CREATE EXTENSION msketch'
# Only the server can call a function that takes `internal`.
functions=$(answer "SELECT DISTINCT proname FROM pg_proc
                    WHERE pronamespace = 'public'::regnamespace
                      AND 'internal'::regtype <> ALL (proargtypes)")
for function in $functions; do
  # The reference writes TYPE_eq for a function that every type has.
  (cd "$PROJECT/docs" && grep -qwE "$function|TYPE_${function#*_}" maxsketch.md companions.md rollups.md) ||
    die "the reference lacks $function"
done

checked=0
for page in "${pages[@]}"; do
  name=$(basename "$page" .md)
  folder=$WORK/page.$name
  mkdir "$folder"
  awk -v folder="$folder" '
    BEGIN { script = folder "/script.sql"; printf "" > script }
    target && /^```/ { follows_sql = target == script; target = ""; next }
    target { print > target; next }
    /^```sql$/ && previous != "<!-- not run -->" {
      block = NR
      printf "\\o %s/%d.actual\n", folder, block > script
      target = script
    }
    /^```text$/ && follows_sql { target = folder "/" block ".expected"; printf "" > target }
    NF { follows_sql = 0; previous = $0 }
  ' "$page"
  [[ -s $folder/script.sql ]] || continue

  echo "$name"
  sql -c "CREATE DATABASE \"$name\""
  grep -q 'CREATE EXTENSION msketch' "$folder/script.sql" ||
    sql -d "$name" -c 'CREATE EXTENSION msketch'
  sql -d "$name" -P footer=off -f "$folder/script.sql"
  for expected in "$folder"/*.expected; do
    [[ -e $expected ]] || continue
    diff -u -Z -B "$expected" "${expected%.expected}.actual"
    checked=$((checked + 1))
  done
done
((checked > 0)) || die "no example had an output to check"
