# A database that uses each type in every kind of object, for tests that move it elsewhere.
# The extension has a schema of its own, and nothing is on the search path.
# shellcheck shell=bash

export PGOPTIONS='-c search_path='

create_warehouse_schema() {
  local type constant
  sql -c 'CREATE SCHEMA ext' -c 'CREATE EXTENSION msketch SCHEMA ext' \
    -c 'CREATE TABLE public.events (g int, key bigint, value bigint)'
  for type in "${TYPES[@]}"; do
    constant=$(answer "SELECT ext.${AGGREGATE[$type]} FROM ($(numbered_rows 1 5)) r")
    sql <<EOF
CREATE TABLE public.${type}_daily (
  g int PRIMARY KEY,
  s ext.$type DEFAULT '$constant',
  estimate float8 GENERATED ALWAYS AS (ext.${ESTIMATE[$type]}) STORED,
  history ext.${type}[],
  CHECK (ext.${ESTIMATE[$type]} IS NOT NULL OR s IS NULL)
);
CREATE INDEX ON public.${type}_daily (ext.${ESTIMATE[$type]});
CREATE INDEX ON public.${type}_daily USING hash (s);
CREATE VIEW public.${type}_total AS
  SELECT ext.${type}_merge(s) OPERATOR(ext.${UNION[$type]}) '$constant' AS s
  FROM public.${type}_daily;
CREATE MATERIALIZED VIEW public.${type}_built AS
  SELECT g, ext.${AGGREGATE[$type]} AS s FROM public.events GROUP BY g;
EOF
  done
}

fill_warehouse() {
  local type
  sql -c "INSERT INTO public.events $(numbered_rows 1 6000)"
  for type in "${TYPES[@]}"; do
    sql <<EOF
REFRESH MATERIALIZED VIEW public.${type}_built;
INSERT INTO public.${type}_daily (g, s, history) SELECT g, s, ARRAY[s, NULL] FROM public.${type}_built;
INSERT INTO public.${type}_daily (g, s) VALUES (3, DEFAULT), (4, NULL);
EOF
  done
}

# Prints what the tables and views hold.
warehouse_contents() {
  local type
  for type in "${TYPES[@]}"; do
    sql -At <<EOF
SELECT g, md5(s::bytea), estimate, md5(history::text) FROM public.${type}_daily ORDER BY g;
SELECT md5(s::bytea) FROM public.${type}_total;
EOF
  done
}

# expect_warehouse FILE: it has the contents saved there, and goes on working.
expect_warehouse() {
  local type
  warehouse_contents | diff -u "$1" -
  for type in "${TYPES[@]}"; do
    expect_answer 3 "SELECT count(*) FROM public.${type}_built b
      WHERE s::bytea = (SELECT ext.${AGGREGATE[$type]} FROM public.events WHERE g = b.g)::bytea"
    expect_index "$type" s 'OPERATOR(ext.=)'
    expect_index "$type" "ext.${ESTIMATE[$type]}" =
  done
}

# expect_index TYPE EXPRESSION EQUALS: an index finds a row by its own value of EXPRESSION.
expect_index() {
  local table=public.$1_daily query
  query="SELECT bool_or(g = 1) FROM $table WHERE $2 $3 (SELECT $2 FROM $table WHERE g = 1)"
  local -x PGOPTIONS="$PGOPTIONS -c enable_seqscan=off"
  [[ $(answer "EXPLAIN $query") != *'Seq Scan'* ]] || die "no index serves: $query"
  expect_answer t "$query"
}
