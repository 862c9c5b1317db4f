// The shortlist: a table that sorts by any column, and from which solutions are chosen and pinned.

function shortlistColumns({ values, texts, routes }) {
  const length = (index) => routes.length(index);
  return [
    { title: capitalised(data.noun), value: (index) => index },
    ...OBJECTIVES.map((k) => ({
      title: data.objectives[k],
      value: (index) => values[k][index],
      text: (index) => texts[k][index],
    })),
    routes && { title: lengthTitle(), value: length, text: (index) => lengthFigure(length(index)) },
  ].filter(Boolean);
}

function setUpShortlist() {
  function sorted() {
    const { frontier, shortlist, sorting } = state;
    const { value } = shortlistColumns(frontier)[Math.abs(sorting) - 1];
    // A line without a value goes last.
    const keyOf = (index) =>
      Number.isNaN(value(index)) ? Infinity : Math.sign(sorting) * value(index);
    const keyed = [...shortlist].map((index) => [keyOf(index), index]);
    return keyed.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map(([, index]) => index);
  }

  function sortBy(column) {
    update({ sorting: state.sorting === column + 1 ? -state.sorting : column + 1 });
    byId("shortlist").querySelectorAll("thead button")[column].focus();
  }

  function action(text, title, className, act) {
    const onclick = (event) => {
      event.stopPropagation();
      act();
    };
    const button = element("button", { className, title, onclick }, text);
    button.setAttribute("aria-label", title);
    return button;
  }

  function row(index, figures) {
    const { frontier } = state;
    const notes = frontier.line(index)?.name ?? frontier.notes(index).join(", ");
    const made = tableRow([
      element(
        "span",
        {},
        action(frontier.keys[index], `Choose ${named(index)}`, "link", () => choose(index)),
        element("small", {}, notes),
      ),
      ...figures.map(({ text }) => text(index)),
      element(
        "span",
        { className: "actions" },
        action("Pin", `Pin ${named(index)}`, "pin", () => togglePin(index)),
        action("×", `Remove ${named(index)}`, "remove", () => toggleListed(index)),
      ),
    ]);
    made.dataset.index = index;
    made.onclick = () => choose(index);
    return made;
  }

  function show() {
    const all = shortlistColumns(state.frontier);
    const headings = all.map(({ title }, column) =>
      action(title, `Sort by ${title}`, "sort", () => sortBy(column)),
    );
    fillTable(
      "shortlist",
      [...headings, ""],
      sorted().map((index) => row(index, all.slice(1))),
    );
    headings[Math.abs(state.sorting) - 1].parentNode.setAttribute(
      "aria-sort",
      state.sorting > 0 ? "ascending" : "descending",
    );
    byId("shortlist").hidden = byId("shortlist-files").hidden = !state.shortlist.size;
    say(
      "shortlist-empty",
      state.shortlist.size ? "" : `Choose a ${data.noun} and press “+ Shortlist”.`,
    );
    fitTable(byId("shortlist").parentNode);
    highlight();
  }

  function highlight() {
    const { frontier, chosen, pinned, limits } = state;
    for (const listed of byId("shortlist").tBodies[0].rows) {
      const index = Number(listed.dataset.index);
      listed.classList.toggle("chosen", index === chosen);
      for (const k of OBJECTIVES) {
        const own = limits.filter(({ objective }) => objective === k);
        listed.cells[k + 1].classList.toggle("over", !fits(frontier, own, index));
      }
      listed.querySelector(".pin").setAttribute("aria-pressed", index === pinned);
    }
  }

  byId("shortlist-csv").onclick = () => downloadTable(sorted());
  byId("shortlist-download").onclick = () => downloadSolutions(sorted(), "shortlist");
  watch(["shortlist", "sorting", "units"], show);
  watch(["chosen", "pinned", "limits"], highlight);
}
