// Hatching and dots, which tell barriers and detours from land where there is no colour.

const TEXTURE_PIXELS = 6;
const TEXTURES = {
  hatched: texture("#b9dcee", (x, y) => (x + y) % TEXTURE_PIXELS === 0),
  dotted: texture("#7a4a00", (x, y) => x === y && x % 3 === 0),
};
const texturedLayer = element("canvas");

function texture(colour, isInked) {
  const canvas = element("canvas", { width: TEXTURE_PIXELS, height: TEXTURE_PIXELS });
  const pen = Object.assign(canvas.getContext("2d"), { fillStyle: colour });
  for (let x = 0; x < TEXTURE_PIXELS; x++) {
    for (let y = 0; y < TEXTURE_PIXELS; y++) if (isInked(x, y)) pen.fillRect(x, y, 1, 1);
  }
  return canvas;
}

// Whatever `draw` paints with the pen that it is given gets the texture.
function drawTextured(pen, projection, name, draw) {
  const { width, height } = projection;
  const own = penFor(texturedLayer, projection);
  draw(own);
  own.save();
  own.globalCompositeOperation = "source-atop";
  own.fillStyle = own.createPattern(TEXTURES[name], "repeat");
  own.fillRect(0, 0, width, height);
  own.restore();
  pen.drawImage(texturedLayer, 0, 0, width, height);
}

const cssTexture = (name) => `url(${TEXTURES[name].toDataURL()})`;
