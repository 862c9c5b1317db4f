// The address keeps the reader's work, as in #route=12&pin=3&list=0,3,12&max-z2=500&units=mi.
// The work on each other pair follows in the same form, as the value of an `other`.

const ADDRESS_DELAY_MS = 150; // Browsers refuse to change the address many times a second.
const ADDRESS_KEYS = ["pair", "route", "pin", "list", "sort", "preference", "units", "other"];

function asAddress(entries) {
  const encoded = (value) => encodeURIComponent(value).replaceAll("%2C", ",");
  return entries
    .filter(([, value]) => value !== null)
    .map(([key, value]) => `${key}=${encoded(value)}`)
    .join("&");
}

function addressOfWork(frontier, { chosen, pinned, shortlist, limits, preference, sorting }) {
  const key = (index) => frontier.keys[index] ?? null;
  const listed = (indices) => [...indices].map(key).join(",");
  const isAsWritten = listed(shortlist) === listed(openingWork(frontier).shortlist);
  return asAddress([
    ["pair", frontiers.length > 1 ? frontier.name : null],
    ["route", key(chosen)],
    ["pin", key(pinned)],
    ["list", isAsWritten ? null : listed(shortlist)],
    ["sort", sorting === 1 ? null : sorting],
    ...limits.map(({ objective, limit }) => [limitOption(objective), limit]),
    ["preference", preference],
  ]);
}

function addressOfState() {
  const others = [...workOn]
    .filter(([frontier]) => frontier !== state.frontier)
    .map(([frontier, work]) => [frontier, addressOfWork(frontier, work)])
    .filter(([frontier, address]) => address !== addressOfWork(frontier, openingWork(frontier)))
    .map(([, address]) => ["other", address]);
  const rest = asAddress([...others, ["units", state.units === "km" ? null : state.units]]);
  return `#${[addressOfWork(state.frontier, state), rest].filter(Boolean).join("&")}`;
}

// What does not fit this report is passed over, and added to `misfits`.
function workOfAddress(frontier, address, misfits) {
  const work = openingWork(frontier);
  if (!frontier.count) return work;
  const known = [...ADDRESS_KEYS, ...OBJECTIVES.map(limitOption)];
  for (const [key, text] of address) if (!known.includes(key)) misfits.push(`${key}=${text}`);
  const read = (key, parse, text = address.get(key)) => {
    const value = text === null ? null : parse(text);
    if (text !== null && value === null) misfits.push(`${key}=${text}`);
    return value;
  };
  const indexOf = (text) => (frontier.keys.includes(text) ? frontier.keys.indexOf(text) : null);
  const preferenceOf = (text) => {
    const weights = text.split(",").map(parseNumber);
    return !weights.includes(null) && frontier.isPreference(weights) ? weights : null;
  };
  const sortingOf = (text) =>
    /^-?[1-9]$/.test(text) && Math.abs(text) <= shortlistColumns(frontier).length ? +text : null;

  const limits = OBJECTIVES.map((objective) => ({
    objective,
    limit: read(limitOption(objective), parseNumber),
  })).filter(({ limit }) => limit !== null);
  if (OBJECTIVES.length === 2 && limits.length === 2) {
    const { objective, limit } = limits.shift();
    misfits.push(`${limitOption(objective)}=${limit}`);
  }
  const [route, preference] = [read("route", indexOf), read("preference", preferenceOf)];
  if (route !== null || preference || limits.length) {
    const answer = preference && frontier.answer(preference);
    const within = limits.length ? frontier.bestWithin(limits) : null;
    const chosen = route ?? answer?.chosen ?? within ?? work.chosen;
    Object.assign(work, { chosen, limits, preference: null }, chosen === answer?.chosen && answer);
  }
  if (address.has("list")) {
    const keys = address.get("list").split(",").filter(Boolean);
    const indices = keys.map((key) => read("list", indexOf, key));
    work.shortlist = new Set(indices.filter((index) => index !== null));
  }
  return { ...work, pinned: read("pin", indexOf), sorting: read("sort", sortingOf) ?? 1 };
}

// Replaces the work on every pair. Returns the pair to show, the units and the misfits.
function readAddress() {
  clearTimeout(addressTimer);
  const address = new URLSearchParams(location.hash.slice(1));
  const first = frontiers.find(({ count }) => count) ?? frontiers[0];
  const pairOf = (part) =>
    part.has("pair") ? frontiers.find(({ name }) => name === part.get("pair")) : first;
  const misfits = [];
  for (const frontier of frontiers) workOn.set(frontier, openingWork(frontier));
  for (const part of [...address.getAll("other").map((t) => new URLSearchParams(t)), address]) {
    if (pairOf(part)) workOn.set(pairOf(part), workOfAddress(pairOf(part), part, misfits));
    else misfits.push(`pair=${part.get("pair")}`);
  }
  const units = address.get("units") === "mi" ? "mi" : "km";
  return { frontier: pairOf(address) ?? first, units, misfits };
}

let addressTimer = 0;
let addressTime = -Infinity;

function writeAddress() {
  clearTimeout(addressTimer);
  const wait = addressTime + ADDRESS_DELAY_MS - performance.now();
  if (wait > 0) {
    addressTimer = setTimeout(writeAddress, wait);
  } else {
    addressTime = performance.now();
    history.replaceState(null, "", addressOfState());
  }
}
