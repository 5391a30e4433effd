"""Format 1 against sum(), postgresql-hll and the exact query."""

import os
import re
import shutil
import subprocess

from bench.race import Against, Entrant, Figure, Probe, Race, Work, least_times
from bench.session import Session, Table
from bench.workloads import (
    LOGNORMAL,
    MILLION,
    ROWS,
    aggregate,
    memory,
    plain_sum,
    random_key,
    rows,
)

SKETCH = "maxsketch_agg(key, value, maxsketch_empty())"
DEFAULT = aggregate(SKETCH, ROWS)


def with_params(params: str) -> str:
    return f"maxsketch_agg(key, value, maxsketch_empty({params}))"


def hll(table: Table, group: str = "", hashing: str = "hll_hash_bigint(key)") -> Entrant:
    return Entrant("hll", aggregate(f"hll_add_agg({hashing})", table, group), extension="hll")


def exact(table: Table, group: str = "") -> Entrant:
    columns = f"{group}, " if group else ""
    peaks = f"(SELECT {columns}max(value) AS peak FROM {table.name} GROUP BY {columns}key) peaks"
    return Entrant("exact", aggregate("sum(peak)", Table(peaks, ""), group))


def grouped_rows(size: int, interleaved: bool) -> Table:
    """A group's rows lie together, as a period's do, or else groups take turns row by row."""
    count = 2 * MILLION
    return Table(
        f"{'interleaved' if interleaved else 'runs'}_of_{size}",
        f"SELECT {f'i % {count // size}' if interleaved else f'i / {size}'} AS g, "
        f"{random_key()} AS key, {LOGNORMAL} AS value FROM generate_series(0, {count - 1}) i",
    )


def groups_of(
    size: int, interleaved: bool = False, of_hll: float | None = None, faster: float | None = None
) -> Race:
    table = grouped_rows(size, interleaved)
    rivals = [
        Against(hll(table, "g"), at_most=of_hll),
        Against(exact(table, "g"), faster=faster),
        Against(plain_sum(table, "g")),
    ]
    name = f"2M rows in groups of {size:,}" + (", interleaved" if interleaved else "")
    ours = aggregate(SKETCH, table, "g")
    return Race(name, [table], ours, rivals)


def with_keys(name: str, key: str) -> Table:
    return Table(f"{name}_rows", f"SELECT {key} AS key, value FROM {ROWS.name}", (ROWS,))


TEXT_ROWS = with_keys("text", "'customer-' || to_hex(key & 1099511627775)")
UUID_ROWS = with_keys("uuid", "md5(key::text)::uuid")


def key_type(name: str, table: Table, hashing: str) -> Race:
    rivals = [Against(hll(table, hashing=hashing), at_most=1)]
    return Race(f"`{name}` keys", [table], aggregate(SKETCH, table), rivals)


def setting(params: str, rival: Entrant, at_most: float | None = None) -> Race:
    ours = aggregate(with_params(params), ROWS)
    return Race(f"`{params}`", [ROWS], ours, [Against(rival, at_most=at_most)], repeat=2)


def hard_input(name: str, table: Table, call: str = SKETCH) -> Race:
    rivals = [Against(Entrant("random order", DEFAULT), at_most=1.4)]
    return Race(name, [ROWS, table], aggregate(call, table), rivals)


def larger(name: str, table: Table, scale: int) -> Race:
    rivals = [Against(Entrant("the cost per row of 5M rows, 1M keys", DEFAULT), scale=scale)]
    return Race(name, [ROWS, table], aggregate(SKETCH, table), [*rivals, Against(plain_sum(table))])


def by_period(name: str, call: str, periods: int, group: str = "period") -> Table:
    numbered = f"(SELECT row_number() OVER () % {periods} AS period, * FROM {ROWS.name}) numbered"
    return Table(name, f"SELECT {group}, {call} FROM {numbered} GROUP BY {group}", (ROWS,))


SKETCHES = by_period("sketches", f"{SKETCH} AS s", 250)
HLLS = by_period("hlls", "hll_add_agg(hll_hash_bigint(key)) AS h", 250)
PEAKS = by_period("period_peaks", "max(value) AS value", 250, "period, key")
MANY_SKETCHES = by_period("many_sketches", f"{SKETCH} AS s", 2500)
FEW_SKETCHES = Table("few_sketches", "TABLE many_sketches LIMIT 250", (MANY_SKETCHES,))
MERGE = aggregate("maxsketch_merge(s)", SKETCHES)


def merge(session: Session, rounds: int) -> list[Figure]:
    if session.add_extension("hll"):
        session.load(HLLS)
    union = Entrant("`hll_union_agg`", aggregate("hll_union_agg(h)", HLLS), extension="hll")
    rivals = [Against(union, at_most=1.5), Against(exact(PEAKS), faster=1000)]
    return Race("", [], MERGE, rivals, repeat=10).run(session, rounds)


def on_stored(name: str, call: str, at_most: float) -> Race:
    query = f"SELECT count({call}) FROM {SKETCHES.name}"
    rivals = [Against(Entrant("merging one", MERGE), at_most=at_most)]
    return Race(f"`{name}` of a stored sketch", [SKETCHES], query, rivals, repeat=10)


