"""Comparing dense maxsketches: each with one other, and several at once."""

from bench.race import Against, Entrant, Race, Work
from bench.session import Table
from bench.workloads import LOGNORMAL, MILLION, aggregate, random_key

COUNT = 250
MANY = 12


def sketches(name: str, rows: int, keys: int = MILLION) -> Table:
    return Table(
        name,
        f"SELECT n, maxsketch_agg({random_key(keys)}, {LOGNORMAL}) AS s "
        f"FROM generate_series(1, {COUNT}) n, generate_series(1, {rows}) GROUP BY n",
    )


LARGE = sketches("large_sides", 20_000)
# Two of these have a similarity of about 0.2, and two of the first about 0.01.
ALIKE = sketches("alike_sides", 20_000, 20_000)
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
MERGING = Entrant("merging one", aggregate("maxsketch_merge(s)", LARGE))
OVERLAP = Entrant("an overlap", aggregate("maxsketch_overlap(a, b)", TRIPLES))


def to_first(function: str, table: Table) -> str:
    return f"maxsketch_{function}(s, (SELECT s FROM {table.name} LIMIT 1))"


def distances(table: Table) -> Entrant:
    return Entrant("`<->` between large ones", aggregate(to_first("distance", table), table))


def scan(name: str, table: Table, call: str, rival: Against) -> Race:
    return Race(name, [LARGE, table], aggregate(call, table), [rival], repeat=5)


def three(name: str, at_least: int) -> Race:
    call = f"maxsketch_common(ARRAY[a, b, c], {at_least})"
    return scan(name, TRIPLES, call, Against(OVERLAP, at_most=3))


def twelve(name: str, function: str) -> Race:
    rival = Against(MERGING, at_most=1000, scale=2 / COUNT)
    return scan(name, DOZENS, f"{function}(sides)", rival)


def similarity(name: str, table: Table) -> Race:
    return scan(name, table, to_first("similarity", table), Against(distances(table)))


WORK: list[Work] = [
    scan("`<->` from each to one other", LARGE, to_first("distance", LARGE), Against(MERGING)),
    similarity("`maxsketch_similarity` the same way", LARGE),
    similarity("the same between sketches that share much", ALIKE),
    scan(
        "`<->` from exact sketches of 300 keys",
        EXACT,
        to_first("distance", LARGE),
        Against(distances(LARGE), at_most=1.5),
    ),
    three("`maxsketch_common`, 3 of 3", 3),
    three("`maxsketch_common`, 2 of 3", 2),
    twelve("`maxsketch_common`, 12 of 12", "maxsketch_common"),
    twelve("`maxsketch_common_bounds`, 12 of 12", "maxsketch_common_bounds"),
]
