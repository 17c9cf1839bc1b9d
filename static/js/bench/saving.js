// Sends what was typed, one request at a time, and goes on trying until the server has it.

import { csrfToken } from "../common.js";
import { keep, tab } from "./drafts.js";
import { settings, sheet, text } from "./page.js";

const PAUSE_MS = 400;
const RETRY_MS = 2000;
const TIMEOUT_MS = 15000;

const unsaved = new Set();
let version = settings.state.version;
let count = 0;
let queue = Promise.resolve();
let timer = null;
let trouble = null;

export const currentVersion = () => version;


export function changed(input, finished) {
  unsaved.add(input);
  keep(version, unsaved);
  show();
  schedule(finished ? 0 : PAUSE_MS);
}

// Resolves to whether the server now has everything.
export async function flush() {
  clearTimeout(timer);
  await (queue = queue.then(send));
  return !unsaved.size;
}

function schedule(milliseconds) {
  clearTimeout(timer);
  timer = setTimeout(flush, milliseconds);
}

// Resolves to whether the server has the reason. It waits for the reading that the reason is about.
export async function saveReason(input, reason) {
  if (!(await flush())) return false;
  return (queue = queue.then(() => post({ [`kept.${input.name}`]: reason })));
}

async function send() {
  if (!unsaved.size || trouble === "stale") return;
  const sent = new Map([...unsaved].map((input) => [input, input.value]));
  await post(Object.fromEntries([...sent].map(([input, value]) => [input.name, value])), sent);
}

async function post(typed, sent = new Map()) {
  try {
    const response = await fetch(sheet.dataset.url, {
      method: "POST",
      headers: { "X-CSRFToken": csrfToken() },
      body: new URLSearchParams({ version, tab, count: ++count, typed: JSON.stringify(typed) }),
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.ok) accept(sent, await response.json());
    else if (response.type === "opaqueredirect" || response.status === 403) trouble = "login";
    else trouble = [404, 409].includes(response.status) ? "stale" : "offline";
  } catch {
    trouble = "offline";
  }
  if (trouble) schedule(RETRY_MS);
  show();
  return !trouble;
}

function accept(sent, state) {
  trouble = null;
  version = state.version;
  for (const [input, value] of sent) if (input.value === value) unsaved.delete(input);
  keep(version, unsaved);
  sheet.dispatchEvent(new CustomEvent("saved", { detail: state }));
}

function show() {
  document.getElementById("save-state").textContent = text(trouble ? "unsaved" : unsaved.size ? "saving" : "saved");
  for (const notice of document.querySelectorAll("[data-trouble]")) notice.hidden = notice.dataset.trouble !== trouble;
}

// Another page would show, and could submit, readings that are not the latest.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not([href^='#'], [target])");
  if (link && unsaved.size && !trouble) {
    event.preventDefault();
    if (await flush()) location.assign(link.href);
  }
});
addEventListener("beforeunload", (event) => unsaved.size && trouble !== "stale" && event.preventDefault());
addEventListener("online", flush);
