// The routes together with the lines of --lines, which are numbered after them.

class RoutesAndLines extends Routes {
  constructor(packed, lines) {
    super(packed);
    this.lines = lines;
  }

  line(index) {
    return this.lines[index - this.starts.length];
  }

  parts(index) {
    return this.line(index)?.parts.map(pairsOf) ?? super.parts(index);
  }

  length(index) {
    return this.line(index)?.length ?? super.length(index);
  }

  groundLength(index) {
    return this.line(index)?.groundLength ?? super.groundLength(index);
  }

  sharedLength(index, other) {
    const [first, second] = [Math.min(index, other), Math.max(index, other)];
    const line = this.line(second);
    if (!line) return super.sharedLength(first, second);
    if (this.line(first)) return line.sharedWithLines[first - this.starts.length];
    return sumOf([...this.linksOf(first).values()].map((step) => line.sharedWithSteps[step]));
  }

  crossed(index) {
    return this.crossings.ofLines[index - this.starts.length] ?? super.crossed(index);
  }
}
