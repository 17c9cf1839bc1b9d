// What the bench's modules share: its settings, its fields and its texts.

export const settings = JSON.parse(document.getElementById("bench-settings").textContent);
export const sheet = document.getElementById("sheet");
export const fields = new Map([...sheet.querySelectorAll("input[name], select[name]")].map((input) => [input.name, input]));
export const order = settings.order.map((name) => fields.get(name)).filter(Boolean);

// The grid as rows of inputs, with null where a series has no such reading.
export const rows = [...sheet.querySelectorAll(".grid tbody tr:has(.reading)")].map((row) =>
  [...row.querySelectorAll("td.reading")].map((cell) => cell.querySelector("input")),
);

export function placeOf(input) {
  const row = rows.findIndex((cells) => cells.includes(input));
  return row < 0 ? null : { row, column: rows[row].indexOf(input) };
}

export const isReading = (input) => input.name.startsWith("readings.");
export const labelOf = (input) => input.getAttribute("aria-label") ?? input.labels[0].textContent.trim();

export function text(name, values = {}) {
  const template = document.querySelector(`#texts [data-name="${name}"]`).textContent.trim();
  return template.replace(/\{(\w+)\}/g, (_, key) => values[key]);
}

// As if it had been typed, so that it is saved and checked like anything else.
export function fill(input, value) {
  input.value = value;
  input.dispatchEvent(new Event("change", { bubbles: true }));
}

export function visit(input) {
  input.focus();
  input.select?.();
}
