// Puts the page together.

function showPair(frontier, units = state.units) {
  byId("pair").selectedIndex = frontiers.indexOf(frontier);
  byId("units").value = units;
  say("notice", frontier.notice);
  byId("workspace").hidden = !frontier.count;
  showFacts(frontier);
  update({ frontier, ...workOn.get(frontier), hovered: null, units });
}

function showAddress() {
  const { frontier, units, misfits } = readAddress();
  const text = `This report has nothing that fits part of the address: ${misfits.join(", ")}.`;
  say("misfits", misfits.length ? text : "");
  showPair(frontier, units);
}

function setUpHeader() {
  byId("pair-row").hidden = frontiers.length === 1 && !frontiers[0].name;
  byId("pair").append(...frontiers.map(({ title }) => new Option(title)));
  byId("pair").onchange = (event) => {
    say("misfits", "");
    showPair(frontiers[event.target.selectedIndex]);
    writeAddress();
  };
  byId("units-row").hidden = data.lengthUnit !== "m";
  byId("units").onchange = (event) => update({ units: event.target.value });
  byId("print").onclick = () => print();
}

// The chart and the map are drawn to size, so the page takes its paper layout before it prints.
function setPrinting(printing) {
  document.body.classList.toggle("printing", printing);
  update({ printing, hovered: null });
}

byId("loading").hidden = true;
byId("page").hidden = false;
const hasChooser = OBJECTIVES.length > 1 || frontiers.some(({ lines }) => lines.length);
byId("workspace").classList.toggle("mapless", !data.map);
byId("workspace").classList.toggle("chartless", !hasChooser);
showHeading();
setUpHeader();
setUpComparison();
setUpShortlist();
setUpDownloads();
for (const [wanted, id, ...setUps] of [
  [OBJECTIVES.length === 2, "trade-off", setUpChart, setUpPreference, setUpBudget],
  [OBJECTIVES.length !== 2 && hasChooser, "weights-panel", setUpParallel],
  [OBJECTIVES.length > 2, "weights-controls", setUpWeights, setUpLimits],
  [OBJECTIVES.length === 3, "triangle-box", setUpTriangle],
  [data.map, "map-panel", setUpMap],
  [data.crossings, "crossings-panel", setUpCrossings],
  [!data.map?.cells, "solution-panel", setUpSolution],
]) {
  byId(id).hidden = !wanted;
  if (wanted) for (const setUp of setUps) setUp();
}
setUpTables();
showAddress();
watch([...WORK, "units"], writeAddress);
addEventListener("hashchange", showAddress);
addEventListener("beforeprint", () => setPrinting(true));
matchMedia("print").onchange = (event) => setPrinting(event.matches);
// Not every browser says when a print is cancelled, so any use of the page ends one too.
for (const type of ["afterprint", "pointermove", "pointerdown", "keydown"]) {
  addEventListener(type, () => state.printing && setPrinting(false));
}
