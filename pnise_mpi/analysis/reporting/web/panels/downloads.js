// Saving solutions from the page, with the properties that `pnise export` gives them.

function nodesAndArcs(routes, index) {
  const names = routes.nodes(index).map((node) => routes.names[node]);
  const nodes = routes.namesAreNumbers ? names : names.map((name) => JSON.stringify(name));
  const arcs = [...routes.steps(index)].map((step) => routes.arcs[step]);
  return `{"nodes": [${nodes.join(", ")}], "arcs": [${arcs.join(", ")}]}`;
}

function propertiesOf(index) {
  const { frontier } = state;
  const { routes, solutions } = frontier;
  if (frontier.line(index)) return frontier.line(index).properties;
  return { ...solutions[index], ...(routes?.arcs && { solution: nodesAndArcs(routes, index) }) };
}

function fileName(name) {
  const pair = state.frontier.name.replace(/[^\p{L}\p{M}\p{N}_]+/gu, "-").slice(0, 60);
  return `${pair}-${name}`.replace(/^-+/, "");
}

// RFC 7946 has a line cut where it crosses the antimeridian.
function cutAtAntimeridian(points) {
  const parts = [[points[0]]];
  for (const [lon, lat] of points.slice(1)) {
    const [lastLon, lastLat] = parts.at(-1).at(-1);
    const edge = lastLon > 0 ? 180 : -180;
    if (Math.abs(lon - lastLon) > 180) {
      const crossing =
        lastLat + ((lat - lastLat) * (edge - lastLon)) / (lon + 2 * edge - lastLon || 1);
      parts.at(-1).push([edge, crossing]);
      parts.push([[-edge, crossing]]);
    }
    parts.at(-1).push([lon, lat]);
  }
  return parts;
}

function geometryOf(index) {
  const { routes } = state.frontier;
  const line = routes.line(index);
  const inDegrees = () =>
    line?.lonlat.map(pairsOf) ?? [routes.nodes(index).map((node) => pointAt(routes.lonlat, node))];
  const parts = (routes.lonlat ? inDegrees().flatMap(cutAtAntimeridian) : routes.parts(index)).map(
    (points) => (points.length > 1 ? points : [points[0], points[0]]),
  );
  return parts.length > 1
    ? { type: "MultiLineString", coordinates: parts }
    : { type: "LineString", coordinates: parts[0] };
}

function downloadSolutions(indices, name) {
  if (data.map) {
    const features = indices.map((index) => ({
      type: "Feature",
      properties: propertiesOf(index),
      geometry: geometryOf(index),
    }));
    saveFile(
      fileName(`${name}.geojson`),
      JSON.stringify({ type: "FeatureCollection", features }),
      "application/geo+json",
    );
  } else {
    const all = indices.map(propertiesOf);
    saveFile(
      fileName(`${name}.json`),
      JSON.stringify(name === "shortlist" ? all : all[0]),
      "application/json",
    );
  }
}

// A spreadsheet would run a name that starts like a formula, so such a name gets an apostrophe.
function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = /^(\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function downloadTable(indices) {
  const rows = indices.map(propertiesOf);
  const names = Object.keys(state.frontier.solutions[0]);
  const lines = [names, ...rows.map((row) => names.map((name) => csvCell(row[name])))];
  saveFile(
    fileName("shortlist.csv"),
    `\ufeff${lines.map((line) => line.join(",")).join("\r\n")}\r\n`,
    "text/csv",
  );
}

function setUpDownloads() {
  const format = data.map ? "GeoJSON" : "JSON";
  say("download", format + (data.map && !data.map.hasLonLat ? " (map coordinates)" : ""));
  say("shortlist-download", format);
  byId("download").onclick = () =>
    downloadSolutions([state.chosen], `${data.noun}-${state.frontier.keys[state.chosen]}`);
}
