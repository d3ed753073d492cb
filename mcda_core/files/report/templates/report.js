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
  while (waiting.length) {
    await draw(waiting.shift());
    await new Promise((resume) => setTimeout(resume));
  }
  document.body.dataset.drawn = "all";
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

enableSearch();
drawCharts();
