// Shows the server's figures, and marks the cells that it refuses or suspects.

import { element } from "../common.js";
import { fields, labelOf, settings, sheet, visit } from "./page.js";

const MOST_LISTED = 8;
const missing = { ...settings.state.missing };

export function showFigures(state) {
  for (const output of document.querySelectorAll("[data-figure]")) {
    output.textContent = state.figures[output.dataset.figure] ?? "";
  }
  sheet.querySelector(".grid").classList.toggle("provisional", state.provisional);
  document.getElementById("provisional").hidden = !state.provisional;
}

export const forgetMissing = (input) => delete missing[input.name];

export function showMarks(state) {
  const errors = { ...missing, ...state.errors };
  const items = new Map();
  for (const [name, input] of fields) {
    const message = errors[name] ?? state.suspects[name];
    input.classList.toggle("suspect", Boolean(message) && !errors[name]);
    input.setAttribute("aria-invalid", name in errors);
    input.title = message ?? "";
    beside(input, errors[name]);
    // One cause, such as a pasted series, is listed once.
    if (message && !items.has(message)) items.set(message, item(input, message, name in errors));
  }
  document.getElementById("marks").replaceChildren(...[...items.values()].slice(0, MOST_LISTED));
}

function beside(input, message) {
  const field = input.closest(".field");
  field?.querySelector(".errorlist")?.remove();
  if (field && message) input.after(element("p", { className: "errorlist" }, message));
}

function item(input, message, refused) {
  const link = element("button", { type: "button", className: "link", onclick: () => visit(input) }, labelOf(input));
  return element("li", { className: `notice ${refused ? "error" : "warning"}` }, link, `: ${message}`);
}
