// The chart's shapes. Each function takes `plot`, which holds the frontier, the axes x and y, and
// the indices of what is `drawn`: every solution, and each line that has values.

const CHARACTER_PIXELS = 7.5;
const FAR_PIXELS = 1e5; // Browsers draw shapes badly that reach much farther than this.

function pointOf({ frontier, x, y }, index) {
  return [x.place(frontier.values[0][index]), y.place(frontier.values[1][index])];
}

function inView({ frontier, x, y }, index) {
  return x.shows(frontier.values[0][index]) && y.shows(frontier.values[1][index]);
}

// Sets the axes' pixels too, since the room on the left depends on the labels.
function drawAxes({ x, y }, width, height) {
  Object.assign(y, { from: height - 42, to: 8 });
  const yTicks = y.ticks(34);
  const longest = (ticks) => Math.max(3, ...ticks.map(({ label }) => label.length));
  Object.assign(x, { from: 26 + CHARACTER_PIXELS * longest(yTicks), to: width - 10 });
  const title = (objective, room, attributes) =>
    shape(
      "text",
      { class: "title", ...attributes },
      shortened(data.titles[objective], room / CHARACTER_PIXELS),
    );
  const labelWidth = CHARACTER_PIXELS * longest(x.ticks(50));
  return [
    ...x
      .ticks(labelWidth + 16)
      .flatMap(({ value, label }) => [
        shape("path", { class: "grid", d: `M${x.place(value)} ${y.from}V${y.to}` }),
        shape(
          "text",
          { x: Math.min(x.place(value), width - labelWidth / 2), y: y.from + 16 },
          label,
        ),
      ]),
    ...yTicks.flatMap(({ value, label }) => [
      shape("path", { class: "grid", d: `M${x.from} ${y.place(value)}H${x.to}` }),
      shape("text", { class: "beside", x: x.from - 6, y: y.place(value) + 4 }, label),
    ]),
    shape("path", { class: "frame", d: `M${x.from} ${y.to}V${y.from}H${x.to}` }),
    title(0, x.to - x.from, { x: (x.from + x.to) / 2, y: height - 6 }),
    title(1, height, { x: -height / 2 + 10, y: 12, transform: "rotate(-90)" }),
  ];
}

// Those of the solutions that lie at least a pixel apart, in view or next to it. The values only
// rise or fall along a frontier, so a chart never has more of them than its width and height.
function distinguishable(plot, indices) {
  const { x, y } = plot;
  const kept = [];
  let [lastX, lastY, lastInside] = [NaN, NaN, false];
  indices.forEach((index, position) => {
    const [trueX, trueY] = pointOf(plot, index);
    const inside = inView(plot, index);
    const across = clamp(trueX, x.from, x.to);
    const down = clamp(trueY, y.to, y.from);
    if (inside === lastInside && Math.abs(across - lastX) < 1 && Math.abs(down - lastY) < 1) return;
    if (!lastInside && position && kept.at(-1) !== indices[position - 1])
      kept.push(indices[position - 1]);
    kept.push(index);
    [lastX, lastY, lastInside] = [across, down, inside];
  });
  return kept;
}

// The part of a segment that lies within FAR_PIXELS, at its true slope; empty if there is none.
function nearPart(start, end) {
  let [from, to] = [0, 1];
  for (const k of [0, 1]) {
    const shares = [-FAR_PIXELS, FAR_PIXELS].map((edge) => (edge - start[k]) / (end[k] - start[k]));
    [from, to] = [Math.max(from, Math.min(...shares)), Math.min(to, Math.max(...shares))];
  }
  const at = (share) => start.map((pixel, k) => pixel + share * (end[k] - pixel));
  return from < to ? [at(from), at(to)] : [];
}

// The line that joins neighbouring corners.
function drawHull(plot) {
  const corners = plot.frontier.corners.map((index) => pointOf(plot, index));
  const points = corners.slice(1).flatMap((end, place) => nearPart(corners[place], end));
  const d = points.length ? `M${points.join("L")}` : "";
  return shape("path", { class: data.continuous ? "edges" : "hull", d });
}

