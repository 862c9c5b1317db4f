// The triangle of all preferences among three objectives. Each region is one solution's.

const TRIANGLE_MARGIN = 22;
const SMALLEST_OUTLINED = 12; // Square pixels. The outlines of smaller regions would hide them.

function setUpTriangle() {
  setUpLayeredChart("triangle", {
    drawBase: drawRegions,
    marks: triangleMarks,
    indexAt(size, x, y) {
      const preference = preferenceAt(size, x, y);
      return preference && state.frontier.bestAt(preference);
    },
    tap(size, x, y) {
      const preference = preferenceAt(size, x, y);
      if (preference) chooseAt(state.frontier.inFewDigits(preference));
    },
  });
}

// At each corner, one objective has all the weight.
function triangleCorners({ width, height }) {
  const rise = Math.sqrt(3) / 2;
  const side = Math.min(width - 8, (height - 2 * TRIANGLE_MARGIN) / rise);
  const [middle, base] = [width / 2, (height + side * rise) / 2];
  return [
    [middle - side / 2, base],
    [middle + side / 2, base],
    [middle, base - side * rise],
  ];
}

function pixelOfPreference(corners, preference) {
  const weighed = (axis) => sumOf(corners.map((corner, k) => preference[k] * corner[axis]));
  return [0, 1].map((axis) => weighed(axis) / sumOf(preference));
}

// A place just outside the triangle counts as on its side; one farther out is null.
function preferenceAt(size, x, y) {
  const [[left, base], [right], [, top]] = triangleCorners(size);
  const third = (base - y) / (base - top);
  const second = (x - left) / (right - left) - third / 2;
  const weights = [1 - second - third, second, third];
  return weights.some((weight) => weight < -0.04) ? null : weights.map((w) => clamp(w, 0, 1));
}

function regionOf(corners, index) {
  const { vertices, firstVertex } = state.frontier.regions;
  const count = firstVertex[index + 1] - firstVertex[index] || 0; // A line has none.
  return Array.from({ length: count }, (_, place) => {
    const start = 3 * (firstVertex[index] + place);
    return pixelOfPreference(corners, vertices.subarray(start, start + 3));
  });
}

function areaOf(points) {
  const crossed = ([x, y], i) => x * points.at(i - 1)[1] - y * points.at(i - 1)[0];
  return Math.abs(sumOf(points.map(crossed))) / 2;
}

function drawRegions(pen, size) {
  const corners = triangleCorners(size);
  state.frontier.solutions.forEach((_, index) => {
    const region = regionOf(corners, index);
    const colour = colourWithinLimits(index);
    pen.beginPath();
    for (const point of region) pen.lineTo(...point);
    pen.closePath();
    Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 0.6 }).fill();
    pen.stroke();
    if (areaOf(region) >= SMALLEST_OUTLINED) Object.assign(pen, { strokeStyle: "#fff6" }).stroke();
  });
}

function triangleMarks(size) {
  const { frontier, chosen, preference, shortlist } = state;
  const corners = triangleCorners(size);
  const titles = corners.map(([x, y], k) =>
    shape(
      "text",
      { class: `title ${["start", "end", ""][k]}`, x, y: k < 2 ? y + 16 : y - 8 },
      shortened(data.objectives[k], size.width / 2 / CHARACTER_PIXELS),
    ),
  );
  const middleOf = (index) => pixelOfPreference(corners, frontier.middleOf(index));
  const listed = [...shortlist]
    .filter((index) => !frontier.line(index))
    .map((index) => {
      const [cx, cy] = middleOf(index);
      return shape("circle", { class: "spot listed", cx, cy, r: 2.5 });
    });
  const rings = compared()
    .filter(([, index]) => !frontier.line(index))
    .reverse()
    .flatMap(([kind, index]) => {
      const isAsked = index === chosen && preference;
      const [cx, cy] = isAsked ? pixelOfPreference(corners, preference) : middleOf(index);
      const x = clamp(cx, 20, size.width - 20);
      return [
        shape("polygon", { class: `region ${kind}`, points: regionOf(corners, index).join(" ") }),
        shape("circle", { class: `spot ${kind}`, cx, cy, r: 5 }),
        shape(
          "text",
          { class: `label ${kind}`, x, y: cy + (cy < 60 ? 20 : -10) },
          frontier.keys[index],
        ),
      ];
    });
  return [...titles, ...listed, ...rings];
}
