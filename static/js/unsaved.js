// What is typed into a form is not lost: not by leaving the page, and not to an expired login.

import { csrfToken } from "./common.js";

// For this long after the server has answered, asking it again would only slow a form down.
const FRESH_MS = 60_000;
const TIMEOUT_MS = 15_000;

const notices = document.getElementById("unsent");
const typedIn = new Set(document.querySelectorAll("form[data-unsaved='yes']"));
let answeredAt = Date.now();
let asking = false;
let resending = false;

for (const kind of ["input", "paste"]) {
  document.querySelector("main").addEventListener(kind, ({ target: { form } }) => form?.method === "post" && typedIn.add(form));
}

async function trouble() {
  try {
    const { status, type } = await fetch(notices.dataset.url, { redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
    return status === 204 ? null : type === "opaqueredirect" ? "login" : "offline";
  } catch {
    return "offline";
  }
}

async function sendIfLoggedIn(form, button) {
  if (asking) return;
  asking = true;
  const found = await trouble();
  asking = false;
  const texts = document.getElementById("unsent-texts").content.cloneNode(true);
  notices.replaceChildren(...texts.querySelectorAll(`[data-unsent="${found}"]`));
  if (found) return notices.scrollIntoView();
  answeredAt = Date.now();
  form.elements.csrfmiddlewaretoken.value = csrfToken();
  resending = true;
  form.requestSubmit(button);
  resending = false;
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  const question = form.dataset.confirm ?? (typedIn.size && form.dataset.confirmIfTyped);
  if (event.defaultPrevented) return;
  if (question && !resending && !confirm(question)) return event.preventDefault();
  if (notices && typedIn.has(form) && Date.now() - answeredAt > FRESH_MS) {
    event.preventDefault();
    return sendIfLoggedIn(form, event.submitter);
  }
  // Whoever has answered a question is not asked again on leaving.
  if (question) typedIn.clear();
  typedIn.delete(form);
});

// The form of a record asks before it is left; a password or a reason is soon typed again.
addEventListener("beforeunload", (event) => [...typedIn].some((form) => "unsaved" in form.dataset) && event.preventDefault());
