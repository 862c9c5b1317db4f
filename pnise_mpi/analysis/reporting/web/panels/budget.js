// The budget control, and the sentences that answer a budget.

function setUpBudget() {
  const [picker, slider] = ["budget-objective", "budget"].map(byId);
  const box = new LimitBox(byId("budget-limit"), setLimit);
  const stops = Number(slider.max);
  picker.append(...OBJECTIVES.map((k) => new Option(`${data.objectives[k]} ${limitSymbol(k)}`)));
  picker.selectedIndex = 1;
  // As on the chart, the first solution is at the left.
  const atEnds = (table) =>
    [0, state.frontier.count - 1].map((i) => table[picker.selectedIndex][i]);

  function setLimit(limit) {
    if (limit === null) return update({ limits: [] });
    const limits = [{ objective: picker.selectedIndex, limit }];
    choose(state.frontier.bestWithin(limits), { limits });
  }

  function show() {
    const { frontier, chosen } = state;
    const [budget] = state.limits;
    if (budget) picker.selectedIndex = budget.objective;
    const [left, right] = atEnds(frontier.values);
    const value = budget?.limit ?? frontier.values[picker.selectedIndex][chosen];
    atEnds(frontier.texts).forEach((text, end) => say(end ? "budget-right" : "budget-left", text));
    slider.value = (stops * (value - left)) / (right - left || 1);
    slider.setAttribute("aria-valuetext", budget ? readable(value) : "no limit");
    slider.classList.toggle("idle", !budget);
    box.show(budget?.limit ?? null);
    byId("budget-clear").hidden = !budget;
    showAnswer(
      "budget-answer",
      budget ? budgetAnswer(frontier, budget) : box.isWrong && WRONG_NUMBER,
    );
  }

  slider.oninput = () => {
    const [left, right] = atEnds(state.frontier.values);
    const stop = Number(slider.value);
    if (stop % stops === 0 || left === right) {
      return setLimit(parseNumber(atEnds(state.frontier.texts)[stop ? 1 : 0]));
    }
    const step = roundDown(Math.abs(right - left) / stops);
    const limit = left + (stop * (right - left)) / stops;
    setLimit(Number((Math.round(limit / step) * step).toPrecision(14)));
  };
  byId("budget-clear").onclick = () => setLimit(null);
  picker.onchange = () => setLimit(box.limit);
  watch(["limits", "chosen"], show);
}

function budgetAnswer(frontier, budget) {
  const { objective, limit } = budget;
  const goal = 1 - objective;
  const index = frontier.bestWithin([budget]);
  const proved = frontier.proves(budget);
  if (index === null) return nothingFits(frontier, budget, proved);
  const value = frontier.values[goal][index];
  const found = bestInWords(frontier, index, [budget], proved);
  if (proved) return { verdict: "Exact.", proved, text: found };
  if (!frontier.complete) return { verdict: "Best found.", text: `${found} ${INCOMPLETE}` };
  const edge = frontier.edgeAt(budget, index);
  if (data.continuous) {
    const mix = `A mix of solutions ${edge.before} and ${edge.after} uses the limit in full`;
    return {
      verdict: "Best corner.",
      text: `${found} ${mix}, and has the exact best, ${readable(edge.value)}.`,
    };
  }
  const gap = Math.abs(edge.value - value);
  const gain = value ? `${roundedUp((100 * gap) / Math.abs(value))}%` : roundedUp(gap);
  const doubt = `One that this run did not look for may have up to ${gain} ${data.signs[goal] > 0 ? "less" : "more"}.`;
  const option = data.noun === "route" ? `--${limitOption(objective)} ${limit}` : "--pareto";
  const advice = data.command
    ? " For the true best, run:"
    : ` For the true best, solve with ${option}.`;
  return {
    verdict: frontier.solutions[index].supported ? "Best supported only." : "Best found.",
    text: `${found} ${doubt}${data.hasWholeFront ? advice : ""}`,
    command: data.hasWholeFront && data.command && `${data.command} ${option}`,
  };
}
