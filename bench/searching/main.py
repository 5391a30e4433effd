"""Measures the recipes in the server that bench/search started."""

import argparse
from functools import partial
from pathlib import Path

from bench.run_speed import table_row
from bench.searching.collection import FEW, MANY, MIXED, Collection
from bench.searching.recall import Recall, measure_recall, print_pairs_found, print_recalls
from bench.searching.sets import histories, windows
from bench.searching.speed import RACES
from bench.session import Session
from support import plotting


def real_collections(names_and_paths: list[str]) -> list[Collection]:
    return [
        Collection(f"{name}, {cut.__name__}", f"{cut.__name__}_{number}", partial(cut, Path(path)))
        for number, (name, path) in enumerate(zip(names_and_paths[::2], names_and_paths[1::2]))
        for cut in (histories, windows)
    ]


def draw(recalls: list[Recall], path: Path) -> None:
    figure, (axes,) = plotting.panels()
    for index, each in enumerate(recalls):
        shares = [100 * share for share in each.among_candidates.values()]
        axes.plot(list(each.among_candidates), shares, label=each.name, **plotting.series(index))
    axes.set(xlabel="candidates", ylabel="% of the true top 10 among them")
    plotting.log_scale(axes, "x")
    plotting.legend(figure, columns=2)
    plotting.save(figure, path)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/search")
    parser.add_argument("--only", choices=("recall", "speed"))
    parser.add_argument("--plot", type=Path)
    parser.add_argument("files", nargs="*")
    options = parser.parse_args()
    if options.plot and options.only == "speed":
        parser.error("--plot needs the recall")

    session = Session()
    session.add_extension("msketch")
    session.add_extension("vector")
    if options.only != "speed":
        plotted = [MIXED, *real_collections(options.files)]
        recalls = {each: measure_recall(session, each) for each in (*plotted, FEW, MANY)}
        print_recalls([recall for recall in recalls.values() if recall])
        for collection in (each for each in plotted if not recalls[each]):
            print(f"Too few sets to search: {collection.name}")
        print_pairs_found(session)
        if options.plot:
            draw([recall for each in plotted if (recall := recalls[each])], options.plot)
    if options.only != "recall":
        rows = [table_row(name, race(session)) for name, race in RACES.items()]
        print("\n| Work | Measured | Target | Ours / rival |\n|---|---|---|---|", *rows, sep="\n")


if __name__ == "__main__":
    main()
