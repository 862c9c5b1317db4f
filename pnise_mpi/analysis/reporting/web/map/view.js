// The part of the map that is on the screen. It works in double precision, as a canvas does not.

const MOST_MAP_ZOOM = 4000;
const PRINT_SHARPNESS = 3;

class MapView {
  constructor(canvas) {
    this.canvas = canvas;
  }

  // The view keeps to this box, whatever the canvas's size, until it is moved.
  fit([left, bottom, right, top]) {
    Object.assign(this, { x: (left + right) / 2, y: (bottom + top) / 2 });
    Object.assign(this, { spanX: right - left, spanY: top - bottom });
  }

  // Slide the view so that it shows as little beyond the map's edges as it can.
  keepToMap() {
    const { across, down, width, height } = this.projection();
    const [left, bottom, right, top] = state.frontier.area.extent;
    const slide = (middle, span, shown, low, high) => {
      const wanted =
        shown > high - low ? (low + high) / 2 : clamp(middle, low + shown / 2, high - shown / 2);
      return clamp(wanted, middle - (shown - span) / 2, middle + (shown - span) / 2);
    };
    this.x = slide(this.x, this.spanX, width / across, left, right);
    this.y = slide(this.y, this.spanY, -height / down, bottom, top);
  }

  // From map coordinates to CSS pixels: pixel x = across * x + left, pixel y = down * y + top.
  projection() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const { aspect } = state.frontier.area;
    const across = Math.min(width / this.spanX, height / (this.spanY * aspect));
    const down = -across * aspect;
    return {
      across,
      down,
      left: width / 2 - this.x * across,
      top: height / 2 - this.y * down,
      width,
      height,
    };
  }

  pointAt(pixelX, pixelY) {
    const { across, down, left, top } = this.projection();
    return [(pixelX - left) / across, (pixelY - top) / down];
  }

  pan(right, down) {
    const projection = this.projection();
    const [west, south, east, north] = state.frontier.area.extent;
    this.x = clamp(this.x - right / projection.across, west, east);
    this.y = clamp(this.y - down / projection.down, south, north);
  }

  // The point under the pixel stays where it is.
  zoom(factor, pixelX = this.canvas.clientWidth / 2, pixelY = this.canvas.clientHeight / 2) {
    const [left, bottom, right, top] = state.frontier.area.extent;
    const [x, y] = this.pointAt(pixelX, pixelY);
    const now = Math.min((right - left) / this.spanX, (top - bottom) / this.spanY);
    const change = clamp(now * factor, 0.7, MOST_MAP_ZOOM) / now;
    Object.assign(this, { spanX: this.spanX / change, spanY: this.spanY / change });
    Object.assign(this, { x: x + (this.x - x) / change, y: y + (this.y - y) / change });
  }
}

// A cleared canvas of the view's size, on which to draw in CSS pixels.
function penFor(canvas, { width, height }) {
  const sharpness = state.printing ? PRINT_SHARPNESS : devicePixelRatio;
  const size = { width: Math.round(width * sharpness), height: Math.round(height * sharpness) };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const pen = canvas.getContext("2d");
  pen.setTransform(sharpness, 0, 0, sharpness, 0, 0);
  pen.clearRect(0, 0, width + 1, height + 1);
  return pen;
}

const pixelAt = ({ across, down, left, top }, [x, y]) => [x * across + left, y * down + top];
const pixelOf = (projection, xy, node) => pixelAt(projection, pointAt(xy, node));

function gapToSegment([x, y], [x1, y1], [x2, y2]) {
  const [right, down] = [x2 - x1, y2 - y1];
  const share = clamp(((x - x1) * right + (y - y1) * down) / (right ** 2 + down ** 2 || 1), 0, 1);
  return Math.hypot(x1 + share * right - x, y1 + share * down - y);
}
