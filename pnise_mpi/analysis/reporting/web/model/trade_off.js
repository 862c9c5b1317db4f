// Choosing between two objectives. A preference is the weight of z1 once each is divided by its
// range. What a preference picks and what the run proves were decided in trade_off_data.py.

class TradeOff extends Frontier {
  constructor(packed) {
    super(packed);
    this.supported = [...this.solutions.keys()].filter((index) => this.solutions[index].supported);
    this.corners = this.supported.filter((index) => this.solutions[index].extreme);
    this.weighings = new Map(this.weighings);
    this.sliderStops = new Map(this.sliderStops);
  }

  isPreference(value) {
    return value.length === 1 && value[0] >= 0 && value[0] <= 1;
  }

  // What to choose for a preference, of which the page may know only the corner that it picks.
  answer([preference]) {
    const stop = this.sliderStops.get(preference);
    if (stop) return { chosen: stop.index, preference: [preference] };
    const isFor = (index) => {
      const [low, high] = this.weighings.get(index).preferences;
      return low <= preference && preference <= high;
    };
    return { chosen: this.corners.find(isFor) ?? null, preference: null };
  }

  // Whether the run proves that nothing is better within a budget.
  proves({ objective, limit }) {
    const slack = data.rounding * Math.abs(limit);
    return !this.doubts[objective].some(
      ([low, high]) => (low ?? -Infinity) < limit - slack && limit + slack < (high ?? Infinity),
    );
  }

  // The nearest supported solutions at or before a place in the list, and at or after it.
  supportedAround(place) {
    const before = this.supported.findLast((index) => index <= place);
    const after = this.supported.find((index) => index >= place);
    return [before ?? after, after ?? before];
  }

  // Where a budget meets the edge between two supported solutions. No solution lies beyond it.
  edgeAt({ objective, limit }, index) {
    const [before, after] = this.supportedAround(index + (this.best[objective] ? -0.5 : 0.5));
    const [limited, goal] = [this.values[objective], this.values[1 - objective]];
    const share = (limit - limited[before]) / (limited[after] - limited[before]);
    return { before, after, value: goal[before] + share * (goal[after] - goal[before]) };
  }

  // The rows of the comparison that say which weights pick a solution.
  weightRows() {
    const range = (index) => this.weighings.get(index)?.range ?? "never";
    return [[`Best${this.found} when ${data.objectives[0]} weighs`, range]];
  }
}
