// The answer to limits, which starts by saying how much the run proves.

const INCOMPLETE = "The run is incomplete, so a better one may exist.";

// With no answer, the box is hidden.
function showAnswer(id, answer) {
  const { verdict, proved, text, command } = answer || {};
  Object.assign(byId(id), { hidden: !answer, className: proved ? "answer proved" : "answer" });
  byId(id).replaceChildren(
    ...(answer ? [element("b", {}, verdict), ` ${text}`] : []),
    command ? element("code", {}, command) : "",
  );
}

function bestInWords({ texts }, index, limits, proved) {
  const goal = goalOf(limits);
  const best = `${data.signs[goal] > 0 ? "least" : "most"} ${data.objectives[goal]}`;
  const figure = `${best}${proved ? "" : " found"}, ${texts[goal][index]}`;
  return `${capitalised(named(index))} has the ${figure}, with ${inSeries(limits.map(limitInWords))}.`;
}

function nothingFits({ texts, best }, budget, proved) {
  const found = proved ? "" : " found";
  const least = texts[budget.objective][best[budget.objective]];
  return {
    verdict: `Nothing${found} fits.`,
    text: `No ${data.noun}${found} has ${limitInWords(budget)}. The best${found} is ${least}.`,
  };
}
