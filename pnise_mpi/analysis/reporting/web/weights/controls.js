// With three or more objectives: a slider and a limit for each.

function setUpWeights() {
  const sliders = OBJECTIVES.map((k) => element("input", { id: `weight-${k + 1}`, type: "range" }));
  const figures = OBJECTIVES.map(() => element("output"));
  let weights;
  const most = () => Math.max(1, ...weights);
  sliders.forEach((slider, k) => {
    const label = element("label", { htmlFor: slider.id }, data.objectives[k]);
    byId("weights").append(label, slider, figures[k]);
    slider.oninput = () => {
      const preference = weights.with(k, Number(((most() * slider.value) / 100).toPrecision(12)));
      if (state.frontier.isPreference(preference)) chooseAt(preference);
    };
  });

  watch(["shown", "preference"], () => {
    const { frontier, shown, chosen, preference } = state;
    const isLine = Boolean(frontier.line(shown));
    weights =
      (shown === chosen && preference) || (isLine ? data.balanced : frontier.middleOf(shown));
    sliders.forEach((slider, k) => {
      slider.value = (100 * weights[k]) / most();
      slider.classList.toggle("idle", isLine);
      figures[k].value = isLine ? "" : readable(weights[k], 15);
    });
    say("thinning", frontier.thinning);
  });
}

function setUpLimits() {
  const boxes = OBJECTIVES.map((k) => {
    const input = element("input", {
      id: `limit-${k + 1}`,
      className: "limit",
      placeholder: "no limit",
    });
    const title = `${data.objectives[k]} ${limitSymbol(k)}`;
    byId("limits").append(element("label", { htmlFor: input.id }, title), input);
    return new LimitBox(input, setLimits);
  });

  function setLimits() {
    const limits = boxes
      .map(({ limit }, objective) => ({ objective, limit }))
      .filter(({ limit }) => limit !== null);
    if (limits.length) choose(state.frontier.bestWithin(limits), { limits });
    else update({ limits });
  }

  byId("limits-clear").onclick = () => update({ limits: [] });
  watch(["limits"], () => {
    const { frontier, limits } = state;
    boxes.forEach((box, k) =>
      box.show(limits.find(({ objective }) => objective === k)?.limit ?? null),
    );
    byId("limits-clear").hidden = !limits.length;
    const isWrong = boxes.some((box) => box.isWrong);
    showAnswer(
      "limits-answer",
      isWrong ? WRONG_NUMBER : limits.length && limitsAnswer(frontier, limits),
    );
  });
}

// A run proves its ends and no more, since it does not look between its corners.
function limitsAnswer(frontier, limits) {
  const { complete, best, thinning } = frontier;
  const beyond = limits.find((one) => !keepsTo(frontier, one, best[one.objective]));
  if (beyond) return nothingFits(frontier, beyond, complete);
  const [index, goal] = [frontier.bestWithin(limits), goalOf(limits)];
  const terms = inSeries(limits.map(limitInWords));
  const unseen = `One that is no corner${thinning ? ", or that this page leaves out," : ""}`;
  if (index === null) {
    const doubt = complete ? `${unseen} may.` : "The run is incomplete.";
    return { verdict: "Nothing found fits.", text: `No ${data.noun} here has ${terms}. ${doubt}` };
  }
  const proved = complete && frontier.cost(goal, index) === frontier.cost(goal, best[goal]);
  const found = bestInWords(frontier, index, limits, proved);
  if (proved) return { verdict: "Exact.", proved, text: found };
  if (!complete) return { verdict: "Best found.", text: `${found} ${INCOMPLETE}` };
  const verdict = thinning ? "Best on this page." : "Best supported only.";
  return { verdict, text: `${found} ${unseen} may be better.` };
}
