// Guards typed tables against leaving the page, and refuses too many files before they are sent.

for (const form of document.querySelectorAll("form[data-unsaved]")) {
  for (const kind of ["input", "paste"]) form.addEventListener(kind, () => (form.dataset.unsaved = "yes"));
  form.addEventListener("submit", () => (form.dataset.unsaved = ""));
  addEventListener("beforeunload", (event) => form.dataset.unsaved && event.preventDefault());
}

for (const input of document.querySelectorAll("input[data-max-total]")) {
  input.addEventListener("change", () => {
    const total = [...input.files].reduce((sum, file) => sum + file.size, 0);
    const fits = input.files.length <= Number(input.dataset.maxFiles) && total <= Number(input.dataset.maxTotal);
    input.setCustomValidity(fits ? "" : input.dataset.tooMany);
    input.reportValidity();
  });
}