def one_worker(session: Session, rounds: int) -> list[Figure]:
    worker = {"max_parallel_workers_per_gather": "1"}
    queries = {"ours": DEFAULT, "sum": plain_sum(ROWS).query}
    entrants = [Entrant(label, query) for label, query in queries.items()]
    entrants += [Entrant(f"{label} + 1", query, worker) for label, query in queries.items()]
    least = least_times(session, entrants, 2 * rounds)
    ours, theirs = (least[label] / least[f"{label} + 1"] for label in queries)
    measured = f"{ours / theirs:.2f} of the speed-up of `sum`"
    return [Figure(measured, "≥ 0.9", ours / theirs >= 0.9, f"{ours:.2f}× / {theirs:.2f}×")]


def duckdb(session: Session, rounds: int, query: str = DEFAULT) -> list[Figure]:
    if not shutil.which("duckdb"):
        return [Figure("not run: `duckdb` is not on the PATH")]
    folder = os.environ["WORK"]
    psql = os.path.join(os.environ["PG_BIN"], "psql")
    copy = f"COPY {ROWS.name} TO STDOUT (FORMAT csv, HEADER)"
    subprocess.run([psql, "-Xqc", copy, "-o", "rows.csv"], cwd=folder, check=True)
    script = f"CREATE TABLE {ROWS.name} AS FROM 'rows.csv';\nSET threads = 1;\n.timer on\n"
    script += f"{exact(ROWS).query.replace('count(', 'sum(')};\n" * rounds
    output = subprocess.run(
        ["duckdb"], input=script, cwd=folder, check=True, capture_output=True, text=True
    ).stdout
    theirs = 1000 * min(float(seconds) for seconds in re.findall(r"real ([\d.]+)", output))
    ours = least_times(session, [Entrant("ours", query)], rounds)["ours"]
    return [Against(Entrant("DuckDB's exact query, one thread", "")).figure(ours, theirs)]


ALPHA_ONE = Entrant("`alpha => 1`", DEFAULT)
THRESHOLD = f"(SELECT (maxsketch_info({SKETCH})).threshold FROM {ROWS.name})"
# The hot key takes the place of half the rows, but of none that decide the threshold.
HOT_KEY = Table(
    "hot_key",
    "SELECT CASE WHEN hot THEN 0 ELSE key END AS key, "
    f"CASE WHEN hot THEN 0.999 * {THRESHOLD} ELSE value END AS value "
    f"FROM (SELECT *, random() < 0.5 AND value < 10 AS hot FROM {ROWS.name}) marked",
    (ROWS,),
)
ZIPF = rows("zipf", key=f"hashint8extended(floor(power({MILLION}, random()))::bigint, 0)")

WORK: list[Work] = [
    Race(
        "one group, 5M rows",
        [ROWS],
        DEFAULT,
        [
            Against(plain_sum(ROWS), at_most=1.1),
            Against(hll(ROWS), at_most=1),
            Against(exact(ROWS)),
        ],
        repeat=2,
    ),
    groups_of(20, of_hll=1, faster=4),
    groups_of(257),
    groups_of(500, of_hll=1),
    groups_of(10_000),
    groups_of(20, interleaved=True, of_hll=1),
    groups_of(500, interleaved=True, of_hll=1),
    groups_of(10_000, interleaved=True),
    Probe("merge 250 sketches of 20,000 rows", [SKETCHES, PEAKS], merge),
    Race(
        "merge 2,500 sketches",
        [MANY_SKETCHES, FEW_SKETCHES],
        aggregate("maxsketch_merge(s)", MANY_SKETCHES),
        [
            Against(
                Entrant(
                    "the cost per sketch of 250", aggregate("maxsketch_merge(s)", FEW_SKETCHES)
                ),
                scale=10,
            )
        ],
        repeat=10,
    ),
    on_stored("maxsketch_sum", "maxsketch_sum(s)", 3),
    on_stored("<->", f"s <-> (SELECT s FROM {SKETCHES.name} LIMIT 1)", 10),
    on_stored("maxsketch_point", "maxsketch_point(s, period)", 2),
    key_type("text", TEXT_ROWS, "hll_hash_text(key)"),
    key_type("uuid", UUID_ROWS, "hll_hash_any(key)"),
    setting("alpha => 2", ALPHA_ONE, 1.05),
    setting("alpha => 1.5", ALPHA_ONE, 1.2),
    setting("k => 4096, resolution => 4", ALPHA_ONE),
    setting("top => 100000", ALPHA_ONE),
    hard_input("ascending values", rows("ascending", value="i::float8")),
    hard_input("all values tied", rows("tied", value="1::float8")),
    hard_input("half the rows one key, just below θ", HOT_KEY),
    hard_input("Zipf keys, `top => 0`", ZIPF, with_params("top => 0")),
    Probe("one worker beside the leader", [ROWS], one_worker),
    larger("10M keys", rows("more_keys", 20 * MILLION, random_key(10 * MILLION)), 4),
    larger("50M rows", rows("more_rows", 50 * MILLION), 10),
    memory(
        "memory, a group of one key", SKETCH, rows("one_each", 200_000, "i::bigint"), "key", 512
    ),
    memory("memory, a group of 10,000 rows", SKETCH, grouped_rows(10_000, True), "g", 96_000),
    Probe("one group, for context", [ROWS], duckdb),
]
