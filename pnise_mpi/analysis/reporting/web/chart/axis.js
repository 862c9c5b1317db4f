// One axis of the chart: the values in view, and where each lies in pixels.

class Axis {
  constructor(values) {
    const low = values.reduce((a, b) => Math.min(a, b));
    const high = values.reduce((a, b) => Math.max(a, b));
    const margin = 0.06 * (high - low || Math.abs(high) || 1);
    this.whole = [low - margin, high + margin];
    [this.low, this.high] = this.whole;
    [this.from, this.to] = [0, 1];
  }

  get zoom() {
    return (this.whole[1] - this.whole[0]) / (this.high - this.low);
  }

  place(value) {
    return this.from + ((value - this.low) / (this.high - this.low)) * (this.to - this.from);
  }

  shows(value) {
    return this.low <= value && value <= this.high;
  }

  // Put a value at a pixel, at some zoom, as nearly as the whole range allows.
  hold(value, pixel, zoom = this.zoom) {
    const span = (this.whole[1] - this.whole[0]) / zoom;
    const low = value - ((pixel - this.from) / (this.to - this.from)) * span;
    this.low = clamp(low, this.whole[0], this.whole[1] - span);
    this.high = this.low + span;
  }

  // Slide the view no farther than it takes to show a value clear of the edge.
  reveal(value) {
    const [near, far] = [0.06, 0.94].map((share) => this.from + share * (this.to - this.from));
    this.hold(value, clamp(this.place(value), Math.min(near, far), Math.max(near, far)));
  }

  valueAt(pixel) {
    return this.low + ((pixel - this.from) / (this.to - this.from)) * (this.high - this.low);
  }

  // Round values with their labels, at least `pixelsApart` from each other.
  ticks(pixelsApart) {
    const least = ((this.high - this.low) * pixelsApart) / Math.abs(this.to - this.from);
    const step = roundDown(2.5 * least);
    const first = Math.ceil(this.low / step);
    return Array.from({ length: Math.floor(this.high / step) - first + 1 }, (_, i) => {
      const value = (first + i) * step;
      return { value, label: readable(value, 13) };
    });
  }
}
