// While htmx replaces the preview, the focus, the scroll positions and what is being typed all stay.

const form = document.getElementById("preview")?.closest("form");
let asking = null;
let restore = () => {};

function remember() {
  const focused = form.contains(document.activeElement) ? document.activeElement : null;
  const top = focused?.getBoundingClientRect().top;
  const scrolled = [...form.querySelectorAll(".scroll[id]")].map(({ id, scrollLeft, scrollTop }) => [id, scrollLeft, scrollTop]);
  const name = form.elements.save_as?.value;
  return () => {
    for (const [id, left, top] of scrolled) document.getElementById(id)?.scrollTo(left, top);
    if (name && form.elements.save_as) form.elements.save_as.value = name;
    const again = focused && document.getElementById(focused.id);
    // An opened fold has lost its button.
    (again ?? (focused && document.getElementById("sheet")))?.focus({ preventScroll: true });
    // Notices above it come and go.
    if (again) scrollBy(0, again.getBoundingClientRect().top - top);
  };
}

// An expired login or a silent server is best explained by sending the form in the ordinary way.
const sendPlainly = () => form.requestSubmit();

// An answer that is on its way would undo a newer change.
form?.addEventListener("input", ({ target }) => target.closest(".editor") && asking?.abort());
form?.addEventListener("htmx:beforeSend", ({ detail }) => (asking = detail.xhr));
form?.addEventListener("htmx:sendError", sendPlainly);
form?.addEventListener("htmx:beforeSwap", (event) => {
  if (event.detail.serverResponse.includes('id="preview"')) return (restore = remember());
  event.preventDefault();
  sendPlainly();
});
form?.addEventListener("htmx:afterSwap", () => restore());

// Enter updates the preview in the editor's fields, and takes the next step in those that lead to it.
form?.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches(".take-over input")) return;
  event.preventDefault();
  form.requestSubmit(form.elements.take_over);
});

// The first marked cell, or else the table, may lie far down a long sheet.
const sheet = document.getElementById("sheet");
const cell = sheet?.querySelector("td.refused, td.gap, td.suspect") ?? sheet?.querySelector("td.head");
if (cell?.offsetTop > sheet?.clientHeight - 50) sheet.scrollTop = cell.offsetTop - sheet.clientHeight / 2;
