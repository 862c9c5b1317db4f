"""Draws the pictures of the manual's pages on the method."""

from pathlib import Path

import numpy as np
from matplotlib.colors import ListedColormap
from PIL import Image

from pnise_mpi.analysis.showing.drawing import drawing
from pnise_mpi.nise.boxes import boxes_between
from pnise_mpi.nise.geometry import Weight
from pnise_mpi.nise.plan import Plan
from pnise_mpi.nise.scheduler import Scheduler
from pnise_mpi.nise.state import NiseState
from pnise_mpi.nise.tasks import OneByOne, Split
from pnise_mpi.problems.base import Problem, Setup
from pnise_mpi.problems.example import SIZE, example_problem

DOCS = Path(__file__).parent.parent / "docs"
DEPTHS = (2, 3, 5, 8)
MIDDLE = Weight(0.5, 0.5).ratio
ROADS = {"A": (1, 9), "B": (3, 7), "C": (4, 4), "D": (7, 6), "E": (9, 1), "F": (5, 5)}


def corridors_around_the_middle(problem: Problem) -> list[np.ndarray]:
    """The nodes of each nested corridor, from depth 2 on."""
    solver = problem.build(Setup())
    scheduler, found = Scheduler([NiseState(0, Plan(start="simple"), OneByOne())]), []
    while task := scheduler.next_task():
        if isinstance(task, Split) and (hint := task.interval.hints[0]):
            (left, right, _), nodes = task.interval, hint.arrays()[0]
            if len(nodes) and left.weight.ratio <= MIDDLE < right.weight.ratio:
                found.append(nodes)
        scheduler.absorb(task, task.run(solver, float))
    return found


def draw_corridors(problem: Problem, path: Path) -> None:
    corridors = corridors_around_the_middle(problem)
    with drawing(path, True, (10, 2.8)) as figure:
        for axes, depth in zip(figure.subplots(1, len(DEPTHS)), DEPTHS, strict=True):
            inside = np.zeros(SIZE * SIZE)
            inside[corridors[depth - 2]] = 1
            shades = ListedColormap(np.linspace((0.96, 0.96, 0.96), (0, 0.3, 0.55), 64))
            axes.imshow(inside.reshape(SIZE, SIZE), cmap=shades)
            axes.set_title(f"depth {depth}: {inside.mean():.1%} of the cells")
            axes.set_axis_off()


def draw_boxes(path: Path) -> None:
    """The worked example of method-front.md."""
    stages = {"ACE": "The corners leave two boxes", "ABCE": "B cuts its box in two"}
    corners = np.array([ROADS[name] for name in "ACE"])
    with drawing(path, True, (9, 4.6)) as figure:
        panels = figure.subplots(1, 2)
        for axes, (known, title) in zip(panels, stages.items(), strict=True):
            points = np.array([ROADS[name] for name in known])
            boxes = boxes_between(points)
            for left, (z1, z2) in zip(points[:-1, 0], boxes, strict=True):
                edge = np.interp([left, z1], *corners.T)
                shade = axes.fill_between([left, z1], edge, z2, color="#cfe2f3", linewidth=0)
                axes.text(z1 + 0.15, z2 + 0.15, f"({z1}, {z2})", color="#004c8c")
            shade.set_label("where a point may be missing")
            axes.plot(*corners.T, color="0.4", linewidth=1, label="edges")
            axes.plot(*boxes.T, "s", color="#004c8c", markersize=4, label="a box's corner q")
            for name, (z1, z2) in ROADS.items():
                axes.plot(z1, z2, "o", color="k", markerfacecolor="k" if name in known else "w")
                axes.text(z1 - 0.5, z2 - 0.4, name)
            axes.set(title=title, xlabel="z1", ylabel="z2", xlim=(0, 10.5), ylim=(0, 10.5))
        panels[0].plot([3.1, 9.4], [10.5, 0], "--", color="#b45f06", label="5 z1 + 3 z2 = 47")
        panels[0].legend(loc="lower left", fontsize="small")


def shrink(path: Path) -> None:
    """Small enough to keep in the repository."""
    picture = Image.open(path).convert("RGB")
    picture.thumbnail((1700, 1700))
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)


if __name__ == "__main__":
    draw_corridors(example_problem(), DOCS / "corridors.png")
    draw_boxes(DOCS / "method-front.png")
    for name in ("corridors.png", "method-front.png"):
        shrink(DOCS / name)
