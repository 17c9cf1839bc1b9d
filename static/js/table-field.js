// Shows a table field's tab-separated text as a grid, and keeps that text up to date.

import { element } from "./common.js";

const linesOf = (text) => text.split(/\r\n|\r|\n/).filter((line) => line.trim()).map((line) => line.split("\t"));

function enhance(holder) {
  const source = holder.querySelector("textarea");
  const columns = JSON.parse(source.dataset.columns);
  const heads = columns.map(({ label, unit, text, choices }) =>
    element("th", { scope: "col", className: text || choices.length ? "" : "number" }, label, element("small", {}, unit ? `in ${unit}` : "\u00a0")),
  );
  const body = element("tbody", {});
  const problem = element("p", { className: "errorlist", role: "alert" });
  const rows = [];
  const marked = (source.dataset.marked ?? "").split(" ");

  function control({ key, label, text, choices, required }) {
    const made = choices.length
      ? element("select", {}, ...[["", ""], ...choices].map(([key, name]) => new Option(name, key)))
      : element("input", { autocomplete: "off", className: text ? "" : "number", inputMode: text ? "text" : "decimal" });
    made.classList.toggle("optional", !required);
    // A mark on "3.accelerations" is one on each of that row's accelerations.
    made.classList.toggle("suspect", marked.some((cell) => `${rows.length}.${key}.`.startsWith(`${cell}.`)));
    made.addEventListener("input", () => made.classList.remove("suspect"));
    made.ariaLabel = `${holder.dataset.row} ${rows.length + 1}, ${label}`;
    return made;
  }

  function addRow() {
    const controls = columns.map(control);
    rows.push(controls);
    body.append(element("tr", {}, element("th", { scope: "row" }, rows.length), ...controls.map((each) => element("td", {}, each))));
  }

  function put(control, text) {
    // What is none of the choices stays in view, so that the server can refuse it by name.
    const known = control.options && [...control.options].find((each) => [each.value, each.text].includes(text));
    if (control.options && !known) control.add(new Option(text, text));
    control.value = known ? known.value : text;
  }

  function place(block, top, left) {
    block.forEach((cells, row) => {
      while (rows.length <= top + row) addRow();
      cells.slice(0, columns.length - left).forEach((text, column) => put(rows[top + row][left + column], text.trim()));
    });
    store();
  }

  function store() {
    if (!rows.length || rows.at(-1).some((each) => each.value)) addRow();
    source.value = rows.map((row) => row.map((each) => each.value.replace(/\t/g, " ")).join("\t")).join("\n");
  }

  function placeOf(target) {
    const row = rows.findIndex((each) => each.includes(target));
    return [row, rows[row].indexOf(target)];
  }

  body.addEventListener("input", store);
  body.addEventListener("paste", (event) => {
    const block = linesOf(event.clipboardData.getData("text/plain"));
    if (block.flat().length < 2) return;
    event.preventDefault();
    const [top, left] = placeOf(event.target);
    const fits = block.every((cells) => !cells.slice(columns.length - left).join("").trim());
    problem.textContent = fits ? "" : holder.dataset.tooWide;
    if (fits) place(block, top, left);
  });
  body.addEventListener("keydown", (event) => {
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || (event.target.options && event.key !== "Enter")) return;
    event.preventDefault();
    const [row, column] = placeOf(event.target);
    rows[row + step]?.[column].focus();
  });

  place(linesOf(source.value), 0, 0);
  source.hidden = true;
  holder.append(element("table", {}, element("thead", {}, element("tr", {}, element("td", {}), ...heads)), body), problem);
}

document.querySelectorAll(".typed-table").forEach(enhance);
