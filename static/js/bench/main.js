// Wires the bench together.

import { csrfToken } from "../common.js";
import { recover } from "./drafts.js";
import { nextReading, showStep } from "./guide.js";
import "./keyboard.js";
import { forgetMissing, showFigures, showMarks } from "./marks.js";
import { isReading, order, settings, sheet, visit } from "./page.js";
import "./paste.js";
import { changed, currentVersion, flush } from "./saving.js";

// A number that is only half typed would look like a slip, so marks wait until its cell is left.
let typing = false;

sheet.addEventListener("input", ({ target }) => {
  typing = true;
  target.classList.remove("suspect", "kept"); // The mark was about the reading that is being replaced.
  changed(target, false);
});

function finished({ target }) {
  typing = false;
  forgetMissing(target);
  changed(target, true);
}

sheet.addEventListener("change", finished);
// There is no change event for a cell that ends with the text it began with.
sheet.addEventListener("focusout", (event) => typing && finished(event));

sheet.addEventListener("saved", ({ detail: state }) => {
  showFigures(state);
  if (!typing) showMarks(state);
});

document.getElementById("evaluate")?.form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  if (!(await flush())) return;
  form.elements.seen_version.value = currentVersion();
  form.elements.csrfmiddlewaretoken.value = csrfToken();
  form.submit();
});

function firstToFill() {
  const begun = order.some((input) => isReading(input) && input.value);
  return (begun && nextReading()) || order.find((input) => !input.value);
}

showFigures(settings.state);
showMarks(settings.state);
recover();
showStep();
const start = document.getElementById(location.hash.slice(1)) ?? sheet.querySelector('[aria-invalid="true"]') ?? firstToFill();
if (start && !sheet.disabled) {
  start.focus({ preventScroll: Boolean(document.querySelector("main > .notice:not([hidden])")) && !location.search });
  if (location.hash) visit(start);
}
