// Where a point of the map lies on Earth, from a lattice of directions from the Earth's centre.
// Unlike longitudes, these vary smoothly over the poles and the date line.

const EQUATOR_RADIUS = 6378137;
const ECCENTRICITY_SQUARED = 0.00669437999014; // WGS 84
const DEGREES = 180 / Math.PI;

// Cubic interpolation along one side of the lattice: the first of four nodes, and their weights.
function latticeWeights(share, size) {
  const position = share * (size - 1);
  const first = clamp(Math.floor(position) - 1, 0, size - 4);
  const t = position - first;
  return [
    first,
    [
      (-(t - 1) * (t - 2) * (t - 3)) / 6,
      (t * (t - 2) * (t - 3)) / 2,
      (-t * (t - 1) * (t - 3)) / 2,
      (t * (t - 1) * (t - 2)) / 6,
    ],
  ];
}

// [longitude, latitude] in radians, which is NaN outside the coordinate system's domain.
function lonLatAt(x, y) {
  const {
    extent: [left, bottom, right, top],
    earth: { size, normals },
  } = state.frontier.area;
  const [column, acrossWeights] = latticeWeights((x - left) / (right - left), size);
  const [row, upWeights] = latticeWeights((y - bottom) / (top - bottom), size);
  const sum = [0, 0, 0];
  upWeights.forEach((up, i) =>
    acrossWeights.forEach((across, j) => {
      for (const axis of [0, 1, 2])
        sum[axis] += up * across * normals[3 * ((row + i) * size + column + j) + axis];
    }),
  );
  return [Math.atan2(sum[1], sum[0]), Math.atan2(sum[2], Math.hypot(sum[0], sum[1]))];
}

// The metres east and north that a short move on the map covers.
function groundMove(x, y, right, up) {
  const [lon, lat] = lonLatAt(x, y);
  const [nextLon, nextLat] = lonLatAt(x + right, y + up);
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(lat) ** 2;
  const radius = EQUATOR_RADIUS / Math.sqrt(flattening);
  const east = Math.cos(nextLat) * Math.sin(nextLon - lon);
  const north =
    Math.cos(lat) * Math.sin(nextLat) - Math.sin(lat) * Math.cos(nextLat) * Math.cos(nextLon - lon);
  return [radius * east, (radius * north * (1 - ECCENTRICITY_SQUARED)) / flattening];
}

// At a point: the ground length of a unit of x, and north's angle clockwise from the screen's up.
// With no place on Earth, north is the way that y grows; bare cells have none.
function groundAt(x, y) {
  const {
    extent: [left, bottom, right, top],
    earth,
    aspect,
  } = state.frontier.area;
  const { unitLength } = data.map;
  if (!earth) return { unitLength, north: data.lengthUnit === "cells" ? NaN : 0 };
  const step = (right - left) * 1e-4;
  const inside = [clamp(x, left, right), clamp(y, bottom, top)];
  const across = groundMove(...inside, step, 0);
  const up = groundMove(...inside, 0, step / aspect);
  const handedness = Math.sign(across[0] * up[1] - up[0] * across[1]);
  return {
    unitLength: Math.hypot(...across) / step,
    north: Math.atan2(-handedness * up[0], handedness * across[0]) * DEGREES,
  };
}
