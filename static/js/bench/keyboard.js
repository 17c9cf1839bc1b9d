// Enter follows the order of measuring; the arrows follow the grid.

import { order, placeOf, rows, sheet, visit } from "./page.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

function inOrder(input, step) {
  if (order.includes(input)) return order[order.indexOf(input) + step] ?? (step > 0 && document.getElementById("evaluate"));
  // Outside the order stand a mounting position, the top of a decreasing series, and the held one of a pair.
  const beside = placeOf(input) && input.name.startsWith("readings.series") && rows[placeOf(input).row][placeOf(input).column ^ 1];
  if (beside) return beside;
  return inGrid(input, -step, 0) ?? order.find((each) => each.name.startsWith(input.name.replace(/position$/, "")));
}

function inGrid(input, down, across) {
  let { row, column } = placeOf(input) ?? {};
  do {
    row += down;
    column += across;
  } while (rows[row]?.[column] === null);
  return rows[row]?.[column];
}

// Left and right belong to the text until the cursor has reached its end.
function leavesText(input, key) {
  const { selectionStart: start, selectionEnd: end, value } = input;
  if (start === 0 && end === value.length) return true;
  return { ArrowLeft: end === 0, ArrowRight: start === value.length }[key] ?? true;
}

sheet.addEventListener("keydown", (event) => {
  const input = event.target;
  if (!input.matches("input, select") || event.altKey || event.ctrlKey || event.metaKey) return;
  let target;
  if (event.key === "Enter") target = inOrder(input, event.shiftKey ? -1 : 1);
  else if (event.key in ARROWS && !event.shiftKey && placeOf(input) && leavesText(input, event.key)) target = inGrid(input, ...ARROWS[event.key]);
  if (target) {
    event.preventDefault();
    visit(target);
    if (event.key === "Enter" && !event.shiftKey) target.dispatchEvent(new Event("advanced", { bubbles: true }));
  }
});
