// Several presses of an arrow key make one move, so the server hears only where the cut-off comes to rest.
const KEY_PAUSE_MS = 450;
const PIXELS_A_DIGIT = 9;

// Makes `parent` hold so many elements. Those that it has stay, so a handle keeps the focus and the pointer.
function children(parent, count, make = () => document.createElement("div")) {
  while (parent.children.length > count) parent.lastChild.remove();
  while (parent.children.length < count) parent.append(make());
  return [...parent.children];
}

function makeHandle() {
  const handle = document.createElement("div");
  handle.className = "handle";
  handle.role = "slider";
  handle.tabIndex = 0;
  handle.append(document.createElement("span"));
  return handle;
}

export default function ({ parentElement: root, data, setTriggerValue }) {
  const scale = root.querySelector(".scale");
  const { stops, below, total } = data;
  const [low, high] = [stops[0], stops.at(-1)];
  const across = (mark) => (100 * (mark - low)) / (high - low);
  const show = (mark) => `${Number(mark.toFixed(data.digits))}${data.unit}`;
  // From the worst class up: where each begins, and how many rows lie below that.
  const classes = () => scale.classes;

  function drawRows() {
    const counts = stops.slice(1).map((_, at) => (at + 2 < stops.length ? below[at + 1] : total) - below[at]);
    const most = Math.max(...counts, 1);
    children(root.querySelector(".rows"), counts.length).forEach((bar, at) => {
      bar.style.left = `${across(stops[at])}%`;
      bar.style.width = `calc(${across(stops[at + 1]) - across(stops[at])}% - 1px)`;
      bar.style.height = counts[at] ? `max(${(100 * counts[at]) / most}%, 2px)` : "0";
      bar.style.background = classes().findLast((each, place) => !place || each.below <= below[at]).colour;
    });
  }

  function drawBands() {
    children(root.querySelector(".bands"), classes().length).forEach((band, place) => {
      const [own, next] = [classes()[place], classes()[place + 1] ?? { start: high, below: total }];
      const size = (next.below - own.below).toLocaleString("en");
      band.style.left = `${across(own.start)}%`;
      band.style.width = `${across(next.start) - across(own.start)}%`;
      band.style.background = own.colour;
      band.style.color = own.ink;
      band.textContent = band.title = `${own.name}: ${size}`;
      if (band.scrollWidth > band.clientWidth) band.textContent = size;
      // The counts of two narrow bands would read as one number.
      if (band.clientWidth < PIXELS_A_DIGIT * (size.length + 1)) band.textContent = "";
    });
  }

  function draw() {
    drawRows();
    drawBands();
    handles().forEach((handle, at) => {
      const { name, start } = classes()[at + 1];
      handle.style.left = `${across(start)}%`;
      handle.firstChild.textContent = handle.ariaValueText = show(start);
      handle.ariaLabel = `Cut-off of ${name}`;
      Object.assign(handle, { ariaValueNow: start, ariaValueMin: low, ariaValueMax: high });
    });
    // A label that would cover another stands lower. With no room there either, it shows only while it is in use.
    const rightEnds = [-Infinity, -Infinity];
    handles().forEach((handle) => {
      const { left, right } = handle.firstChild.getBoundingClientRect();
      const line = rightEnds.findIndex((end) => end <= left);
      if (line >= 0) rightEnds[line] = right;
      handle.classList.toggle("lowered", line === 1);
      handle.classList.toggle("crowded", line < 0);
    });
    root.querySelectorAll(".ends span").forEach((end, at) => (end.textContent = show(at ? high : low)));
  }

  const handles = () => children(root.querySelector(".handles"), classes().length - 1, makeHandle);

  // To the stop nearest to `mark` that passes no neighbour.
  function move(place, mark) {
    const [least, most] = [classes()[place - 1].start, classes()[place + 1]?.start ?? high];
    const free = stops.filter((stop) => least <= stop && stop <= most);
    if (!free.length) return;
    const start = free.reduce((best, stop) => (Math.abs(stop - mark) < Math.abs(best - mark) ? stop : best));
    Object.assign(classes()[place], { start, below: below[stops.indexOf(start)] });
    draw();
  }

  function settle(place, from) {
    scale.busy = false;
    const mark = classes()[place].start;
    if (mark !== from) setTriggerValue("moved", { place, mark });
  }

  function listen(handle, place) {
    handle.onpointerdown = (down) => {
      if (down.button) return;
      const from = classes()[place].start;
      const perPixel = (high - low) / scale.getBoundingClientRect().width;
      scale.busy = true;
      handle.setPointerCapture(down.pointerId);
      handle.classList.add("held");
      handle.onpointermove = (event) => move(place, from + (event.clientX - down.clientX) * perPixel);
      handle.onlostpointercapture = () => {
        handle.onpointermove = null;
        handle.classList.remove("held");
        settle(place, from);
      };
    };
    handle.onkeydown = (event) => {
      const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!way) return;
      event.preventDefault();
      const { start } = classes()[place];
      if (!handle.timer) handle.from = start;
      move(place, (way > 0 ? stops.find((stop) => stop > start) : stops.findLast((stop) => stop < start)) ?? start);
      scale.busy = true;
      clearTimeout(handle.timer);
      handle.timer = setTimeout(() => {
        handle.timer = null;
        settle(place, handle.from);
      }, KEY_PAUSE_MS);
    };
  }

  const received = JSON.stringify(data);
  if (scale.drawn !== received && !scale.busy) {
    scale.drawn = received;
    scale.classes = structuredClone(data.classes);
    draw();
  }
  handles().forEach((handle, at) => listen(handle, at + 1));
}
