// Routes on the map: all of them as one web of steps, or one as a line.

const STEPS_A_STROKE = 400; // One long path is far slower to draw than many short ones.
const PICK_PIXELS = 14;
const LINE_DASHES = [7, 5];

// Each step is drawn once, in the mean colour of its routes.
function drawWeb(pen, projection, routes) {
  const { xy, tails, heads, colours } = routes;
  const { width, height } = projection;
  const byColour = new Map();
  for (let step = 0; step < heads.length; step++) {
    const [x1, y1] = pixelOf(projection, xy, tails[step]);
    const [x2, y2] = pixelOf(projection, xy, heads[step]);
    if (
      Math.max(x1, x2) < 0 ||
      Math.min(x1, x2) > width ||
      Math.max(y1, y2) < 0 ||
      Math.min(y1, y2) > height
    )
      continue;
    const colour = cssColour(rgbAt(colours, step));
    if (!byColour.has(colour)) byColour.set(colour, []);
    byColour.get(colour).push([x1, y1, x2, y2]);
  }
  Object.assign(pen, { lineWidth: 1.3, lineCap: "square" });
  byColour.forEach((lines, colour) => {
    pen.strokeStyle = colour;
    for (let first = 0; first < lines.length; first += STEPS_A_STROKE) {
      pen.beginPath();
      for (const [x1, y1, x2, y2] of lines.slice(first, first + STEPS_A_STROKE)) {
        pen.moveTo(x1, y1);
        pen.lineTo(x2, y2);
      }
      pen.stroke();
    }
  });
}

// A line of --lines is dashed.
function drawRoute(pen, projection, routes, route, colour, width, casing = 3) {
  pen.beginPath();
  for (const part of routes.parts(route)) {
    pen.moveTo(...pixelAt(projection, part[0]));
    for (const point of part) pen.lineTo(...pixelAt(projection, point));
  }
  Object.assign(pen, { lineJoin: "round", lineCap: "round" });
  if (casing) Object.assign(pen, { strokeStyle: "#fff", lineWidth: width + casing }).stroke();
  if (routes.line(route)) Object.assign(pen, { lineCap: "butt" }).setLineDash(LINE_DASHES);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
  pen.setLineDash([]);
}

// In pixels, from a pixel.
function gapToRoute(projection, routes, route, pixel) {
  const gaps = routes.parts(route).flatMap((part) => {
    const points = part.map((point) => pixelAt(projection, point));
    return points.map((end, i) => gapToSegment(pixel, points[i - 1] ?? end, end));
  });
  return gaps.reduce((least, gap) => Math.min(least, gap));
}

// The step nearest to a pixel.
function stepNear(projection, { xy, tails, heads }, pixel) {
  let [best, least] = [null, Infinity];
  heads.forEach((head, step) => {
    const gap = gapToSegment(
      pixel,
      pixelOf(projection, xy, tails[step]),
      pixelOf(projection, xy, head),
    );
    if (gap < least) [best, least] = [step, gap];
  });
  return best;
}
