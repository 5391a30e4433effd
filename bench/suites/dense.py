"""Dense maxsketches against sum() and against postgresql-hll at the same error, `log2m` 14."""

from bench.race import Against, Entrant, Figure, Probe, Race, Work
from bench.session import Session, Table
from bench.suites.maxsketch import by_period, exact, grouped_rows
from bench.workloads import LOGNORMAL, MILLION, ROWS, aggregate, memory, plain_sum, random_key, rows

DENSE = "maxsketch_agg(key, value)"
SAMPLED = "maxsketch_agg(key, value, maxsketch_params(sample => 1024))"
HLL = "hll_add_agg(hll_hash_bigint(key), 14)"
MERGE = "maxsketch_merge(s)"

SKETCHES = by_period("dense_sketches", f"{DENSE} AS s", 250)
SAMPLES = by_period("sampled_sketches", f"{SAMPLED} AS s", 250)
HLLS = by_period("large_hlls", f"{HLL} AS h", 250)


def parts(name: str, call: str) -> Table:
    """Part 0 has 1M rows, and the others 1 to 20."""
    return Table(
        name,
        f"SELECT {call} FROM (SELECT part, {random_key()} AS key, {LOGNORMAL} AS value "
        "FROM generate_series(0, 2000) part, "
        f"generate_series(1, CASE part WHEN 0 THEN {MILLION} ELSE 1 + part % 20 END)) r "
        "GROUP BY part ORDER BY part",
    )


def hll(table: Table, group: str = "") -> Entrant:
    return Entrant("hll", aggregate(HLL, table, group), extension="hll")


def one_group(name: str, call: str, rows_per_group: int = 0) -> Race:
    rivals = [Against(plain_sum(ROWS)), Against(hll(ROWS)), Against(exact(ROWS))]
    return Race(name, [ROWS], aggregate(call, ROWS), rivals, 2, rows_per_group)


def groups_of(size: int, at_most: float | None = None) -> Race:
    table = grouped_rows(size, interleaved=False)
    rivals = [
        Against(plain_sum(table, "g")),
        Against(hll(table, "g"), at_most=at_most),
        Against(exact(table, "g")),
    ]
    ours = aggregate(DENSE, table, "g")
    return Race(f"2M rows in groups of {size:,}", [table], ours, rivals, rows_per_group=size)


def merge(name: str, table: Table, hlls: Table) -> Probe:
    def measure(session: Session, rounds: int) -> list[Figure]:
        if session.add_extension("hll"):
            session.load(hlls)
        union = Entrant("`hll_union_agg`", aggregate("hll_union_agg(h)", hlls), extension="hll")
        race = Race("", [], aggregate(MERGE, table), [Against(union)], repeat=10)
        return race.run(session, rounds)

    return Probe(name, [*hlls.sources, table], measure)


WORK: list[Work] = [
    one_group("one group, 5M rows", DENSE, 5 * MILLION),
    one_group("one group, `sample => 1024`", SAMPLED),
    groups_of(20, 1),
    groups_of(600),
    groups_of(2000, 1.2),
    groups_of(10_000, 1.2),
    merge("merge 250 sketches of 20,000 rows", SKETCHES, HLLS),
    merge("merge 250 with `sample => 1024`", SAMPLES, HLLS),
    Race(
        "merge a lone sketch",
        [SKETCHES],
        aggregate(MERGE, SKETCHES, "period"),
        [Against(Entrant("one input of a large merge", aggregate(MERGE, SKETCHES)), at_most=0.3)],
        repeat=10,
    ),
    merge(
        "merge 2,000 exact parts into a large sketch",
        parts("parts", f"{DENSE} AS s"),
        parts("hll_parts", f"{HLL} AS h"),
    ),
    memory("memory, a group of one key", DENSE, rows("one_each", 200_000, "i::bigint"), "key", 512),
    memory(
        "memory, a group of 10,000 rows",
        DENSE,
        grouped_rows(10_000, interleaved=True),
        "g",
        256_000,
    ),
]
