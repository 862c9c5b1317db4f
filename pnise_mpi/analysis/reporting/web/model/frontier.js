// One pair's solutions, z1 ascending, and after them the lines that were given with --lines.
// The page knows each by its index in that list, and the reader by its key.

const OBJECTIVES = [...data.objectives.keys()];

class Frontier {
  constructor(packed) {
    Object.assign(this, packed);
    this.count = this.solutions.length;
    this.routes &&= new RoutesAndLines(this.routes, this.lines);
    this.keys = [
      ...this.solutions.map(({ index }) => String(index)),
      ...this.lines.map((_, place) => `L${place + 1}`),
    ];
    this.lineIndices = this.lines.map((_, place) => this.count + place);
    this.area = data.map?.areas[this.area];
    this.notesByIndex = new Map(this.notesByIndex);
  }

  // Undefined for a solution of the run.
  line(index) {
    return this.lines[index - this.count];
  }

  named(index) {
    const line = this.line(index);
    return line ? `line “${line.name}”` : `${data.noun} ${this.keys[index]}`;
  }

  // An objective's value, signed so that less is better. It is NaN for a line that has none.
  cost(objective, index) {
    return data.signs[objective] * this.values[objective][index];
  }

  // Null if nothing fits.
  bestWithin(limits) {
    const goal = goalOf(limits);
    return leastWithin(this, limits, (index) => this.cost(goal, index));
  }

  hasValues(index) {
    return this.values.every((values) => !Number.isNaN(values[index]));
  }

  colour(index) {
    return this.line(index) ? COLOURS.line : cssColour(rgbAt(this.colours, index));
  }

  // What sets a solution apart, in the objectives' own names.
  notes(index) {
    const notes = this.notesByIndex.get(index) ?? [];
    const { supported, extreme = true } = this.solutions[index] ?? {};
    return extreme ? notes : [supported ? "on an edge" : "unsupported", ...notes];
  }
}
