# What users build on the extension, and an upgrade must leave working. It all goes in schema kept.
# shellcheck shell=bash

# The extension's own types in this release. Signatures are samples too, but of the server's type.
sampled_types() { answer "SELECT DISTINCT type FROM kept.samples WHERE type <> 'varbit' ORDER BY 1"; }

create_dependants() {
  local type
  # A view for each function that SQL can call, aggregates included.
  sql -1 <<'EOF'
SELECT format('CREATE VIEW kept.%I AS SELECT %s(%s) IS NULL', 'calls_' || p.oid, proname,
              (SELECT string_agg('NULL' || CASE WHEN typname = 'any' THEN '::text'
                                                WHEN typtype = 'p' THEN ''
                                                ELSE '::' || type::regtype END,
                                 ', ' ORDER BY position)
               FROM unnest(proargtypes) WITH ORDINALITY a (type, position)
                    JOIN pg_type t ON t.oid = type))
FROM pg_proc p JOIN pg_depend ON classid = 'pg_proc'::regclass AND objid = p.oid AND deptype = 'e'
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'msketch')
  AND NOT '{internal, cstring, trigger, event_trigger}'::regtype[]::oid[]
          && (proargtypes::oid[] || prorettype) \gexec
EOF
  for type in $(sampled_types); do
    sql -1 <<EOF
CREATE TABLE kept.${type}_days (
  g int, s $type, estimate float8 GENERATED ALWAYS AS (${ESTIMATE[$type]}) STORED);
CREATE INDEX ON kept.${type}_days ((${ESTIMATE[$type]}));
CREATE INDEX ON kept.${type}_days USING hash (s);
INSERT INTO kept.${type}_days
SELECT g, ${AGGREGATE[$type]} FROM ($(numbered_rows 1 3000)) r GROUP BY g;
CREATE VIEW kept.${type}_pairs AS
SELECT g, ${type}_merge(s) OVER (ORDER BY g ROWS 1 PRECEDING) ${UNION[$type]} s AS s
FROM kept.${type}_days;
EOF
  done
}

dependants_answers() {
  local type
  for type in $(sampled_types); do
    sql -At <<EOF
UPDATE kept.${type}_days SET s = s::bytea::$type;
SELECT g, md5(s::bytea) FROM kept.${type}_pairs ORDER BY g;
SET enable_seqscan = off;
-- A plan that still needs such a scan now looks costly enough to compile, which takes a second.
SET jit = off;
SELECT g, estimate,
       (SELECT count(*) FROM kept.${type}_days WHERE ${ESTIMATE[$type]} = d.estimate),
       (SELECT count(*) FROM kept.${type}_days WHERE s = d.s)
FROM kept.${type}_days d ORDER BY g;
EOF
  done
}
