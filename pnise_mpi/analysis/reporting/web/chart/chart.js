// The chart of z2 against z1: zooming it, and choosing a solution on it.

const MOST_CHART_ZOOM = 1e5;
const REACH_PIXELS = 40;
const SNAP_PIXELS = 3; // A supported solution wins over unsupported ones that are this much nearer.

function setUpChart() {
  const svg = byId("chart");
  const marks = shape("g");
  let plot = null;

  function draw() {
    if (!plot || !svg.clientWidth) return;
    const axes = drawAxes(plot, svg.clientWidth, svg.clientHeight);
    const { x, y } = plot;
    const box = { x: x.from, y: y.to, width: x.to - x.from, height: y.from - y.to };
    const clipped = shape("g", { "clip-path": "url(#plot-box)" }, ...drawSolutions(plot));
    svg.replaceChildren(
      shape("clipPath", { id: "plot-box" }, shape("rect", box)),
      ...axes,
      clipped,
      marks,
    );
    marks.replaceChildren(...drawMarks(plot));
    svg.classList.toggle("zoomed", x.zoom > 1.001);
  }
  const drawSoon = oncePerFrame(draw);

  function zoom(factor, across, down) {
    const { x, y } = plot;
    const wanted = clamp(x.zoom * factor, 1, MOST_CHART_ZOOM);
    if (Math.abs(wanted / x.zoom - 1) < 1e-6) return false;
    x.hold(x.valueAt(across), across, wanted);
    y.hold(y.valueAt(down), down, wanted);
    keepSomethingInView();
    return true;
  }

  function pan(right, down) {
    const { x, y } = plot;
    x.hold(x.low, x.from + right);
    y.hold(y.low, y.from + down);
    keepSomethingInView();
  }

  function keepSomethingInView() {
    const { frontier, x, y, drawn } = plot;
    if (!drawn.some((index) => inView(plot, index))) {
      const gap = (index) => {
        const [across, down] = pointOf(plot, index);
        return Math.hypot(across - (x.from + x.to) / 2, down - (y.from + y.to) / 2);
      };
      const closest = drawn.reduce((best, index) => (gap(index) < gap(best) ? index : best));
      [x, y].forEach((axis, objective) => axis.reveal(frontier.values[objective][closest]));
    }
    drawSoon();
  }

  function centreOnChosen(factor) {
    const wanted = clamp(plot.x.zoom * factor, 1, MOST_CHART_ZOOM);
    const index = plot.drawn.includes(state.chosen) ? state.chosen : plot.frontier.knee;
    [plot.x, plot.y].forEach((axis, objective) =>
      axis.hold(plot.frontier.values[objective][index], (axis.from + axis.to) / 2, wanted),
    );
    drawSoon();
  }

  function nearest(across, down) {
    let [best, least] = [null, REACH_PIXELS];
    for (const index of plot.drawn) {
      const [x, y] = pointOf(plot, index);
      if (Math.abs(x - across) > REACH_PIXELS || !inView(plot, index)) continue;
      const { supported = true } = plot.frontier.solutions[index] ?? {};
      const gap = Math.hypot(x - across, y - down) + (supported ? 0 : SNAP_PIXELS);
      if (gap < least) [best, least] = [index, gap];
    }
    return best;
  }

  onGestures(svg, {
    pan,
    zoom,
    tap: (x, y) => choose(nearest(x, y)),
    hover: (x, y) => update({ hovered: nearest(x, y) }),
    leave: () => update({ hovered: null }),
  });
  const [zoomIn, zoomOut, showAll] = [2, 0.5, 0].map((factor) => () => centreOnChosen(factor));
  onKeys(svg, { ...choosingKeys(), "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: showAll });
  onZoomButtons(svg, { "chart-in": zoomIn, "chart-out": zoomOut, "chart-reset": showAll });
  new ResizeObserver(drawSoon).observe(svg);

  watch([], () => {
    const { frontier } = state;
    const drawn = [...frontier.keys.keys()].filter((index) => frontier.hasValues(index));
    const [x, y] = OBJECTIVES.map(
      (k) =>
        new Axis([
          ...drawn.map((index) => frontier.values[k][index]),
          ...frontier.triangles.flat().map((corner) => corner[k]),
        ]),
    );
    plot = { frontier, x, y, drawn };
    showChartKey(frontier);
  });
  watch(["printing"], draw);
  watch(["chosen"], () => inView(plot, state.chosen) || centreOnChosen(1));
  watch(["shown", "pinned", "shortlist", "limits"], () =>
    marks.replaceChildren(...drawMarks(plot)),
  );
}

function showChartKey({ count, supported, corners, triangles, lines, found }) {
  byId("key-corner").title = `The best${found} for some range of weights`;
  byId("key-unsupported").title =
    `Nothing${found} beats it in both objectives, but no weight picks it`;
  byId("key-line").hidden = !lines.length;
  byId("key-on-edge").hidden = corners.length === supported.length;
  byId("key-unsupported").hidden = count === supported.length;
  byId("key-unfound").hidden = !triangles.length;
}
