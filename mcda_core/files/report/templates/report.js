"use strict";

function drawCharts() {
  const figures = JSON.parse(document.getElementById("figures").textContent);
  for (const place of document.querySelectorAll("[data-figure]")) {
    const { data, layout } = figures[place.dataset.figure];
    Plotly.newPlot(place, data, { ...layout, width: place.clientWidth }, { displayModeBar: false });
  }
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
