// What tells a reader how to read the map: the scale bar, north arrow, coordinates and legend.

const SCALE_BAR_PIXELS = 130;

// Both are true at the middle of the view.
function showScaleAndNorth(view) {
  const { unitLength, north } = groundAt(view.x, view.y);
  const lengthOfPixel = unitLength / view.projection().across;
  const longest = SCALE_BAR_PIXELS * lengthOfPixel;
  let unit = lengthUnit();
  if (unit in SMALLER_UNIT && longest < METRES_IN[unit]) unit = SMALLER_UNIT[unit];
  const size = METRES_IN[unit] ?? 1;
  const count = roundDown(longest / size);
  say("scale-label", count > 0 ? `${readable(count)} ${unit}` : "");
  byId("scale-bar").style.width = `${(count * size) / lengthOfPixel}px`;
  byId("north-box").toggleAttribute("hidden", Number.isNaN(north));
  byId("north").style.rotate = `${north}deg`;
}

function describePoint(x, y) {
  const { extent, earth } = state.frontier.area;
  const [left, bottom, right, top] = extent;
  const { cells, shape: size, inDegrees } = data.map;
  if (x < left || x > right || y < bottom || y > top) return "";
  const parts = [];
  const [lon, lat] = earth ? lonLatAt(x, y) : [NaN, NaN];
  const angle = (value, sides) =>
    `${Math.abs(value * DEGREES).toFixed(5)}° ${sides[Number(value < 0)]}`;
  if (!Number.isNaN(lon)) parts.push(`${angle(lat, "NS")}, ${angle(lon, "EW")}`);
  const decimals = clamp(Math.ceil(3.5 - Math.log10(right - left)), 0, 10);
  if (!inDegrees && data.lengthUnit !== "cells")
    parts.push(`x ${x.toFixed(decimals)}, y ${y.toFixed(decimals)}`);
  if (cells) {
    const [a, d, b, e, c, f] = cells;
    const area = a * e - b * d;
    const cell = [(a * (y - f) - d * (x - c)) / area, (e * (x - c) - b * (y - f)) / area].map(
      Math.floor,
    );
    if (cell.every((value, i) => value >= 0 && value < size[i])) parts.push(`cell ${cell}`);
  }
  return parts.map((part) => part.replaceAll(" ", "\u00a0")).join(" · ");
}

function showLegend({ layer, others, detour }) {
  const { frontier } = state;
  const { preview } = frontier.area;
  const entries = [];
  const add = (kind, background, ...texts) => {
    const sample = element("i", { className: kind });
    sample.style.background = background;
    entries.push(element("li", {}, ...texts.slice(0, -1), sample, texts.at(-1)));
  };
  for (const [kind, index] of compared()) {
    add("line", COLOURS[kind], capitalised(named(index)) + (kind === "pinned" ? ", pinned" : ""));
  }
  if (others !== "none" && frontier.count > 1) {
    const samples = [0, 0.25, 0.5, 0.75, 1].map((share) =>
      Math.round(share * (frontier.count - 1)),
    );
    const ramp = cssRamp(samples.map((index) => rgbAt(frontier.colours, index)));
    const all = frontier.thinning ? "Routes on this page" : `All routes${frontier.found}`;
    add("thin", ramp, `${others === "all" ? all : "Shortlist"}, ${data.colouring}`);
  }
  if (frontier.lines.length) add("thin dashed", COLOURS.line, "Lines");
  const costs = preview?.legends[layer];
  if (costs)
    add("ramp", cssRamp(costs.length > 1 ? COST_RAMP : [COST_RAMP[0], COST_RAMP[0]]), ...costs);
  if (preview?.hasBarriers)
    add("patch", `${cssTexture("hatched")} ${cssColour(BARRIER_RGB)}`, "Barrier");
  if (frontier.stops.some((stop) => stop.runs || stop.xy))
    add("patch", COLOURS.stop, "Possible ends and via points");
  if (detour) {
    const ramp = `${cssTexture("dotted")}, ${cssRamp(DETOUR_RAMP)}`;
    add("ramp", ramp, "Detour: 0", `${detour}% dearer than ${frontier.detours.basis}`);
  }
  byId("legend").replaceChildren(...entries);
  say("map-note", preview?.note);
}
