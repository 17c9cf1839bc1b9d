// What all forms share. Without it they still work, showing every field.

import "./unsaved.js";

function showDependentFields(form) {
  for (const input of form.querySelectorAll("[data-show-when]")) {
    const conditions = Object.entries(JSON.parse(input.dataset.showWhen));
    const applies = conditions.every(([name, values]) => values.includes(form.elements[name].value));
    const field = input.closest(".field");
    field.hidden = !applies && !field.classList.contains("refused");
  }
  for (const section of form.querySelectorAll("fieldset.fields")) {
    section.hidden = !section.querySelector(".field:not([hidden])");
  }
}

for (const form of document.querySelectorAll("form:has([data-show-when])")) {
  showDependentFields(form);
  form.addEventListener("change", () => showDependentFields(form));
}

document.querySelector("[data-print]")?.addEventListener("click", () => print());

// A detour to another form brings back what was typed so far.
for (const link of document.querySelectorAll("a[data-carries-form]")) {
  link.addEventListener("click", () => {
    const [url, form] = [new URL(link.href), document.querySelector("main form")];
    delete form.dataset.unsaved;
    for (const [name, value] of new FormData(form)) {
      if (value && name !== "csrfmiddlewaretoken") url.searchParams.set(name, value);
    }
    link.href = url;
  });
}

document.querySelector(".refused :is(input, select, textarea)")?.focus();
