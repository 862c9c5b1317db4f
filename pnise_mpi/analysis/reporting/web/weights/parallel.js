// Parallel coordinates: an axis for each objective, best at the left, and a path for each solution.

const AXIS_MARGIN = { side: 8, top: 24, bottom: 20 };
const PATH_REACH_PIXELS = 20;

function setUpParallel() {
  let spans; // Each objective's best and worst, as indices.
  byId("parallel").style.setProperty("--axes", OBJECTIVES.length);
  const drawn = () => [...state.frontier.keys.keys()].filter((i) => state.frontier.hasValues(i));

  watch([], () => {
    const { frontier } = state;
    const extreme = (k, sign) =>
      drawn().reduce((a, b) => (sign * frontier.cost(k, b) < sign * frontier.cost(k, a) ? b : a));
    spans = OBJECTIVES.map((k) => [extreme(k, 1), extreme(k, -1)]);
  });

  function placeOf({ width, height }, k, value) {
    const { side, top, bottom } = AXIS_MARGIN;
    const [best, worst] = spans[k].map((index) => state.frontier.values[k][index]);
    const across = clamp((value - best) / (worst - best || 1), 0, 1) * (width - 2 * side);
    return [side + across, top + (k * (height - top - bottom)) / (OBJECTIVES.length - 1 || 1)];
  }
  const pathOf = (size, index) =>
    OBJECTIVES.map((k) => placeOf(size, k, state.frontier.values[k][index]));

  function drawBase(pen, size) {
    const { frontier, limits } = state;
    const byFit = [false, true].flatMap((fit) =>
      [...frontier.solutions.keys()].filter((index) => fits(frontier, limits, index) === fit),
    );
    Object.assign(pen, {
      lineWidth: 1,
      globalAlpha: clamp(8 / Math.sqrt(frontier.count), 0.15, 0.9),
    });
    for (const index of byFit) {
      pen.beginPath();
      for (const point of pathOf(size, index)) pen.lineTo(...point);
      Object.assign(pen, { strokeStyle: colourWithinLimits(index) }).stroke();
    }
  }

  function axis(size, k) {
    const { side } = AXIS_MARGIN;
    const y = placeOf(size, k, 0)[1];
    const ends = spans[k].map((index) => state.frontier.texts[k][index]);
    const room =
      (size.width - 2 * side) / CHARACTER_PIXELS - 2 * Math.max(...ends.map((end) => end.length));
    return [
      shape("path", { class: "axis", d: `M${side} ${y}H${size.width - side}` }),
      shape("text", { class: "haloed start", x: side, y: y - 8 }, ends[0]),
      shape("text", { class: "haloed end", x: size.width - side, y: y - 8 }, ends[1]),
      shape(
        "text",
        { class: "haloed title", x: size.width / 2, y: y - 8 },
        shortened(data.objectives[k], Math.max(room, 6)),
      ),
    ];
  }

  function marks(size) {
    const { frontier, limits } = state;
    const lines = frontier.lineIndices.map((index) => ["own", index]);
    const traced = [...lines, ...compared().reverse()].filter(([, index]) =>
      frontier.hasValues(index),
    );
    return [
      ...traced.flatMap(([kind, index]) => [
        shape("path", { class: `trace ${kind}`, d: `M${pathOf(size, index).join("L")}` }),
        ...pathOf(size, index).map(([cx, cy]) =>
          shape("circle", { class: `spot ${kind}`, cx, cy, r: 4 }),
        ),
      ]),
      ...OBJECTIVES.flatMap((k) => axis(size, k)),
      ...traced.map(([kind, index]) => {
        const [x, y] = pathOf(size, index).at(-1);
        const place = { x: clamp(x, 20, size.width - 20), y: y + 17 };
        return shape("text", { class: `label ${kind}`, ...place }, frontier.keys[index]);
      }),
      ...limits.map(({ objective, limit }) =>
        shape("path", { class: "bound", d: `M${placeOf(size, objective, limit)}m0-7v14` }),
      ),
    ];
  }

  function indexAt(size, x, y) {
    let [best, least] = [null, PATH_REACH_PIXELS];
    for (const index of drawn()) {
      const path = pathOf(size, index);
      const gaps = path.map((end, k) => gapToSegment([x, y], path[k - 1] ?? end, end));
      const gap = Math.min(...gaps) + (state.frontier.line(index) ? 0 : SNAP_PIXELS);
      if (gap < least) [best, least] = [index, gap];
    }
    return best;
  }

  setUpLayeredChart("parallel", { drawBase, marks, indexAt });
}
