// A chart of thousands of solutions: a canvas that is seldom drawn, under marks that often are.

// `chart` has drawBase(pen, size), marks(size), indexAt(size, x, y) and, if a tap does more than
// choose that solution, tap(size, x, y). A size is { width, height } in CSS pixels.
function setUpLayeredChart(id, chart) {
  const box = byId(id);
  const [canvas, svg] = [element("canvas"), shape("svg")];
  const size = () => ({ width: box.clientWidth, height: box.clientHeight });
  const isShown = () => box.clientWidth && state.frontier.count;
  const drawMarks = () => isShown() && svg.replaceChildren(...chart.marks(size()));
  function draw() {
    if (isShown()) chart.drawBase(penFor(canvas, size()), size());
    drawMarks();
  }

  box.append(canvas, svg);
  onGestures(box, {
    tap: (x, y) => (chart.tap ? chart.tap(size(), x, y) : choose(chart.indexAt(size(), x, y))),
    hover: (x, y) => update({ hovered: chart.indexAt(size(), x, y) }),
    leave: () => update({ hovered: null }),
  });
  onKeys(box, choosingKeys());
  new ResizeObserver(oncePerFrame(draw)).observe(box);
  watch(["limits", "printing"], draw);
  watch(["shown", "pinned", "preference", "shortlist"], drawMarks);
}

// What is over a limit is drawn faintly.
function colourWithinLimits(index) {
  return fits(state.frontier, state.limits, index) ? state.frontier.colour(index) : COLOURS.faint;
}
