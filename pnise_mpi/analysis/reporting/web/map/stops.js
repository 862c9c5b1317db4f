// The ends and via points on the map: where routes may stop, and where the shown one does.

const MOST_LABEL_CHARACTERS = 34;
const LABEL_ROWS = [-13, 22, -28, 37, -43, 52];

// A stop of many cells, given as runs of (row, first column, count), or of many nodes.
function drawCandidates(pen, projection, { runs, xy }) {
  pen.fillStyle = COLOURS.stop;
  if (runs) {
    onGrid(pen, projection, data.map.cells, (cellPixels) => {
      const spill = Math.max(0, (3 / cellPixels - 1) / 2); // Tiny cells are drawn 3 pixels wide.
      pen.beginPath();
      for (let i = 0; i < runs.length; i += 3) {
        pen.rect(runs[i + 1] - spill, runs[i] - spill, runs[i + 2] + 2 * spill, 1 + 2 * spill);
      }
      pen.fill();
    });
  }
  for (let node = 0; 2 * node < xy?.length; node++) {
    const [x, y] = pixelOf(projection, xy, node);
    pen.fillRect(x - 3, y - 3, 6, 6);
  }
}

// Above its place, or else on the nearest row that no box of `taken` is on.
function drawLabel(pen, { width, height }, [x, y], name, weight, taken) {
  if (x < 0 || y < 0 || x > width || y > height) return;
  const label = shortened(name, MOST_LABEL_CHARACTERS);
  pen.font = `${weight} 12px ${getComputedStyle(document.body).fontFamily}`;
  const room = pen.measureText(label).width;
  const left = clamp(x - room / 2, 4, width - room - 4);
  const isFree = (row) =>
    row > 14 &&
    row < height - 3 &&
    !taken.some(
      (box) => Math.abs(box.row - row) < 14 && box.left < left + room && left < box.right,
    );
  const row = LABEL_ROWS.map((down) => y + down).find(isFree);
  if (row === undefined) return;
  taken.push({ left, right: left + room, row });
  const place = [left, row];
  Object.assign(pen, {
    fillStyle: COLOURS.ink,
    strokeStyle: "#fff",
    lineWidth: 4,
    lineJoin: "round",
  });
  pen.strokeText(label, ...place);
  pen.fillText(label, ...place);
}

function drawMarker(pen, [x, y], kind) {
  pen.beginPath();
  if (kind === "source") pen.arc(x, y, 6, 0, 2 * Math.PI);
  if (kind === "target") pen.rect(x - 6, y - 6, 12, 12);
  if (kind === "via")
    [
      [0, -7],
      [7, 0],
      [0, 7],
      [-7, 0],
    ].forEach(([right, down]) => pen.lineTo(x + right, y + down));
  pen.closePath();
  Object.assign(pen, {
    fillStyle: "#fff",
    strokeStyle: COLOURS.ink,
    lineWidth: 2.5,
    lineJoin: "round",
  });
  pen.fill();
  pen.stroke();
}

// Where a route starts, passes each via stop and ends, as { node, kind, name }.
function stopsOf({ routes, stops, solutions }, route) {
  const nodes = routes.nodes(route);
  let position = 0;
  const vias = stops.slice(1, -1).map(({ visited }, number, all) => {
    const isOfStop = new Set(visited);
    position = nodes.findIndex((node, i) => i >= position && isOfStop.has(node));
    return {
      node: nodes[position],
      kind: "via",
      name: all.length > 1 ? `Via ${number + 1}` : "Via",
    };
  });
  const ends = [
    ["source", nodes[0]],
    ["target", nodes.at(-1)],
  ].map(([kind, node]) => {
    const name = solutions[route][`${kind}_feature`] || (routes.names?.[node] ?? capitalised(kind));
    return { node, kind, name };
  });
  return [...ends, ...vias];
}

// Each name is written once: at the first of the routes that stops there, or else on its feature.
function drawStops(pen, projection, frontier, shown) {
  const routes = shown.filter((index) => !frontier.line(index));
  const stops = (routes.length ? routes : [frontier.knee]).flatMap((route) =>
    stopsOf(frontier, route),
  );
  const [written, taken] = [new Set(), []];
  const pixel = ({ node, xy = frontier.routes.xy }) => pixelOf(projection, xy, node ?? 0);
  for (const stop of stops.toReversed()) drawMarker(pen, pixel(stop), stop.kind);
  for (const place of [...stops, ...frontier.labels, ...frontier.lines]) {
    if (!written.has(place.name))
      drawLabel(pen, projection, pixel(place), place.name, place.kind ? 600 : 400, taken);
    written.add(place.name);
  }
}
