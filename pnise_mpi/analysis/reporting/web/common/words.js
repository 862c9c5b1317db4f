// Numbers and names as a person reads them.

const METRES_IN = { km: 1000, m: 1, mi: 1609.344, ft: 0.3048 };
const SMALLER_UNIT = { km: "m", mi: "ft" };
const NUMBER_FORMATS = [];
const FIXED_FORMATS = []; // Making one is slow.

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const shortened = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
const inSeries = (texts) =>
  [texts.slice(0, -1).join(", "), texts.at(-1)].filter(Boolean).join(" and ");

function readable(value, digits = 6) {
  const size = Math.abs(value);
  if (size && (size < 1e-4 || size >= 1e15))
    return Number(value.toPrecision(digits)).toExponential();
  // Whole numbers keep all their digits.
  const shown = Math.max(digits, Math.floor(Math.log10(size)) + 1);
  NUMBER_FORMATS[shown] ||= new Intl.NumberFormat("en", { maximumSignificantDigits: shown });
  return NUMBER_FORMATS[shown].format(value + 0);
}

function fixedFormat(decimals) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return (FIXED_FORMATS[decimals] ||= new Intl.NumberFormat("en", digits).format);
}

// To three digits, for a bound that must still hold.
function roundedUp(value) {
  const step = 10 ** (Math.floor(Math.log10(value || 1)) - 2);
  return readable(Math.ceil(value / step) * step, 3);
}

// Only the whole is called 100%.
function percent(share) {
  const text = readable(100 * share, Math.abs(share) < 0.01 ? 2 : 3);
  return `${text === "100" && share < 1 - 1e-9 ? "99.9" : text}%`;
}

// With every digit that the weight has, since fewer may pick another solution.
const weightPercent = (share) => `${readable(Number((100 * share).toFixed(13)), 15)}%`;
const signed = (value, format) => (value ? (value > 0 ? "+" : "−") : "") + format(Math.abs(value));

// Lengths are in metres if the coordinate system is known, and else in `data.lengthUnit`.
const lengthUnit = () => (data.lengthUnit === "m" ? state.units : data.lengthUnit);
const inLengthUnit = (length) => length / (METRES_IN[lengthUnit()] ?? 1);
const lengthTitle = () => `Length (${lengthUnit()})`;

// Writes lengths with the decimals that give `typical` four digits.
function lengthFormat(typical) {
  const isCount = data.lengthUnit === "arcs" || !typical;
  const format = fixedFormat(
    isCount ? 0 : clamp(3 - Math.floor(Math.log10(inLengthUnit(typical))), 0, 8),
  );
  return (length) => format(inLengthUnit(length));
}

const roundsToZero = (format, value) => format(Math.abs(value)) === format(0);
const areAsLong = (length, other) =>
  roundsToZero(lengthFormat(Math.max(length, other)), length - other);
const lengthFigure = (length) => lengthFormat(length)(length);

function distance(length) {
  const [unit, value] = [lengthUnit(), inLengthUnit(length)];
  if (unit in SMALLER_UNIT && value && value < 0.1) {
    return `${readable(length / METRES_IN[SMALLER_UNIT[unit]], 3)} ${SMALLER_UNIT[unit]}`;
  }
  return `${readable(value, 3)} ${value === 1 ? unit.replace(/s$/, "") : unit}`;
}

// The largest of 1, 2, 5, 10, 20 and so on that is at most `value`.
function roundDown(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((multiple) => multiple * power <= value) ?? 1);
}
