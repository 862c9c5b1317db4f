// How far the shown and the pinned route run inside each class of a layer.

function setUpCrossings() {
  say("crossings-file", data.crossings.file);
  say("crossings-warning", data.crossings.warnings.join("\n"));
  watch(["shown", "pinned", "units"], showCrossings);
}

function showCrossings() {
  const { routes } = state.frontier;
  const columns = compared();
  const sums = columns.map(([, route]) => routes.crossed(route));
  const totals = columns.map(([, route]) => routes.length(route));
  const longest = (entry) => Math.max(...sums.map((sum) => sum[entry]));
  const entries = [...routes.crossings.names.keys()]
    .filter(longest)
    .sort((a, b) => longest(b) - longest(a));
  const format = lengthFormat(Math.max(...totals));

  function bar(length, column) {
    const made = element("i", { className: `bar ${columns[column][0]}` });
    made.style.width = `${(100 * length) / longest(entries[0])}%`;
    return made;
  }

  // A line or a point has no length to add up, so the table only says whether a route meets it.
  function row(title, lengths, bars) {
    const heading = element("span", {}, title, ...bars);
    const [own, other] = lengths;
    if (Math.max(...lengths) < routes.crossings.noLength) {
      return tableRow([heading, ...lengths.map((length) => (length ? "met" : "–")), ""]);
    }
    const change = signed(roundsToZero(format, own - other) ? 0 : own - other, format);
    const figures = lengths.map((length) => (length ? format(length) : "–"));
    return tableRow([heading, ...figures, other === undefined ? percent(own / totals[0]) : change]);
  }

  const rows = entries.map((entry) => {
    const lengths = sums.map((sum) => sum[entry]);
    return row(routes.crossings.names[entry], lengths, lengths.map(bar));
  });
  const headings = [`Length in ${lengthUnit()}`, ...columns.map((entry) => columnTitle(...entry))];
  fillTable(
    "crossed",
    [...headings, sums.length === 1 ? "Share" : "Difference"],
    [...rows, row("Whole route", totals, [])],
  );
}
