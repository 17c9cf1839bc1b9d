// A study's editor: no result is shown that is not that of the form.

const form = document.querySelector("#study");

function answered(success) {
  form.classList.toggle("unanswered", !success);
  document.querySelector("#unanswered").hidden = success;
}

form.addEventListener("htmx:beforeSwap", (event) => {
  // An expired login answers with the login page.
  const { xhr } = event.detail;
  const success = xhr.status === 200 && new URL(xhr.responseURL).pathname === location.pathname;
  event.detail.shouldSwap = success;
  answered(success);
});
form.addEventListener("htmx:sendError", () => answered(false));

// A field that the result asks for may be folded away, or switched off.
form.addEventListener("click", (event) => {
  const link = event.target.closest(".open-points a");
  if (!link) return;
  event.preventDefault();
  const field = document.getElementById(link.hash.slice(1));
  field.closest(".switched")?.classList.add("shown");
  for (const fold of form.querySelectorAll("details")) fold.open ||= fold.contains(field);
  field.focus();
});

// A figure that was typed over no longer comes from the source that the records named.
form.addEventListener("input", ({ target }) => {
  const item = target.closest(".switched");
  const source = item?.querySelector("[name$='.source']");
  if (!source?.value || source.value !== source.defaultValue || !/(_pct|\.per|\.of)$/.test(target.name)) return;
  source.value = "";
  item.querySelector(".figures-of > .help").hidden = true;
});
