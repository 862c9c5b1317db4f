// Tables, none of which may be cut off.

function tableRow([title, ...cells]) {
  const values = cells.map((cell) => element("td", {}, cell));
  return element("tr", {}, element("th", { scope: "row" }, title), ...values);
}

function fillTable(id, headings, rows) {
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  byId(id).replaceChildren(element("thead", {}, head), element("tbody", {}, ...rows));
  fitTable(byId(id).parentNode);
}

// Where a table is wider than its box, each row's title takes a line of its own.
function fitTable(box) {
  if (!box.classList.contains("scroll")) return;
  box.classList.remove("stacked");
  if (box.scrollWidth <= box.clientWidth) return;
  const figures = [...box.querySelectorAll("td")].flatMap(
    (cell) => cell.textContent.match(/[\d,.]+/g) ?? [],
  );
  box.style.setProperty("--characters", Math.max(...figures.map(({ length }) => length)));
  const headings = [...box.querySelectorAll("thead th + th")].filter((th) => th.textContent);
  box.style.setProperty("--columns", headings.length);
  box.classList.add("stacked");
}

function setUpTables() {
  const fitAll = () => document.querySelectorAll(".scroll").forEach(fitTable);
  addEventListener("resize", fitAll);
  watch(["printing"], fitAll);
}
