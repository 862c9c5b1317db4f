// A frontier's routes, as route_web.py packed them: the distinct steps, and each route's choices.

const pointAt = (xy, node) => [xy[2 * node], xy[2 * node + 1]];
const pairsOf = (xy) => Array.from({ length: xy.length / 2 }, (_, node) => pointAt(xy, node));

class Routes {
  constructor(packed) {
    Object.assign(this, packed);
    this.tails = new Uint32Array(this.heads.length);
    for (let node = 0; node + 1 < this.firstStep.length; node++) {
      this.tails.fill(node, this.firstStep[node], this.firstStep[node + 1]);
    }
  }

  steps(route) {
    const { firstStep, heads, choices } = this;
    const steps = new Uint32Array(this.stepCounts[route]);
    let node = this.starts[route];
    let choice = this.firstChoice[route];
    for (let i = 0; i < steps.length; i++) {
      const forks = firstStep[node + 1] - firstStep[node] > 1;
      steps[i] = firstStep[node] + (forks ? choices[choice++] : 0);
      node = heads[steps[i]];
    }
    return steps;
  }

  nodes(route) {
    return [this.starts[route], ...this.steps(route).map((step) => this.heads[step])];
  }

  // Lists of [x, y]. Only a line can have more than one.
  parts(route) {
    return [this.nodes(route).map((node) => pointAt(this.xy, node))];
  }

  length(route) {
    return this.lengthOf(this.steps(route));
  }

  lengthOf(steps) {
    return steps.reduce((sum, step) => sum + this.lengths[step], 0);
  }

  // One step for each stretch of ground that a route takes, whichever way and however often.
  linksOf(route) {
    return new Map(Array.from(this.steps(route), (step) => [this.links[step], step]));
  }

  // Less than the length if the route doubles back.
  groundLength(route) {
    return this.lengthOf([...this.linksOf(route).values()]);
  }

  sharedLength(route, other) {
    const taken = this.linksOf(other);
    const shared = [...this.linksOf(route)].filter(([link]) => taken.has(link));
    return this.lengthOf(shared.map(([, step]) => step));
  }

  // How far `route` runs inside each class of a layer.
  crossed(route) {
    const { firstEntry, classes, lengths, names } = this.crossings;
    const sums = names.map(() => 0);
    for (const step of this.steps(route)) {
      for (let i = firstEntry[step]; i < firstEntry[step + 1]; i++) sums[classes[i]] += lengths[i];
    }
    return sums;
  }

  // Of the routes that take a step, the one nearest to `route` along the frontier.
  through(step, route) {
    const count = this.starts.length;
    route = Math.min(route, count - 1);
    for (let gap = 0; gap < count; gap++) {
      for (const other of [route - gap, route + gap]) {
        if (other >= 0 && other < count && this.steps(other).includes(step)) return other;
      }
    }
    return route;
  }
}
