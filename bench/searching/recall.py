"""What the recipes find, against the exact weighted Jaccard index."""

import json
from dataclasses import dataclass

import numpy as np

from bench.searching.collection import PAIRED, Collection, has_pgvector
from bench.searching.sets import Floats, Truth
from bench.session import Session

CANDIDATES = (10, 20, 50, 100, 200, 500)
# Sums of the same values in another order may differ by this much, and still tie.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Recall:
    """Means over the queries. A set as similar as the true tenth counts as one of the ten."""

    name: str
    sets: int
    inexact: float
    tenth_similarity: float
    among_candidates: dict[int, float]
    by_scan: float
    by_index: float | None
    shortfall: float  # of the similarity of the ten that the scan returns


def _ids_for_each_query(session: Session, search: str) -> list[list[int]]:
    lines = session.query(f"SELECT to_jsonb(ARRAY({search})) FROM queries q ORDER BY id")
    return [json.loads(line) for line in lines.splitlines()]


def _share_found(truths: list[Floats], found: list[list[int]]) -> float:
    hits = [
        min(10, np.count_nonzero(truth[ids] >= np.partition(truth, -10)[-10] - ROUNDING))
        for truth, ids in zip(truths, found)
    ]
    return float(np.mean(hits)) / 10


def measure_recall(session: Session, collection: Collection) -> Recall | None:
    """Returns None if there are too few sets to choose candidates from."""
    sets, queries = collection.draw()
    if len(sets) < 2 * CANDIDATES[-1]:
        return None
    collection.open(session)
    truth = Truth(sets)
    truths = [truth.similarities(query) for query in queries]
    best = np.array([np.sort(each)[-10:] for each in truths])

    distance = "bit_count(signature # (SELECT maxsketch_signature(q.s)))"
    # Relatives have neighbouring ids, which must not help to break ties.
    search = f"SELECT id FROM sets ORDER BY {distance}, hashint4(id) LIMIT {CANDIDATES[-1]}"
    ranked = _ids_for_each_query(session, search)
    scanned = _ids_for_each_query(session, "SELECT id FROM nearest(q.s)")
    by_index = None
    if has_pgvector(session):
        # The planner would scan a small table.
        session.query("SET enable_seqscan = off")
        indexed = _ids_for_each_query(session, "SELECT id FROM nearest_by_index(q.s)")
        session.query("RESET enable_seqscan")
        by_index = _share_found(truths, indexed)
    return Recall(
        collection.name,
        len(sets),
        float(session.query("SELECT avg((NOT exact)::int) FROM sets, maxsketch_info(s)")),
        float(best[:, 0].mean()),
        {count: _share_found(truths, [ids[:count] for ids in ranked]) for count in CANDIDATES},
        _share_found(truths, scanned),
        by_index,
        float(best.mean() - np.mean([each[ids].mean() for each, ids in zip(truths, scanned)])),
    )


def print_recalls(recalls: list[Recall]) -> None:
    print("\n| Sets | Count | Inexact | Tenth's similarity | Among 100 (target: 90%) ", end="")
    print("| Recipe 1 | Its shortfall | Recipe 2 |\n|---|--:|--:|--:|--:|--:|--:|--:|")
    for each in recalls:
        among = each.among_candidates[100]
        by_index = "needs pgvector" if each.by_index is None else f"{each.by_index:.1%}"
        print(
            f"| {each.name} | {each.sets:,} | {each.inexact:.0%} | {each.tenth_similarity:.3f} "
            f"| {among:.1%}{' **missed**' if among < 0.9 else ''} | {each.by_scan:.1%} "
            f"| {each.shortfall:.4f} | {by_index} |"
        )


def print_pairs_found(session: Session) -> None:
    PAIRED.open(session)
    sets, _ = PAIRED.draw()
    truth = Truth(sets)
    similarities = np.triu([truth.similarities(each) for each in sets], 1)
    pairs = json.loads(session.query("SELECT jsonb_agg(ARRAY[a, b]) FROM similar_pairs"))
    listed = similarities[tuple(np.transpose(pairs))]
    true = np.count_nonzero(similarities >= 0.8)
    found = np.count_nonzero(listed >= 0.8)
    print(
        f"\nRecipe 3, over {len(sets):,} inexact sketches, finds {found / true:.1%} of the "
        f"{true:,} pairs at 0.8 or more (target: 95%). It also lists {len(listed) - found:,} "
        f"others, the least at {listed.min():.3f}."
    )
