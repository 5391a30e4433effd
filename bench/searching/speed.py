"""How fast the recipes and the signature are, each against a rival in the same run."""

from bench.race import Against, Entrant, Figure, least_times
from bench.searching.collection import FEW, INEXACT, MANY, PAIRED, has_pgvector
from bench.session import Session

ROUNDS = 3


def _query(number: int, schema: str) -> str:
    return f"(SELECT s FROM {schema}.queries WHERE id = {number})"


def _mean_times(session: Session, races: list[list[Entrant]]) -> dict[str, float]:
    times = [least_times(session, entrants, ROUNDS) for entrants in races]
    return {label: sum(each[label] for each in times) / len(times) for label in times[0]}


def _scan(session: Session) -> Figure:
    INEXACT.open(session)
    races = []
    for number in range(0, 200, 40):
        query = _query(number, INEXACT.schema)
        full = f"SELECT id FROM sets ORDER BY maxsketch_similarity(s, {query}) DESC LIMIT 10"
        rival = Entrant("a full scan", full)
        races.append([Entrant("ours", f"SELECT id FROM nearest({query})"), rival])
    times = _mean_times(session, races)
    return Against(rival, faster=50).figure(times["ours"], times[rival.label])


def _index(session: Session) -> Figure:
    if not has_pgvector(session):
        return Figure("not run: the server lacks pgvector")
    for collection in (FEW, MANY):
        collection.open(session)
    races = [
        [
            Entrant(
                f"the time among {each.most_sets:,}",
                f"SELECT id FROM nearest_by_index({_query(number, each.schema)})",
                {"search_path": f"{each.schema}, public"},
            )
            for each in (FEW, MANY)
        ]
        for number in range(200)
    ]
    times = _mean_times(session, races)
    few, many = races[0]
    return Against(few, at_most=2).figure(times[many.label], times[few.label])


def _pairs(session: Session) -> Figure:
    PAIRED.open(session)
    sampled = PAIRED.most_sets // 10
    pairs = sampled * (sampled - 1) // 2
    rival = Entrant(
        f"all pairs, extrapolated from {pairs:,}",
        "WITH sample AS MATERIALIZED (SELECT id, s FROM sets WHERE id % 10 = 0) "
        "SELECT count(*) FROM sample a JOIN sample b ON a.id < b.id "
        "WHERE maxsketch_similarity(a.s, b.s) >= 0.8",
    )
    ours = Entrant("ours", "SELECT count(*) FROM similar_pairs")
    times = least_times(session, [ours, rival], ROUNDS)
    scale = PAIRED.most_sets * (PAIRED.most_sets - 1) / 2 / pairs
    return Against(rival, faster=100).figure(times["ours"], times[rival.label] * scale)


def _signature(session: Session) -> Figure:
    INEXACT.open(session)
    ours = Entrant("ours", "SELECT count(maxsketch_signature(s)) FROM sets")
    rival = Entrant("merging it", "SELECT maxsketch_merge(s) IS NULL FROM sets")
    times = least_times(session, [ours, rival], ROUNDS)
    return Against(rival, at_most=5).figure(times["ours"], times[rival.label])


RACES = {
    "Recipe 1, 10,000 inexact sketches": _scan,
    "Recipe 2, 200,000 sketches": _index,
    "Recipe 3, 3,000 inexact sketches": _pairs,
    "A dense inexact sketch's signature": _signature,
}
