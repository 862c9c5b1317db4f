// The colours of the chart, the map and its legend. styles/base.css repeats those that it needs.

const COLOURS = {
  chosen: "#d9480f",
  pinned: "#0b62c4",
  ink: "#16222e",
  stop: "#241a7ab0",
  line: "#a3005c",
  faint: "#dde2e7",
};
const BARRIER_RGB = [62, 122, 160];
const COST_RAMP = [
  [250, 250, 248],
  [140, 142, 142],
];
const DETOUR_RAMP = [
  [245, 166, 0],
  [255, 236, 150],
];

// The colour at a place from 0 to 1, as [red, green, blue].
function along(ramp, place) {
  const position = place * (ramp.length - 1);
  const low = Math.min(Math.floor(position), ramp.length - 2);
  return ramp[low].map((value, i) =>
    Math.round(value + (position - low) * (ramp[low + 1][i] - value)),
  );
}

const cssColour = (rgb) => `rgb(${rgb})`;
const rgbAt = (colours, index) => colours.subarray(3 * index, 3 * index + 3);
const cssRamp = (ramp) => `linear-gradient(to right, ${ramp.map(cssColour)})`;
