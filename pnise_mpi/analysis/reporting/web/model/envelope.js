// Choosing among any other number of objectives than two. A preference has a weight for each,
// which applies once each is divided by its range.

class Envelope extends Frontier {
  isPreference(value) {
    const areWeights = value.every((weight) => weight >= 0) && value.some(Boolean);
    return value.length === OBJECTIVES.length && areWeights;
  }

  bestAt(preference) {
    const weighed = (index) =>
      preference.reduce((sum, weight, k) => sum + weight * this.scaled[k][index], 0);
    return leastWithin(this, [], weighed);
  }

  answer(preference) {
    return { chosen: this.bestAt(preference), preference };
  }

  // The shortest preference nearby that picks the same solution.
  inFewDigits(preference) {
    const index = this.bestAt(preference);
    for (let decimals = 2; decimals < 15; decimals++) {
      const rounded = preference.map((weight) => Number(weight.toFixed(decimals)));
      if (this.bestAt(rounded) === index) return rounded;
    }
    return preference;
  }

  // A preference from the middle of a solution's region.
  middleOf(index) {
    return this.middles[index].split(",").map(Number);
  }

  // The rows of the comparison that say which weights pick a solution.
  weightRows() {
    if (OBJECTIVES.length === 1) return [];
    const share = (index) => percent(this.solutions[index].share ?? 0);
    return [[`Share of preferences at which it is best${this.found}`, share]];
  }
}
