"""Comparing dense maxsketches: each with one other, and several at once."""

from bench.race import Against, Entrant, Race, Work
from bench.session import Table
from bench.workloads import LOGNORMAL, aggregate, random_key

COUNT = 250
MANY = 12


def sketches(name: str, rows: int) -> Table:
    return Table(
        name,
        f"SELECT n, maxsketch_agg({random_key()}, {LOGNORMAL}, maxsketch_params()) AS s "
        f"FROM generate_series(1, {COUNT}) n, generate_series(1, {rows}) GROUP BY n",
    )


LARGE = sketches("large_sides", 20_000)
EXACT = sketches("exact_sides", 300)
# No sketch comes twice at one call, so each is decoded.
TRIPLES = Table(
    "triples",
    "SELECT x.s AS a, y.s AS b, z.s AS c FROM large_sides x "
    "JOIN large_sides y ON y.n = x.n + 1 JOIN large_sides z ON z.n = x.n + 2 WHERE x.n % 3 = 1",
    (LARGE,),
)
DOZENS = Table(
    "dozens",
    f"SELECT array_agg(s) AS sides FROM large_sides WHERE n <= 2 * {MANY} GROUP BY n % 2",
    (LARGE,),
)
OTHER = f"(SELECT s FROM {LARGE.name} LIMIT 1)"
MERGING = Entrant("merging one", aggregate("maxsketch_merge(s)", LARGE))
DISTANCE = Entrant("`<->` between large ones", aggregate(f"s <-> {OTHER}", LARGE))
OVERLAP = Entrant("an overlap", aggregate("maxsketch_overlap(a, b)", TRIPLES))


def scan(name: str, table: Table, call: str, rival: Against) -> Race:
    return Race(name, [LARGE, table], aggregate(call, table), [rival], repeat=5)


def three(name: str, at_least: int) -> Race:
    call = f"maxsketch_common(ARRAY[a, b, c], {at_least})"
    return scan(name, TRIPLES, call, Against(OVERLAP, at_most=3))


def twelve(name: str, function: str) -> Race:
    rival = Against(MERGING, at_most=1000, scale=2 / COUNT)
    return scan(name, DOZENS, f"{function}(sides)", rival)


WORK: list[Work] = [
    scan("`<->` from each sketch to one other", LARGE, f"s <-> {OTHER}", Against(MERGING, 2.5)),
    scan(
        "`maxsketch_similarity` the same way",
        LARGE,
        f"maxsketch_similarity(s, {OTHER})",
        Against(DISTANCE, at_most=1.3),
    ),
    scan("`<->` from exact sketches of 300 keys", EXACT, f"s <-> {OTHER}", Against(DISTANCE, 1.5)),
    three("`maxsketch_common`, 3 of 3", 3),
    three("`maxsketch_common`, 2 of 3", 2),
    twelve("`maxsketch_common`, 12 of 12", "maxsketch_common"),
    twelve("`maxsketch_common_bounds`, 12 of 12", "maxsketch_common_bounds"),
]
