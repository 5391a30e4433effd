"""Queries that meet the same stored sketches many times: windows, pairs, look-ups and sorts."""

from bench.race import Against, Entrant, Race, Work
from bench.session import Table
from bench.workloads import aggregate

# The server's default, which bench/speed otherwise raises.
LITTLE_MEMORY = {"work_mem": "'4MB'"}
MORE_MEMORY = {"work_mem": "'64MB'"}
SLOT_COUNT = 2000
PAIRED = 300
WHOLE_KEYS = 100_000


def slots(name: str, params: str) -> Table:
    return Table(
        name,
        f"SELECT i / 1000 AS slot, maxsketch_agg(hashint4(i) % 100000, 1 + i % 997, {params}) AS s "
        f"FROM generate_series(0, {1000 * SLOT_COUNT - 1}) i GROUP BY 1 ORDER BY 1",
    )


def window(table: Table, frame: str) -> str:
    return aggregate(f"maxsketch_merge(s) OVER (ORDER BY slot ROWS {frame})", table)


def windows(kind: str, table: Table) -> list[Work]:
    def race(name: str, frame: str, settings: dict[str, str]) -> Race:
        growing = Entrant("a growing frame", window(table, "UNBOUNDED PRECEDING"), settings)
        rival = Against(growing, at_most=3)
        return Race(f"{kind}: {name}", [table], window(table, frame), [rival], settings=settings)

    return [
        race("a moving frame of 24", "23 PRECEDING", LITTLE_MEMORY),
        race("a moving frame of 288", "287 PRECEDING", LITTLE_MEMORY),
        race("a frame to the end", "BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING", MORE_MEMORY),
    ]


def pairs(kind: str, table: Table) -> Race:
    few = f"(SELECT s FROM {table.name} WHERE slot < {PAIRED})"
    merging = Entrant("merging one", aggregate("maxsketch_merge(s)", table))
    return Race(
        f"{kind}: a pair, in `<->` over all pairs of {PAIRED}",
        [table],
        f"SELECT sum(a.s <-> b.s) FROM {few} a, {few} b",
        [Against(merging, at_most=3, scale=PAIRED**2 / SLOT_COUNT)],
        settings=LITTLE_MEMORY,
    )


def sort(name: str, table: Table, at_most: float | None = None) -> Race:
    def by(key: str) -> str:
        return f"SELECT count(s) FROM (SELECT s FROM {table.name} ORDER BY {key}) x"

    return Race(name, [table], by("s"), [Against(Entrant("as `bytea`", by("s::bytea")), at_most)])


def sumsketches(name: str, count: int, keys: int, key: str, value: str) -> Table:
    return Table(
        name,
        f"SELECT day, sumsketch_agg({key}, {value}) AS s FROM generate_series(1, {count}) day, "
        f"generate_series(1, {keys}) i GROUP BY day ORDER BY hashint4(day)",
    )


SLOTS = {
    "default": slots("slots", "maxsketch_empty()"),
    "dense": slots("dense_slots", "maxsketch_params()"),
}
WHOLE = Table(
    "whole",
    "SELECT maxsketch_agg('k' || i, i, maxsketch_empty(top => 1000000)) AS s "
    f"FROM generate_series(1, {WHOLE_KEYS}) i",
)
EVERY_KEY = f"generate_series(1, {WHOLE_KEYS}) i"
DAILY_KEY = "day || ' ' || i"
SKEWED = "day + 100000 / i"
DAYS = sumsketches("days", 90, 1000, "'k' || i", SKEWED)
WANTED = Table("wanted", "SELECT 'k' || i AS key FROM generate_series(1, 200) i")
# The subquery makes the days the inner loop, so that each comes back only after all the others.
POINTS = f"SELECT sum((SELECT sum(sumsketch_point(s, key)) FROM {DAYS.name})) FROM {WANTED.name}"

WORK: list[Work] = [
    *(race for kind, table in SLOTS.items() for race in windows(kind, table)),
    *(pairs(kind, table) for kind, table in SLOTS.items()),
    Race(
        "`maxsketch_point` for every key of an exact sketch of 100,000",
        [WHOLE],
        f"SELECT sum(maxsketch_point(s, 'k' || i)) FROM {WHOLE.name}, {EVERY_KEY}",
        [
            Against(
                Entrant(
                    "the join with `maxsketch_items`",
                    f"SELECT sum(value) FROM {WHOLE.name}, maxsketch_items(s) "
                    f"JOIN {EVERY_KEY} ON key = 'k' || i",
                ),
                at_most=3,
            )
        ],
        settings=LITTLE_MEMORY,
    ),
    Race(
        "`sumsketch_point`, 90 sketches by 200 keys",
        [DAYS, WANTED],
        POINTS,
        [Against(Entrant("its time at 64 MB", POINTS, MORE_MEMORY), at_most=5)],
        settings=LITTLE_MEMORY,
    ),
    sort("sorting 1,000 sumsketches", sumsketches("to_sort", 1000, 400, "'k' || i", SKEWED), 3),
    sort("sorting those with equal totals", sumsketches("ties", 1000, 400, DAILY_KEY, "1"), 3),
    sort("sorting those that are lists", sumsketches("lists", 1000, 200, "'key ' || i", SKEWED)),
    sort("sorting lists with equal totals", sumsketches("list_ties", 1000, 200, DAILY_KEY, "1")),
]
