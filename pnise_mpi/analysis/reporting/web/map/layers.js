// What lies under the routes: a cost layer or a graph's nodes, the detour map, and the barriers.

const BARRIER_LEVEL = 255;
const DEAR_SPOT_STRENGTH = 0.4;
const DETOUR_OPACITY = 175;

// A byte for each pixel of a preview, drawn in the colour [red, green, blue, opacity] that
// `colourOf` gives it, if any.
class Picture {
  constructor(levels, frame, colourOf, keep = Math.max) {
    const palette = new Uint8Array(4 * 256);
    for (let level = 0; level < 256; level++) palette.set(colourOf(level) ?? [], 4 * level);
    Object.assign(this, { levels, frame, keep, colours: new Uint32Array(palette.buffer) });
    this.canvases = [];
  }

  // Each square of `factor` pixels a side shows the level that `keep` takes of them. A browser's
  // own shrinking would drop a thin wall.
  shrunk(factor) {
    const { width, height } = this.frame;
    const image = new ImageData(Math.ceil(width / factor), Math.ceil(height / factor));
    const pixels = new Uint32Array(image.data.buffer);
    const kept = new Uint8Array(pixels.length).fill(255 - this.keep(0, 255));
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const i = Math.floor(row / factor) * image.width + Math.floor(column / factor);
        kept[i] = this.keep(kept[i], this.levels[row * width + column]);
      }
    }
    kept.forEach((level, i) => (pixels[i] = this.colours[level]));
    const canvas = element("canvas", { width: image.width, height: image.height });
    canvas.getContext("2d").putImageData(image, 0, 0);
    return canvas;
  }

  // Shrinking makes small things larger. With a `strength` below 1, their true size shows through.
  draw(pen, projection, strength = 1) {
    onGrid(pen, projection, this.frame.transform, (pixelSize) => {
      const paint = (factor, globalAlpha) => {
        const canvas = (this.canvases[factor] ??= this.shrunk(factor));
        Object.assign(pen, { globalAlpha, imageSmoothingEnabled: pixelSize * factor < 1 });
        pen.drawImage(canvas, 0, 0, canvas.width * factor, canvas.height * factor);
      };
      if (strength < 1) paint(1, 1);
      paint(Math.ceil(1 / pixelSize), strength);
    });
  }
}

// With no layer, the land is blank.
function costPicture(preview, layer) {
  const { levels } = preview;
  const shade = (level) =>
    layer in levels && level < BARRIER_LEVEL ? level / (BARRIER_LEVEL - 1) : 0;
  return new Picture(levels[layer] ?? levels[0], preview, (level) => [
    ...along(COST_RAMP, shade(level)),
    255,
  ]);
}

function barrierPicture(preview) {
  const colourOf = (level) => (level === BARRIER_LEVEL ? [...BARRIER_RGB, 255] : null);
  return new Picture(preview.levels[0], preview, colourOf);
}

function detourColour({ percents }, most, level) {
  return percents[level] <= most ? along(DETOUR_RAMP, percents[level] / most) : null;
}

function detourPicture(preview, detours, most) {
  const colourOf = (level) => detourColour(detours, most, level)?.concat(DETOUR_OPACITY);
  return new Picture(detours.levels, preview, colourOf, Math.min);
}

function drawDetourNodes(pen, projection, detours, most) {
  detours.levels.forEach((level, node) => {
    const colour = detourColour(detours, most, level);
    const [x, y] = pixelOf(projection, detours.xy, node);
    if (colour) Object.assign(pen, { fillStyle: cssColour(colour) }).fillRect(x - 5, y - 5, 10, 10);
  });
}

// Rubs out the cells that routes run through, which a coarse picture of the barriers may cover.
function openGates(pen, projection, gates) {
  onGrid(pen, projection, data.map.cells, () => {
    for (const [row, column] of pairsOf(gates)) pen.clearRect(column, row, 1, 1);
  });
}

// Draws in the units of a grid, such as the preview's pixels, through its affine transform.
function onGrid(pen, { across, down, left, top }, [a, d, b, e, c, f], draw) {
  pen.save();
  pen.transform(a * across, d * down, b * across, e * down, c * across + left, f * down + top);
  draw(Math.min(Math.hypot(a * across, d * down), Math.hypot(b * across, e * down)));
  pen.restore();
}

function drawNodes(pen, projection) {
  const { dots } = data.map;
  pen.fillStyle = "#aab2ba";
  for (let node = 0; 2 * node < dots.length; node++) {
    const [x, y] = pixelOf(projection, dots, node);
    pen.fillRect(x - 1, y - 1, 2, 2);
  }
}
