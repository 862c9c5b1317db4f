"""The settings of the box search. Any values give the same front; these give it soonest."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """Work is counted in arcs, at about ten million a second."""

    # Each first band costs a search of the whole network, so boxes share one until its weight
    # leaves them this much slack, as a share of the optimum. More slack makes wider bands.
    group_slack: float = 0.004
    most_groups: int = 12
    # On a small sparse network, a few boxes share one band anyway: even a wide one is cheap.
    slight_arcs: int = 250_000
    slight_degree: int = 4
    one_group_boxes: int = 8
    # A graph like that has its front listed, unless that takes more labels than this for each arc.
    listed_labels_an_arc: float = 1.0
    # A first band of more arcs is scouted, on this share of it. A smaller scout is over sooner,
    # but may miss the best routes of a dent, which leaves the next band several times as wide.
    scouted_from: int = 800_000
    scout_share: float = 0.25
    usual_degree: int = 16  # Too low a guess has a band copied twice; too high reserves memory.

    # A part's effort rises with each round, and multiplies its core and patience by `growth` each
    # time. So every part ends; a quicker rise wastes more on searches that narrowing would spare.
    growth: float = 1.2
    effort_alone: int = 4  # The rise for a single box, which cannot be divided.

    # Filling with more arcs, or more labels a node, lowers the boxes further and takes longer.
    core_arcs: int = 3000
    core_labels: int = 1024
    core_work: float = 3e7  # The most for arcs times labels.
    finest: int = 8  # Points this many times closer than the tolerance shorten the proof.

    # The exact search is tried on bands of up to `density` arcs a node, and given up after so many
    # labels. Higher values save rounds where it succeeds, and waste more where it does not.
    density: float = 5.0
    labels_an_arc: float = 60.0
    least_patience: float = 3e5
    # The share of the tolerance that thinning may use. More of it shortens the lists, but raises
    # the boxes and leaves less for thinning the output. It must be under 1.
    label_loss: float = 0.25

    # Dividing aims the weights better and feeds more ranks, but the parts' bands overlap.
    boxes_a_half: int = 40
    quartered_from: float = 2e5  # Arcs; a smaller band is only halved.
    most_overlap: float = 2.0  # So is one whose usual arc would be in more quarters than this.
    # A round has stalled if its band keeps this share of its arcs. It is then cut at a fork, which
    # doubles the work if it does not help. So it is not cut too often, nor while filling still
    # multiplies its boxes, nor if their slopes are too unlike for one fork to serve them all.
    stalled: float = 0.6
    most_forks: int = 5
    still_filling: float = 4.0
    unlike_slopes: float = 6.0

    # Handing parts back costs messages, but lets them be shared and saved. A task keeps a single
    # part, several small ones, or any while other pairs keep the ranks busy, for so much work.
    saved_after: float = 2e7
    small_band: int = 150_000
    shared_after: float = 3e5
    shared_among_pairs: float = 5e6
