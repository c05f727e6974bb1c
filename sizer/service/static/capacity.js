// Under a design that is given in full: how much of one input it can take.

import { button, h, select } from "./dom.js";
import { capacityView } from "./results.js";
import { known } from "./schema.js";
import { requestJson } from "./server.js";

/** The input last asked about, which stays chosen as the spec is edited. */
let chosen;

/** `saver` makes the handler that downloads a request's sheet, and `refused` shows an error. */
export function capacityControls(spec, inputs, { signal, saver, refused }) {
  if (inputs.length === 0) return null;
  const found = h("div.capacity-found", { "aria-live": "polite" });
  const input = select(
    inputs.map((path) => [path, path]),
    chosen,
    { "aria-label": "Capacity of", onchange: () => found.replaceChildren() },
  );

  async function find() {
    const body = { spec, of: (chosen = input.value) };
    found.replaceChildren(h("p.help", {}, "Searching…"));
    const view = await requestJson(`page/capacity?units=${known.system}`, body, signal).then(
      (answer) => capacityView(answer, body.of, saver(body, "-capacity")),
      refused,
    );
    if (input.value === body.of) found.replaceChildren(h("div", {}, view));
  }

  return [h("div.actions", {}, input, button("", "Find its limit", find)), found];
}
