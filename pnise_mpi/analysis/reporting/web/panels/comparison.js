// The shown solution: its title, the buttons that act on it, and the comparison in words.

const PIN_BUTTONS = ["pin", "map-pin"];

function setUpComparison() {
  byId("previous").onclick = () => chooseAfter(-1);
  byId("next").onclick = () => chooseAfter(1);
  byId("knee").onclick = () => choose(state.frontier.knee, { preference: data.balanced });
  byId("knee").hidden = OBJECTIVES.length === 1;
  for (const id of PIN_BUTTONS) byId(id).onclick = () => togglePin(state.chosen);
  byId("unpin").onclick = () => update({ pinned: null });
  byId("swap").onclick = () => choose(state.pinned, { pinned: state.chosen });
  byId("list").onclick = () => toggleListed(state.chosen);
  watch(["shown", "pinned", "limits", "shortlist"], showTitleAndButtons);
  watch(["shown", "pinned", "units"], () => {
    const { frontier, shown } = state;
    const invitation = `Now choose another ${data.noun} to compare with this one.`;
    say("verdict", rival() === null ? invitation : comparisonInWords(frontier, shown, rival()));
    say(
      "remarks",
      compared()
        .flatMap(([, index]) => remarksOn(frontier, index))
        .join("\n"),
    );
    showFigures();
  });
}

function showTitleAndButtons() {
  const { frontier, shown, pinned, shortlist, limits } = state;
  const tags = [
    ...frontier.notes(shown),
    ...(fits(frontier, limits, shown) ? [] : ["over budget"]),
  ];
  byId("chosen").replaceChildren(
    capitalised(named(shown)),
    ...tags.flatMap((tag) => [" ", element("span", { className: "tag" }, tag)]),
  );
  say("map-chosen", capitalised(named(shown)));
  byId("previous").disabled = shown === 0;
  byId("next").disabled = shown === frontier.keys.length - 1;
  for (const id of PIN_BUTTONS) {
    byId(id).setAttribute("aria-pressed", pinned === shown);
    say(id, pinned === shown ? "Pinned" : pinned === null ? "Pin to compare" : "Pin instead");
  }
  byId("list").setAttribute("aria-pressed", shortlist.has(shown));
  say("list", shortlist.has(shown) ? "✓ Shortlist" : "+ Shortlist");
  byId("pinned-box").hidden = pinned === null;
  byId("swap").hidden = byId("unpin").hidden = rival() === null;
}

function remarksOn(frontier, index) {
  const { routes } = frontier;
  const remarks = [...(frontier.line(index)?.remarks ?? [])];
  if (routes && !areAsLong(routes.length(index), routes.groundLength(index))) {
    const again = distance(routes.length(index) - routes.groundLength(index));
    remarks.push(`It doubles back: ${again} of it runs where it has already been.`);
  }
  return remarks.length ? [`${capitalised(named(index))}: ${remarks.join(" ")}`] : [];
}

function comparisonInWords(frontier, index, other) {
  const { routes, values } = frontier;
  const changes = OBJECTIVES.map((k) => {
    const [base, change] = [values[k][other], values[k][index] - values[k][other]];
    if (Number.isNaN(change)) return `an unknown difference in ${data.objectives[k]}`;
    if (areEqual(values[k][index], base)) return `the same ${data.objectives[k]}`;
    const amount = base ? percent(Math.abs(change / base)) : readable(Math.abs(change));
    return `${amount} ${change > 0 ? "more" : "less"} ${data.objectives[k]}`;
  });
  const costs = `Against ${named(other)}, ${named(index)} has ${inSeries(changes)}`;
  if (!routes) return `${costs}.`;
  const longer = routes.length(index) - routes.length(other);
  const shared = routes.sharedLength(index, other);
  const length = areAsLong(routes.length(index), routes.length(other))
    ? "as long"
    : `${distance(Math.abs(longer))} ${longer > 0 ? "longer" : "shorter"}`;
  const common = shared ? distance(shared) : "no stretch";
  return `${costs}, and is ${length}. They have ${common} in common.`;
}
