// The heading, and the section that says what was run.

function showHeading() {
  document.title = `${capitalised(data.noun)}s: ${OBJECTIVES.length === 2 ? data.fullNames.join(" against ") : inSeries(data.fullNames)}`;
  say("title", document.title);
  say("caveat", data.caveat);
  const rows = data.inputs.map(([name, sha256]) => tableRow([name, element("code", {}, sha256)]));
  fillTable("inputs", ["Input", "SHA-256 checksum"], rows);
  byId("inputs").hidden = !rows.length;
  say("command", data.repeat.command);
  say("command-note", data.repeat.note);
}

function showFacts(frontier) {
  say("subtitle", frontier.summary);
  byId("facts").replaceChildren(
    ...[...frontier.facts, ...data.facts].map(([title, text]) =>
      element("div", {}, element("dt", {}, title), element("dd", {}, text)),
    ),
  );
}
