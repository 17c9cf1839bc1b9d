// Refuses files that are too large, or too many, before they are sent.

// A folder holds other files too, which need not be sent.
for (const input of document.querySelectorAll("input[data-only]")) {
  input.addEventListener("change", () => {
    const [kept, suffixes] = [new DataTransfer(), input.dataset.only.split(" ")];
    for (const file of input.files) {
      if (suffixes.some((suffix) => file.name.toLowerCase().endsWith(suffix))) kept.items.add(file);
    }
    if (kept.files.length < input.files.length) input.files = kept.files;
  });
}

function refuse(selector, refusal) {
  for (const input of document.querySelectorAll(selector)) {
    input.addEventListener("change", () => {
      const bytes = [...input.files].reduce((sum, file) => sum + file.size, 0);
      input.setCustomValidity(refusal(input.dataset, input.files.length, bytes) || "");
      if (input.validity.customError) input.reportValidity();
    });
  }
}

refuse("input[data-max-bytes]", (limits, _count, bytes) => bytes > Number(limits.maxBytes) && limits.tooLarge);
refuse("input[data-max-total]", (limits, count, bytes) => (count > Number(limits.maxFiles) || bytes > Number(limits.maxTotal)) && limits.tooMany);
