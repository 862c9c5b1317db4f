// The shown solution's figures: beside the best there is, or beside the pinned solution's.

const LONGEST_TITLE = 24;

// A line that was exported from the run is priced again, with other rounding.
const areEqual = (value, other) => Math.abs(value - other) <= 1e-9 * Math.abs(other);

function columnTitle(kind, index) {
  const line = state.frontier.line(index);
  const title = line ? shortened(line.name, LONGEST_TITLE) : capitalised(named(index));
  return element("span", { className: `key ${kind}${line ? " words" : ""}` }, title);
}

function showFigures() {
  const { frontier, shown } = state;
  const other = rival();
  const rows = other === null ? rowsAlone(frontier, shown) : rowsSideBySide(frontier, shown, other);
  fillTable(
    "figures",
    [
      "",
      ...compared().map((entry) => columnTitle(...entry)),
      other === null ? `Against best${frontier.found}` : "Difference",
    ],
    [...rows, ...describingRows(frontier)].map(tableRow),
  );
}

// `sign` is 1 if less is better, -1 if more is, and 0 if neither.
function difference(value, base, format, sign) {
  const change = value - base;
  if (Number.isNaN(change)) return "";
  if (areEqual(value, base)) return "none";
  const share = base ? element("small", {}, ` ${signed(change / Math.abs(base), percent)}`) : "";
  const className = ["better", "", "worse"][1 + Math.sign(sign * change)];
  return element(
    "span",
    { className },
    signed(change, (size) => format(size, 4)),
    share,
  );
}

// Rows that describe a solution, and of which no difference can be taken.
function describingRows(frontier) {
  const ends = [
    ["Starts at", "source_feature"],
    ["Ends at", "target_feature"],
  ]
    .filter(([, key]) => frontier.solutions[0][key])
    .map(([title, key]) => [
      title,
      (index) => element("span", { className: "words" }, frontier.solutions[index][key]),
    ]);
  return [...ends, ...frontier.weightRows()].map(([title, textOf]) => [
    title,
    ...compared().map(([, index]) => (frontier.line(index) ? "–" : textOf(index))),
    "",
  ]);
}

function rowsAlone({ values, texts, best, routes, found }, index) {
  const rows = OBJECTIVES.map((k) => [
    data.fullNames[k],
    texts[k][index],
    index === best[k]
      ? `the best${found}`
      : difference(values[k][index], values[k][best[k]], readable, 0),
  ]);
  return routes ? [...rows, [lengthTitle(), lengthFigure(routes.length(index)), ""]] : rows;
}

function rowsSideBySide({ values, texts, routes }, index, other) {
  const rows = OBJECTIVES.map((k) => [
    data.fullNames[k],
    texts[k][index],
    texts[k][other],
    difference(values[k][index], values[k][other], readable, data.signs[k]),
  ]);
  if (!routes) return rows;
  const shared = routes.sharedLength(index, other);
  const share = (own) => percent(Math.min(shared / (routes.groundLength(own) || 1), 1));
  const [length, base] = [routes.length(index), routes.length(other)];
  const format = lengthFormat(Math.max(length, base));
  const change = areAsLong(length, base) ? "none" : difference(length, base, format, 0);
  return [
    ...rows,
    [lengthTitle(), format(length), format(base), change],
    ["Share in common", share(index), share(other), ""],
  ];
}
