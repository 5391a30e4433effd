"""Draws the plots of docs/accuracy.md into the folder that its argument names."""

import sys
from pathlib import Path
from typing import Any, Callable

from support import plotting
from bench.evaluation.results import Result, lines_of, read_results

# Each method's label, and its index among the project's styles.
METHODS = {
    "dense": ("maxsketch, dense", 0),
    "compact": ("format 1, compact", 5),
    "format1": ("format 1", 6),
    "levels": ("HyperLogLog levels", 4),
    "priority": ("priority sample", 2),
    "plain": ("plain max-stable", 1),
    "tuple": ("tuple sketch", 3),
}


def draw(axes: Any, lines: dict[str, list[Result]], x_of: Callable[[Result], float]) -> None:
    """RMS errors on logarithmic axes. The baselines are dashed."""
    for method, (label, index) in METHODS.items():
        style = plotting.series(index)
        if method == "dense":
            style.update(linewidth=2.6, markersize=5, zorder=3)
        elif method not in ("compact", "format1"):
            style.update(linestyle="--", linewidth=1.1)
        line = lines[method]
        axes.plot(list(map(x_of, line)), [100 * r.rms() for r in line], label=label, **style)
    plotting.log_scale(axes, "y", "%")


def label_ends(axes: Any) -> None:
    """Names each line to the right of the axes, moving a name up if the one below is too near."""
    least_ratio = 1.25
    height = 0.0
    for line in sorted(axes.lines, key=lambda line: float(line.get_ydata()[-1])):
        height = max(line.get_ydata()[-1], height * least_ratio)
        weight = "bold" if line.get_label() == METHODS["dense"][0] else "normal"
        place = {"transform": axes.get_yaxis_transform(), "va": "center"}
        axes.text(1, height, line.get_label(), color=line.get_color(), weight=weight, **place)


def plot_size(results: list[Result]) -> Any:
    figure, (axes,) = plotting.panels()
    figure.set_size_inches(6.8, 4)
    lines = lines_of(results, "size")
    draw(axes, lines, lambda result: result.size / 1000)
    plotting.log_scale(axes, "x", " KB")
    label_ends(axes)
    axes.set(title="Sum of the peaks of 101,000 addresses: lower is better")
    axes.set(xlabel="size of a sketch", ylabel="RMS error")
    (usual,) = (result for result in lines["dense"] if result.place == "0")
    axes.annotate(
        "maxsketch_params()",
        (usual.size / 1000, 100 * usual.rms()),
        xytext=(-14, -22),
        textcoords="offset points",
        ha="right",
        color=plotting.COLORS[0],
        arrowprops={"arrowstyle": "->", "color": plotting.COLORS[0], "shrinkB": 4},
    )
    return figure


def plot_change(results: list[Result]) -> Any:
    figure, (left, right) = plotting.panels(2, sharey=True)
    for axes, measure in (left, "keys replaced"), (right, "values moved"):
        draw(axes, lines_of(results, measure), lambda result: float(result.place))
        plotting.log_scale(axes, "x", "%")
    left.set(title="Some keys are replaced", xlabel="share of the keys")
    left.set(ylabel="RMS error of the distance")
    right.set(title="Every value moves up or down", xlabel="size of the move")
    plotting.legend(figure)
    return figure


def main() -> None:
    results = read_results()
    folder = Path(sys.argv[1])
    plotting.save(plot_size(results), folder / "accuracy-size.svg")
    plotting.save(plot_change(results), folder / "accuracy-change.svg")


if __name__ == "__main__":
    main()
