"use strict";

// One chart at a time, so that the page can be read meanwhile; printing draws the rest at once.
async function drawCharts() {
  const figures = JSON.parse(document.getElementById("figures").textContent);
  const waiting = [...document.querySelectorAll("[data-figure]")];

  function draw(place) {
    const { data, layout } = figures[place.dataset.figure];
    return Plotly.newPlot(place, data, { ...layout, width: place.clientWidth }, { displayModeBar: false });
  }

  window.addEventListener("beforeprint", () => waiting.splice(0).forEach(draw));
  keepShort();
  while (waiting.length) {
    await draw(waiting.shift());
    await new Promise((resume) => setTimeout(resume));
  }
  document.body.dataset.drawn = "all";
}

// Folds away the appendix's details, the least needed first, until the report prints on ten pages. A list of more than
// sixty decisions may add its own. Whatever the reader unfolds again is printed.
function keepShort() {
  const [pageHeight, lostAtBreaks, printedFont] = [945, 0.1, "12px"]; // Letter is the shorter paper.
  const [main, resolution] = ["main", "#summary"].map((selector) => document.querySelector(selector));
  const shown = document.querySelectorAll("#list tbody tr:not([hidden])").length;
  const mostPages = 10 + Math.max(shown - 60, 0) / 12;

  const bottom = (element) => element.getBoundingClientRect().bottom;
  const firstPages = () => bottom(resolution) - bottom(main.querySelector("nav"));
  const laterPages = () => (bottom(main) - bottom(resolution)) * (1 + lostAtBreaks);
  const pages = () => Math.ceil(firstPages() / pageHeight) + laterPages() / pageHeight;

  document.documentElement.style.fontSize = printedFont;
  // A resolution that is only a little too long for one page gets smaller type.
  const fitting = 1 - (firstPages() - pageHeight) / resolution.offsetHeight;
  if (fitting < 1 && fitting > 0.85) resolution.style.zoom = fitting - 0.01;
  for (const name of ["specialists", "test", "points", "subtotals", "scores", "curves", "reviews", "second-opinion"]) {
    if (pages() > mostPages) document.querySelector(`[data-part="${name}"]`)?.removeAttribute("open");
  }
  document.documentElement.style.fontSize = "";
}

function enableSearch() {
  const [list, search, classFilter, showAll, showing] = ["list", "search", "class-filter", "show-all", "showing"].map(
    (id) => document.getElementById(id),
  );
  const rows = [...list.tBodies[0].rows];
  const names = rows.map((row) => row.cells[0].textContent.toLowerCase());
  let limit = Number(list.dataset.shown);

  function update() {
    const wanted = search.value.trim().toLowerCase();
    let found = 0;
    rows.forEach((row, index) => {
      const matches = names[index].includes(wanted) && ["", row.dataset.class].includes(classFilter.value);
      row.hidden = !matches || ++found > limit;
    });
    const [shown, all] = [Math.min(found, limit), rows.length].map((count) => count.toLocaleString("en"));
    const filtered = found < rows.length ? ` (${found.toLocaleString("en")} match)` : "";
    showing.textContent = `Showing ${shown} of ${all}${filtered}.`;
    showing.classList.toggle("shows-all", shown === all);
    showAll.hidden = found <= limit;
  }

  search.addEventListener("input", update);
  classFilter.addEventListener("change", update);
  showAll.addEventListener("click", () => {
    limit = Infinity;
    update();
  });
  update();
}

// A table that is too wide for the page gets smaller type. Only a word that no column could hold is broken.
function fitTables() {
  const isTooWide = (table) => table.scrollWidth * Number(table.style.zoom || 1) > table.parentElement.clientWidth + 1;
  for (const cell of document.querySelectorAll("td, th")) {
    if (/[^\s-]{25}/.test(cell.textContent)) cell.classList.add("may-break");
  }
  for (const table of [...document.querySelectorAll(":not(.bands) > table")].filter(isTooWide)) {
    table.style.zoom = Math.max(table.parentElement.clientWidth / table.scrollWidth, 0.7);
    table.classList.toggle("may-break", isTooWide(table));
  }
}

fitTables();
enableSearch();
drawCharts();
