// The map: its controls, the order of its layers, and choosing a route on it.

function setUpMap() {
  const canvas = byId("map");
  const view = new MapView(canvas);
  const others = new OtherRoutes(() => drawSoon());
  let settings, base, band, barriers;
  let pointer = null; // The pixel whose place is given below the map.

  function draw() {
    const { frontier, shown } = state;
    const pinned = rival();
    if (!canvas.clientWidth || !frontier.count) return;
    const projection = view.projection();
    const pen = penFor(canvas, projection);
    if (base) base.draw(pen, projection, DEAR_SPOT_STRENGTH);
    else if (settings.layer === 0) drawNodes(pen, projection);
    if (settings.detour) {
      drawTextured(pen, projection, "dotted", (own) =>
        band
          ? band.draw(own, projection)
          : drawDetourNodes(own, projection, frontier.detours, settings.detour),
      );
    }
    if (barriers) {
      drawTextured(pen, projection, "hatched", (own) => {
        barriers.draw(own, projection);
        openGates(own, projection, frontier.gates);
      });
    }
    for (const stop of frontier.stops) drawCandidates(pen, projection, stop);
    others.placeOn(pen, projection);
    for (const line of frontier.lineIndices) {
      if (line !== shown && line !== pinned)
        drawRoute(pen, projection, frontier.routes, line, COLOURS.line, 2, 2);
    }
    // Wider, so that it shows on both sides where the two routes run together.
    if (pinned !== null) drawRoute(pen, projection, frontier.routes, pinned, COLOURS.pinned, 5.5);
    drawRoute(pen, projection, frontier.routes, shown, COLOURS.chosen, 3, pinned === null ? 3 : 1);
    drawStops(pen, projection, frontier, pinned === null ? [shown] : [shown, pinned]);
    showScaleAndNorth(view);
    pointTo(pointer);
  }
  const drawSoon = oncePerFrame(draw);

  function pointTo(pixel) {
    pointer = pixel;
    say("pointer", pixel && describePoint(...view.pointAt(...pixel)));
  }

  function readSettings() {
    const { preview } = state.frontier.area;
    const layer = byId("layer").selectedIndex;
    base = preview && costPicture(preview, layer);
    barriers = preview?.hasBarriers && barrierPicture(preview);
    settings = { layer, others: byId("others").value, detour: Number(byId("detour").value) };
    band =
      preview && settings.detour && detourPicture(preview, state.frontier.detours, settings.detour);
    showLegend(settings);
    others.which = settings.others;
    others.forget();
  }

  const moving =
    (move) =>
    (...amounts) => {
      move(...amounts);
      drawSoon();
    };
  const panBy = (right, down) => moving(() => view.pan(right, down));
  const [zoomIn, zoomOut] = [1.6, 1 / 1.6].map((factor) => moving(() => view.zoom(factor)));
  const fitRoutes = moving(() => {
    view.fit(state.frontier.box);
    // The map takes the shape of its routes, so that little of it is blank.
    const shape = view.spanX / (view.spanY * state.frontier.area.aspect);
    canvas.style.setProperty("--shape", clamp(shape, 0.9, 1.7));
    view.keepToMap();
  });
  onGestures(canvas, {
    pan: moving((right, down) => view.pan(right, down)),
    zoom: moving((factor, x, y) => view.zoom(factor, x, y)),
    tap: (...pixel) => {
      pointTo(pixel);
      choose(others.routeAt(view.projection(), pixel));
    },
    hover: (...pixel) => pointTo(pixel),
    leave: () => pointTo(null),
  });
  onKeys(canvas, {
    ArrowLeft: panBy(60, 0),
    ArrowRight: panBy(-60, 0),
    ArrowUp: panBy(0, 60),
    ArrowDown: panBy(0, -60),
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    0: fitRoutes,
  });
  onZoomButtons(canvas, { "zoom-in": zoomIn, "zoom-out": zoomOut, "zoom-reset": fitRoutes });
  new ResizeObserver(drawSoon).observe(canvas);

  byId("layer").append(
    ...[...(data.map.cells ? data.objectives : ["Nodes"]), "None"].map((name) => new Option(name)),
  );
  byId("others").value = data.hasChoices ? "shortlist" : "all";
  for (const id of ["layer", "others", "detour"]) byId(id).onchange = readSettings;

  watch([], () => {
    fitRoutes();
    const { limits = [], firstLimit } = state.frontier.detours ?? {};
    const options = limits.map(
      (limit) => new Option(`up to ${limit}%`, limit, false, limit === firstLimit),
    );
    byId("detour").replaceChildren(new Option("Off", 0), ...options);
    byId("detour-row").hidden = !limits.length;
    readSettings();
  });
  watch(["shortlist"], () => others.forget());
  watch(["shown", "pinned", "units"], () => {
    showLegend(settings);
    drawSoon();
  });
  watch(["printing"], () => {
    others.forget();
    draw();
  });
}
