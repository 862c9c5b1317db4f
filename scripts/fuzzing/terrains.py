"""Hostile cost layers."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order

Shape = tuple[int, int]


def scores(random: Generator, shape: Shape) -> np.ndarray:
    return random.integers(1, random.choice([3, 10, 101]), shape).astype(float)


def noise(random: Generator, shape: Shape) -> np.ndarray:
    return random.uniform(1, random.choice([1.1, 2, 100]), shape)


def hills(random: Generator, shape: Shape) -> np.ndarray:
    field = gaussian_filter(random.normal(size=shape), random.uniform(1, 8))
    return 1 + 20 * (field - field.min()) / (np.ptp(field) or 1)


def plateaus(random: Generator, shape: Shape) -> np.ndarray:
    return _in_blocks(random, shape, scores)


def flat(random: Generator, shape: Shape) -> np.ndarray:
    return np.full(shape, random.choice([1, 0.1, 3e6]))


def free_regions(random: Generator, shape: Shape) -> np.ndarray:
    return scores(random, shape) * (_in_blocks(random, shape, _uniform) > random.uniform(0.2, 0.7))


def near_ties(random: Generator, shape: Shape) -> np.ndarray:
    nudges = random.integers(0, 3, shape) * (random.random(shape) < random.choice([0.05, 1]))
    return plateaus(random, shape) * (1 + nudges * 10.0 ** random.integers(-9, -4))


def nine_orders(random: Generator, shape: Shape) -> np.ndarray:
    return 10 ** (9 * _in_blocks(random, shape, _uniform) - 3)


GROUNDS = (scores, noise, hills, plateaus, flat, free_regions, near_ties, nine_orders)


def maze(random: Generator, shape: Shape) -> np.ndarray:
    """The walls left by a walk that goes depth first, so that its passages are long."""
    pitch = int(random.choice([2, 2, 3, 3, 4, 7]))
    rows, columns = (size // pitch + 1 for size in shape)
    rooms = np.arange(rows * columns).reshape(rows, columns)
    edged = np.pad(rooms, 1, "edge")
    beside = np.stack([edged[:-2, 1:-1], edged[2:, 1:-1], edged[1:-1, :-2], edged[1:-1, 2:]], -1)
    heads = random.permuted(beside.reshape(-1, 4), axis=1).ravel().astype(np.int32)
    first_out = np.arange(0, len(heads) + 1, 4, dtype=np.int32)
    before = depth_first_order(csr_array((np.ones(len(heads)), heads, first_out)), 0)[1]

    walls = np.ones((rows, pitch, columns, pitch), bool)
    walls[:, :-1, :, :-1] = False
    row, column = np.divmod(np.minimum(rooms.ravel(), before)[1:], columns)
    is_down = (rooms.ravel() // columns != before // columns)[1:]
    walls[row[is_down], -1, column[is_down], :-1] = False
    walls[row[~is_down], :-1, column[~is_down], -1] = False
    return walls.reshape(rows * pitch, -1)[: shape[0], : shape[1]]


def spiral(random: Generator, shape: Shape) -> np.ndarray:
    y, x = np.indices(shape) - random.random((2, 1, 1)) * np.reshape(shape, (2, 1, 1))
    pitch = random.uniform(4, 12)
    return (np.hypot(x, y) + pitch * np.arctan2(y, x) / (2 * np.pi)) % pitch < 1.5


def rubble(random: Generator, shape: Shape) -> np.ndarray:
    return _in_blocks(random, shape, _uniform) < random.uniform(0.05, 0.4)


def open_land(random: Generator, shape: Shape) -> np.ndarray:
    return np.zeros(shape, bool)


WALLS = (maze, maze, maze, spiral, rubble, open_land, open_land)


def draw_layers(random: Generator, shape: Shape, count: int) -> tuple[np.ndarray, str]:
    """(count, rows, columns) costs, and a name for them. NaN is a barrier."""
    plan = WALLS[random.integers(len(WALLS))]
    grounds = [GROUNDS[index] for index in random.integers(len(GROUNDS), size=count)]
    if random.random() < 0.4:
        grounds = grounds[:1] * count
    layers = np.array([ground(random, shape) for ground in grounds])
    names = [ground.__name__ for ground in grounds]
    if count > 1 and random.random() < 0.1:
        layers[-1], names[-1] = layers[:-1].sum(axis=0), "their sum"
    elif count > 1 and random.random() < 0.05:
        layers[-1], names[-1] = 1 + layers[0].max() - layers[0], "its opposite"

    walls = plan(random, shape)
    dearness = random.choice([30, 100, 1e3, 1e6, 1e9, np.nan])
    for layer in layers:
        layer[walls] = (layer.max() or 1) * dearness
        if random.random() < 0.15:  # The next layer has walls of its own.
            walls = plan(random, shape)
    if random.random() < 0.2:  # Dollars beside scores.
        layers *= 10.0 ** random.integers(-4, 7, (count, 1, 1))
    return layers, f"{plan.__name__} ({dearness:g}) over {', '.join(names)}"


def _uniform(random: Generator, shape: Shape) -> np.ndarray:
    return random.random(shape)


def _in_blocks(random: Generator, shape: Shape, draw: Callable[..., np.ndarray]) -> np.ndarray:
    side = int(random.choice([1, 2, 5, 13, 40]))
    values = draw(random, (shape[0] // side + 1, shape[1] // side + 1))
    return values[np.ix_(np.arange(shape[0]) // side, np.arange(shape[1]) // side)]
