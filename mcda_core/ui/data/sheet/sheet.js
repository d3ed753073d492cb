// The sheet is drawn as its owner has it. With criteria in rows, data.rows are therefore its columns.
const COLOURS = {
  headings: "Headings",
  names: "Names",
  criterion: "Criteria",
  class: "Classes",
  weights: "Weights",
  other: "Other columns",
  out: "Left out",
  asked: "In question",
};
const ROW_COLOURS = { weights: "weights", "left out": "out", alternative: "" };
const COLUMN_COLOURS = { names: "names", criterion: "criterion", class: "class", credibility: "class", "left out": "out" };

const rowColour = ({ role }) => role && (ROW_COLOURS[role] ?? "headings");
const columnColour = ({ role }) => role && (COLUMN_COLOURS[role] ?? "other");

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function cellColour(row, column) {
  if (!row.role || (column.role === "left out" && row.role !== "left out")) return columnColour(column);
  return rowColour(row) || columnColour(column);
}

// Arrow keys on a closed box change its value at each step, and each would read the file again.
function whenChosen(box, action) {
  let isStepping = false;
  const commit = () => box.value !== box.dataset.role && action((box.dataset.role = box.value));
  box.addEventListener("keydown", ({ key }) => {
    isStepping = key !== "Enter";
    if (!isStepping) commit();
  });
  box.addEventListener("pointerdown", () => (isStepping = false));
  box.addEventListener("change", () => isStepping || commit());
  box.addEventListener("blur", commit);
}

function roleBox(title, role, choices, names, send) {
  if (!choices.length) return make("span", { className: "fixed" }, names[role] ?? "");
  const box = make("select", { ariaLabel: title });
  for (const value of new Set([...choices, role])) {
    box.append(make("option", { value, disabled: !choices.includes(value) }, names[value] ?? "Choose…"));
  }
  box.value = box.dataset.role = role;
  whenChosen(box, (chosen) => send({ was: role, role: chosen }));
  return box;
}

function heading(scope, label, colour, ...parts) {
  return make("th", { scope, className: colour }, make("div", {}, make("b", {}, label), ...parts));
}

// A matrix of elements, with a line for each of data.rows and for each run of rows that is folded away.
function lines(data, send) {
  const [rowWord, columnWord] = data.is_turned ? ["Column", "Row"] : ["Row", "Column"];
  const [rowScope, columnScope] = data.is_turned ? ["col", "row"] : ["row", "col"];
  const columnHeadings = data.columns.map((column) => {
    const choices = column.role === "left out" ? [] : data.column_choices;
    const title = `${columnWord} ${column.label} holds`;
    const box = roleBox(title, column.role, choices, data.names, (said) => send({ ...said, column: column.name }));
    return heading(columnScope, column.label, columnColour(column), box);
  });
  const found = [[make("td", { className: "corner" }), ...columnHeadings]];
  data.rows.forEach((row, at) => {
    if (row.skipped_before) {
      const all = row.skipped_before.toLocaleString("en");
      const words = row.skipped_before > data.at_once ? `${data.at_once} of ${all}` : `${all} more`;
      const onclick = () => send({ after: data.rows[at - 1]?.number ?? 0, before: row.number });
      const fold = heading(rowScope, "⋯", "fold", make("button", { type: "button", onclick }, `Show ${words}`));
      found.push([fold, ...data.columns.map(() => make("td", { className: "fold" }))]);
    }
    const title = `${rowWord} ${row.label} holds`;
    const box = roleBox(title, row.role, data.row_choices, data.names, (said) => send({ ...said, row: row.number }));
    const why = row.why ? [make("small", {}, row.is_doubtful ? `⚠ ${row.why}` : row.why)] : [];
    const cells = row.cells.map((text, place) => {
      const column = data.columns[place];
      const address = data.is_turned ? row.label + column.label : column.label + row.label;
      const className = `${cellColour(row, column)}${data.asked.includes(address) ? " asked" : ""}`;
      return make("td", { className, title: text.length > 20 ? text : "" }, text);
    });
    found.push([heading(rowScope, row.label, rowColour(row), box, ...why), ...cells]);
    if (row.is_doubtful) found.at(-1).forEach((cell) => cell.classList.add("doubtful"));
  });
  return data.is_turned ? found[0].map((_, place) => found.map((line) => line[place])) : found;
}

// A title or a note runs on over the empty cells beside it, as in a spreadsheet, and does not widen its column.
function letNotesRunOn(frame) {
  for (const cell of frame.querySelectorAll("td.out:not(:empty)")) {
    while (cell.nextElementSibling?.matches("td.out:empty")) {
      cell.nextElementSibling.remove();
      cell.colSpan += 1;
    }
  }
}

export default function ({ parentElement: root, data, setTriggerValue }) {
  const [frame, legend] = [root.querySelector(".frame"), root.querySelector(".legend")];
  const drawn = JSON.stringify(data);
  if (frame.drawn === drawn) return;
  frame.drawn = drawn;

  const focused = root.activeElement?.ariaLabel;
  const [first, ...rest] = lines(data, (said) => setTriggerValue("answer", said)).map((line) => make("tr", {}, ...line));
  frame.replaceChildren(make("table", {}, make("thead", {}, first), make("tbody", {}, ...rest)));
  letNotesRunOn(frame);
  const used = Object.keys(COLOURS).filter((colour) => frame.querySelector(`td.${colour}`));
  legend.replaceChildren(...used.map((colour) => make("span", { className: colour }, COLOURS[colour])));
  [...frame.querySelectorAll("select")].find((box) => box.ariaLabel === focused)?.focus({ preventScroll: true });
}
