// Several presses of an arrow key make one move, so the server hears only where the row comes to rest.
const KEY_PAUSE_MS = 350;

function makeRow(name, colour) {
  const row = document.createElement("li");
  row.tabIndex = 0;
  if (colour) {
    const swatch = row.appendChild(document.createElement("span"));
    swatch.className = "swatch";
    swatch.style.background = colour;
  }
  const text = row.appendChild(document.createElement("span"));
  text.className = "name";
  text.textContent = name;
  return row;
}

export default function ({ parentElement: root, data, setTriggerValue }) {
  const list = root.querySelector("ol");
  const rows = () => [...list.children];
  const names = () => rows().map((row) => row.textContent);
  const place = (row) => rows().indexOf(row);

  function draw() {
    const focused = root.activeElement?.textContent;
    list.replaceChildren(...data.items.map((name, index) => makeRow(name, data.colours[index])));
    list.ariaLabel = `${data.label}: drag a row, or move it with the up and down arrow keys`;
    root.querySelector(".first").textContent = data.first;
    root.querySelector(".last").textContent = data.last;
    rows().find((row) => row.textContent === focused)?.focus({ preventScroll: true });
  }

  // The neighbours move instead of the row, which would lose its focus and the pointer if it left the list.
  function move(row, target) {
    while (place(row) < target && row.nextSibling) row.before(row.nextSibling);
    while (place(row) > target && row.previousSibling) row.after(row.previousSibling);
    root.querySelector(".spoken").textContent = `${row.textContent}: place ${place(row) + 1} of ${rows().length}`;
  }

  function follow(row, pointerY, grip) {
    const above = (other) => {
      const box = other.getBoundingClientRect();
      return other !== row && box.top + box.height / 2 < pointerY;
    };
    row.style.translate = "";
    move(row, rows().filter(above).length);
    const [box, bounds] = [row.getBoundingClientRect(), list.getBoundingClientRect()];
    const top = Math.min(Math.max(pointerY - grip, bounds.top), bounds.bottom - box.height);
    row.style.translate = `0 ${top - box.top}px`;
    row.scrollIntoView({ block: "nearest" });
  }

  function settle(changed) {
    list.busy = false;
    if (changed) setTriggerValue("order", names());
  }

  list.onpointerdown = (down) => {
    const row = down.target.closest("li");
    if (!row || down.button) return;
    const start = place(row);
    const grip = down.clientY - row.getBoundingClientRect().top;
    list.busy = true;
    row.setPointerCapture(down.pointerId);
    row.classList.add("held");
    row.onpointermove = (event) => follow(row, event.clientY, grip);
    row.onlostpointercapture = () => {
      row.onpointermove = null;
      row.style.translate = "";
      row.classList.remove("held");
      settle(place(row) !== start);
    };
  };

  list.onkeydown = (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const start = place(event.target);
    move(event.target, start + step);
    if (place(event.target) === start) return;
    event.target.scrollIntoView({ block: "nearest" });
    list.busy = true;
    clearTimeout(list.timer);
    list.timer = setTimeout(() => settle(true), KEY_PAUSE_MS);
  };

  const received = JSON.stringify(data);
  if (list.drawn !== received && !list.busy) {
    list.drawn = received;
    draw();
  }
}
