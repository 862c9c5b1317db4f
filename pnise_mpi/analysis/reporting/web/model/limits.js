// Limits on the objectives. Each is { objective, limit }: the most that the objective may be, or
// the least if it is maximised.

const limitOption = (objective) => `${data.signs[objective] > 0 ? "max" : "min"}-z${objective + 1}`;
const limitSymbol = (objective) => (data.signs[objective] > 0 ? "≤" : "≥");

function limitInWords({ objective, limit }) {
  const side = data.signs[objective] > 0 ? "at most" : "at least";
  return `${data.objectives[objective]} ${side} ${readable(limit, 15)}`;
}

function keepsTo(frontier, { objective, limit }, index) {
  const excess = frontier.cost(objective, index) - data.signs[objective] * limit;
  return !(excess > data.rounding * Math.abs(limit));
}

const fits = (frontier, limits, index) => limits.every((one) => keepsTo(frontier, one, index));

// Limits ask for the best in the first objective that has none.
const goalOf = (limits) =>
  OBJECTIVES.find((k) => !limits.some(({ objective }) => objective === k)) ?? 0;

// The first solution with the least `costOf` within the limits, or null if none fits.
function leastWithin(frontier, limits, costOf) {
  let [best, least] = [null, Infinity];
  for (let index = 0; index < frontier.count; index++) {
    const cost = costOf(index);
    if (cost < least && fits(frontier, limits, index)) [best, least] = [index, cost];
  }
  return best;
}