// Its height is the best value for each budget.
function drawStaircase(plot, indices) {
  const points = indices.map((index) =>
    pointOf(plot, index).map((pixel) => clamp(pixel, -FAR_PIXELS, FAR_PIXELS)),
  );
  const stair = ([x, y]) => (data.signs[0] > 0 ? `H${x}V${y}` : `V${y}H${x}`);
  const d = `M${points[0]}${points.slice(1).map(stair).join("")}`;
  return shape("path", { class: "staircase", d });
}

const diamond = ([x, y]) => shape("path", { class: "own-line", d: `M${x} ${y - 6}l6 6-6 6-6-6Z` });

function drawSolutions(plot) {
  const { frontier, x, y } = plot;
  const { solutions } = frontier;
  const all = distinguishable(plot, [...solutions.keys()]);
  const supported = distinguishable(plot, frontier.supported).filter((index) =>
    inView(plot, index),
  );
  const others = all.filter((index) => !solutions[index].supported && inView(plot, index));
  const radius = supported.length > 60 ? 2.6 : 4;
  const dot = (index, kind, r) => {
    const [cx, cy] = pointOf(plot, index);
    const color = frontier.colour(index);
    return shape("circle", { class: `point ${kind}`, cx, cy, r, color });
  };
  const triangle = (corners) =>
    shape("polygon", {
      points: corners.map(([z1, z2]) => [x.place(z1), y.place(z2)]).join(" "),
    });
  const hasStairs = frontier.scope === "pareto" && !data.continuous;
  return [
    ...frontier.triangles.map(triangle),
    drawHull(plot),
    ...(hasStairs ? [drawStaircase(plot, all)] : []),
    ...others.map((index) => dot(index, "unsupported", others.length > 150 ? 1.3 : 2.4)),
    ...supported.map((index) =>
      dot(index, solutions[index].extreme ? "corner" : "on-edge", radius),
    ),
    ...frontier.lineIndices
      .filter((index) => inView(plot, index))
      .map((index) => diamond(pointOf(plot, index))),
  ];
}

// The side of the limit that is over budget is shaded.
function drawBudget({ x, y }, { objective, limit }) {
  const axis = [x, y][objective];
  const at = axis.place(clamp(limit, axis.low, axis.high));
  const far = data.signs[objective] > 0 ? axis.to : axis.from;
  const line = objective ? `M${x.from} ${at}H${x.to}` : `M${at} ${y.from}V${y.to}`;
  const back = objective ? `V${far}H${x.from}Z` : `H${far}V${y.from}Z`;
  return [
    shape("path", { class: "over-budget", d: line + back }),
    ...(axis.shows(limit) ? [shape("path", { class: "limit", d: line })] : []),
  ];
}

// The shown and the pinned solution are ringed, and those on the shortlist numbered.
function drawMarks(plot) {
  const { shown, pinned, shortlist, limits } = state;
  const marks = limits.flatMap((budget) => drawBudget(plot, budget));
  const labelled = [];
  const visible = (index) => index !== null && inView(plot, index);
  for (const index of [...new Set([shown, pinned, ...shortlist])].filter(visible)) {
    const [cx, cy] = pointOf(plot, index);
    const isCrowded = labelled.some(([x, y]) => Math.abs(x - cx) < 44 && Math.abs(y - cy) < 18);
    if (isCrowded && index !== pinned) continue;
    labelled.push([cx, cy]);
    const side = isCrowded ? -1 : 1;
    const halfWidth = (CHARACTER_PIXELS * plot.frontier.keys[index].length) / 2;
    const x = clamp(cx + side * (10 + halfWidth), plot.x.from + halfWidth, plot.x.to - halfWidth);
    const y = clamp(cy + 4 - 14 * side, plot.y.to + 10, plot.y.from - 2);
    const kind = index === shown ? "chosen" : index === pinned ? "pinned" : "listed";
    if (kind === "listed" && !plot.frontier.line(index))
      marks.push(shape("circle", { class: "ring listed", cx, cy, r: 5.5 }));
    marks.push(shape("text", { class: `label ${kind}`, x, y }, plot.frontier.keys[index]));
  }
  for (const [kind, index] of [
    ["pinned", pinned],
    ["chosen", shown],
  ]) {
    if (!visible(index)) continue;
    const [cx, cy] = pointOf(plot, index);
    marks.push(shape("circle", { class: `ring ${kind}`, cx, cy, r: kind === "pinned" ? 9 : 7 }));
  }
  return marks;
}
