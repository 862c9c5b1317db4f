// The routes behind the chosen one: "all", the "shortlist" or "none". They are slow to draw, so
// they have a canvas of their own, which is moved with the map until that comes to rest.

const STEPS_A_FRAME = 4000; // No more than this many are drawn anew while the map moves.
const REST_MS = 140;

class OtherRoutes {
  constructor(onStale) {
    Object.assign(this, {
      onStale,
      canvas: element("canvas"),
      which: "all",
      drawnFor: null,
      timer: 0,
    });
  }

  listed() {
    const { frontier, shortlist } = state;
    return this.which === "shortlist" ? [...shortlist].filter((i) => !frontier.line(i)) : [];
  }

  forget() {
    this.drawnFor = null;
    this.onStale();
  }

  draw(projection) {
    const { frontier } = state;
    const pen = penFor(this.canvas, projection);
    if (this.which === "all") drawWeb(pen, projection, frontier.routes);
    for (const route of this.listed()) {
      drawRoute(pen, projection, frontier.routes, route, frontier.colour(route), 1.8, 0);
    }
    this.drawnFor = projection;
  }

  placeOn(pen, projection) {
    const { heads, stepCounts } = state.frontier.routes;
    const steps =
      this.which === "all"
        ? heads.length
        : this.listed().reduce((sum, route) => sum + stepCounts[route], 0);
    const hasMoved = JSON.stringify(this.drawnFor) !== JSON.stringify(projection);
    clearTimeout(this.timer);
    if (!this.drawnFor || (hasMoved && steps < STEPS_A_FRAME)) this.draw(projection);
    else if (hasMoved) this.timer = setTimeout(() => this.forget(), REST_MS);
    const old = this.drawnFor;
    const scale = projection.across / old.across;
    const corner = [projection.left - old.left * scale, projection.top - old.top * scale];
    pen.drawImage(this.canvas, ...corner, old.width * scale, old.height * scale);
  }

  // The route or line that is drawn nearest to a pixel, or null if none is within reach.
  routeAt(projection, pixel) {
    const { frontier, chosen, pinned } = state;
    const { routes } = frontier;
    const ofWeb =
      this.which === "all" ? [routes.through(stepNear(projection, routes, pixel), chosen)] : [];
    let [best, least] = [null, PICK_PIXELS];
    for (const route of [
      chosen,
      ...frontier.lineIndices,
      ...ofWeb,
      pinned ?? chosen,
      ...this.listed(),
    ]) {
      const gap = gapToRoute(projection, routes, route, pixel);
      if (gap < least - 1e-6) [best, least] = [route, gap];
    }
    return best;
  }
}
