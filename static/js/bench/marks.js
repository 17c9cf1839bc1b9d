// Shows the server's figures, and marks the cells that it refuses or suspects.

import { element } from "../common.js";
import { askForReason } from "./keeping.js";
import { fields, labelOf, settings, sheet, text, visit } from "./page.js";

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
    const reason = message && !errors[name] ? state.kept[name] : undefined;
    input.classList.toggle("suspect", Boolean(message) && !errors[name] && !reason);
    input.classList.toggle("kept", Boolean(reason));
    input.setAttribute("aria-invalid", name in errors);
    input.title = message ?? "";
    beside(input, errors[name]);
    // A refusal that many cells share is listed once. Each marked reading needs its own answer.
    const key = errors[name] ?? name;
    if (message && !items.has(key)) items.set(key, name in errors ? item(input, message, "error") : marked(input, message, reason));
  }
  document.getElementById("marks").replaceChildren(...[...items.values()].slice(0, MOST_LISTED));
}

function beside(input, message) {
  const field = input.closest(".field");
  field?.querySelector(".errorlist")?.remove();
  if (field && message) input.after(element("p", { className: "errorlist" }, message));
}

function item(input, message, kind, ...more) {
  const link = element("button", { type: "button", className: "link", onclick: () => visit(input) }, labelOf(input));
  return element("li", { className: `notice ${kind}` }, link, `: ${message}`, ...more);
}

function marked(input, message, reason) {
  if (reason) return item(input, message, "kept", element("i", { className: "answer" }, text("kept", { reason })));
  const keep = element("button", { type: "button", className: "answer", onclick: () => askForReason(input, message) }, text("keep"));
  return item(input, message, "warning", keep);
}
