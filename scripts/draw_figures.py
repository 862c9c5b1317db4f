"""Draws the manual's two pictures from the built-in example."""

from pathlib import Path

import numpy as np
from matplotlib.colors import ListedColormap
from PIL import Image

from pnise_mpi.analysis.showing.drawing import drawing
from pnise_mpi.nise.geometry import Weight
from pnise_mpi.nise.plan import Plan
from pnise_mpi.nise.scheduler import Scheduler
from pnise_mpi.nise.state import NiseState
from pnise_mpi.nise.tasks import Split
from pnise_mpi.problems.base import Problem, Setup
from pnise_mpi.problems.example import SIZE, example_problem

DOCS = Path(__file__).parent.parent / "docs"
DEPTHS = (2, 3, 5, 8)
MIDDLE = Weight(0.5, 0.5).ratio


def corridors_around_the_middle(problem: Problem) -> list[np.ndarray]:
    """The nodes of each nested corridor, from depth 2 on."""
    solver = problem.build(Setup())
    scheduler, found = Scheduler([NiseState(0, Plan(start="simple"), lambda _: False)]), []
    while task := scheduler.next_task():
        if isinstance(task, Split) and len((interval := task.interval).hints[0].nodes):
            ends = interval.left.weight.ratio, interval.right.weight.ratio
            found += [interval.hints[0].nodes] if ends[0] <= MIDDLE < ends[1] else []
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


if __name__ == "__main__":
    path = DOCS / "corridors.png"
    draw_corridors(example_problem(), path)
    picture = Image.open(path).convert("RGB")
    picture.thumbnail((1700, 1700))  # Small enough to keep in the repository.
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)
