// The dialog in which a technician says why a marked reading is right.

import { labelOf } from "./page.js";
import { saveReason } from "./saving.js";

const dialog = document.getElementById("keep");
const reason = document.getElementById("keep-reason");
const failure = dialog.querySelector(".errorlist");
let asked = null;

export function askForReason(input, message) {
  if (asked !== input) reason.value = "";
  asked = input;
  failure.hidden = true;
  document.getElementById("keep-mark").textContent = `${labelOf(input)}: ${message}`;
  dialog.showModal();
}

dialog.querySelector("form").addEventListener("submit", async (event) => {
  event.preventDefault();
  failure.hidden = await saveReason(asked, reason.value);
  if (!failure.hidden) return;
  dialog.close();
  asked.focus();
  asked = null;
});
dialog.querySelector("button.link").addEventListener("click", () => dialog.close());
