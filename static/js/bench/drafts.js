// What the server has not confirmed yet stays in this browser, under a key for each tab.

import { element } from "../common.js";
import { fields, fill, labelOf, settings, sheet } from "./page.js";

export const tab = [...crypto.getRandomValues(new Uint32Array(3))].join("-");
const layout = JSON.stringify([settings.forces, settings.order]);

// A browser may refuse storage. The bench then still warns before a page with unsaved text is left.
function storage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

export function keep(version, unsaved) {
  const key = `${settings.key}.${tab}`;
  const cells = [...unsaved].map((input) => ({ name: input.name, label: labelOf(input), value: input.value }));
  storage((store) => (cells.length ? store.setItem(key, JSON.stringify({ tab, version, layout, cells })) : store.removeItem(key)));
}

export function recover() {
  const keys = storage((store) => Object.keys(store).filter((key) => key.startsWith(`${settings.key}.`))) ?? [];
  // Only one draft can be the direct sequel of what is stored. Any other needs a decision.
  let untouched = true;
  for (const key of keys) {
    const draft = JSON.parse(localStorage.getItem(key));
    const fits = draft.layout === layout && !sheet.disabled;
    const cells = draft.cells.filter(({ name, value }) => draft.layout !== layout || !same(fields.get(name).value, value));
    const use = () => cells.forEach(({ name, value }) => fill(fields.get(name), value));
    if (!cells.length) {
      localStorage.removeItem(key);
    } else if (fits && untouched && (draft.version === settings.state.version || draft.tab === settings.lastTab)) {
      untouched = false;
      use();
      localStorage.removeItem(key);
      document.getElementById("recovered").hidden = false;
    } else {
      ask(key, cells, fits && use);
    }
  }
}

const same = (one, other) => one.trim().replace(",", ".") === other.trim().replace(",", ".");

function ask(key, cells, use) {
  const template = document.getElementById("conflict");
  const panel = template.content.firstElementChild.cloneNode(true);
  for (const { name, label, value } of cells) {
    const texts = [label, (use && fields.get(name).value) || "–", value || "–"];
    panel.querySelector("tbody").append(element("tr", {}, ...texts.map((each) => element("td", {}, each))));
  }
  const close = () => {
    localStorage.removeItem(key);
    panel.remove();
  };
  const [keepStored, useTyped] = panel.querySelectorAll("button");
  keepStored.onclick = close;
  useTyped.hidden = !use;
  useTyped.onclick = () => {
    use();
    close();
  };
  template.before(panel);
}
