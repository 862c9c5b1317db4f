// What the reader has chosen. Each part of the page watches the keys that it shows.

const WORK = ["chosen", "pinned", "preference", "limits", "shortlist", "sorting"];
const frontiers = data.frontiers.map(
  (packed) => new (OBJECTIVES.length === 2 ? TradeOff : Envelope)(packed),
);
const watchers = [];
const workOn = new Map(); // Each frontier keeps its own WORK while another is shown.
const state = {
  frontier: null,
  chosen: null,
  hovered: null,
  shown: null, // The hovered solution, or else the chosen one.
  pinned: null,
  preference: null, // Only while the chosen solution is the answer to it.
  limits: [],
  shortlist: new Set(),
  sorting: 1, // The shortlist's column, counted from 1, and negative if it descends.
  units: "km",
  printing: false,
};

// A change of frontier concerns every watcher. None is called for a frontier that is empty.
function watch(keys, show) {
  watchers.push({ keys: ["frontier", ...keys], show });
}

function update(changes) {
  const before = { ...state };
  Object.assign(state, changes);
  state.shown = state.hovered ?? state.chosen;
  workOn.set(state.frontier, Object.fromEntries(WORK.map((key) => [key, state[key]])));
  if (!state.frontier.count) return;
  for (const { keys, show } of watchers) {
    if (keys.some((key) => state[key] !== before[key])) show();
  }
}

const named = (index) => state.frontier.named(index);
// The pinned solution, unless it is the one that is shown.
const rival = () => (state.pinned === state.shown ? null : state.pinned);
// The one or two solutions that the tables set side by side, each after the name of its colour.
const compared = () =>
  [
    ["chosen", state.shown],
    ["pinned", rival()],
  ].filter(([, index]) => index !== null);

function choose(index, changes = {}) {
  update({ chosen: index ?? state.chosen, hovered: null, preference: null, ...changes });
}

function chooseAfter(steps) {
  choose(clamp(state.chosen + steps, 0, state.frontier.keys.length - 1));
}

// The keys that choose, on any chart.
function choosingKeys() {
  const stepBy = (steps) => () => chooseAfter(steps);
  const leap = (way) => () =>
    chooseAfter(way * Math.max(10, Math.round(state.frontier.count / 50)));
  return {
    ArrowLeft: stepBy(-1),
    ArrowUp: stepBy(-1),
    ArrowRight: stepBy(1),
    ArrowDown: stepBy(1),
    PageUp: leap(-1),
    PageDown: leap(1),
    Home: () => choose(0),
    End: () => choose(state.frontier.count - 1),
    p: () => togglePin(state.shown),
  };
}

function chooseAt(preference) {
  update({ hovered: null, ...state.frontier.answer(preference) });
}

function togglePin(index) {
  update({ pinned: state.pinned === index ? null : index });
}

function toggleListed(index) {
  const shortlist = new Set(state.shortlist);
  if (!shortlist.delete(index)) shortlist.add(index);
  update({ shortlist });
}

// How a pair first appears: with the choices that the report was written with.
function openingWork({ opening, lineIndices }) {
  const shortlist = new Set([...opening.shortlist, ...lineIndices]);
  return { ...opening, shortlist, pinned: null, sorting: 1 };
}
