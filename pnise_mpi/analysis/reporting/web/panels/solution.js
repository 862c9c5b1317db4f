// What a solution consists of: a graph's nodes, named parts, or a value as text.

const MOST_VALUE_ROWS = 500;

// A part has an amount, as a model's variable does, or is only there, as a tree's edge is.
function showParts({ parts }) {
  const { names, entries, amounts } = parts;
  const values = compared().map(
    ([, index]) =>
      new Map(entries[index].map((part, place) => [part, amounts?.[index][place] ?? 1])),
  );
  const text = (value) => (amounts ? readable(value ?? 0) : value ? "✓" : "–");
  const differs = (part) => values[0].get(part) !== values.at(-1).get(part);
  const used = [...new Set(values.flatMap((each) => [...each.keys()]))].sort(
    (a, b) => differs(b) - differs(a) || a - b,
  );
  const rows = used.slice(0, MOST_VALUE_ROWS).map((part) => {
    const row = tableRow([names[part], ...values.map((each) => text(each.get(part)))]);
    return Object.assign(row, { className: differs(part) ? "differs" : "" });
  });
  fillTable("values", [parts.title, ...compared().map((entry) => columnTitle(...entry))], rows);
  const notes = [
    values.length > 1 &&
      `They differ in ${counted(used.filter(differs).length, "row")}, listed first.`,
    used.length > MOST_VALUE_ROWS
      ? "The download has the rest."
      : amounts && "Any value that is not listed is zero.",
  ];
  say("values-note", notes.filter(Boolean).join(" "));
}

function showAsText({ routes, solutions }) {
  const nodes = (index) => routes.nodes(index).map((node) => routes.names[node]);
  byId("solution").replaceChildren(
    ...compared()
      .filter(([, index]) => index in solutions)
      .flatMap(([kind, index]) => [
        columnTitle(kind, index),
        element(
          "pre",
          { tabIndex: 0 },
          routes ? nodes(index).join(" → ") : solutions[index].solution,
        ),
      ]),
  );
}

function setUpSolution() {
  say("solution-title", data.noun === "route" ? "Nodes" : "Solution");
  watch(["shown", "pinned"], () => (state.frontier.parts ? showParts : showAsText)(state.frontier));
}
