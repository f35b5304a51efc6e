// The whole file as text, with the checker's report by line.

import { VERBATIM, button, debounced, el } from "./dom.js";
import { message } from "./entry.js";
import { verdict } from "./exercise.js";
import { splitLines } from "./text.js";

export function plainView(text, call, onEdit) {
  const results = el("div", { role: "status" });
  const goTo = (line) => {
    const lines = splitLines(area.value);
    const start = lines.slice(0, line - 1).reduce((n, each) => n + each.length + 1, 0);
    area.focus();
    area.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
    area.scrollTop = (area.scrollHeight * (line - 5)) / lines.length;
  };
  const comment = (tone) => (found) => {
    const node = message(found, tone);
    node.append(el("span", { class: "small" }, button(`Line ${found.line}`, () => goTo(found.line))));
    return node;
  };
  const show = async (everything) => {
    const asked = area.value;
    const { error, exercises = [] } = await call("listing", asked);
    if (asked !== area.value) return;
    const shown = exercises.filter(({ status }) => everything || status === "unreadable");
    results.replaceChildren(error ? message({ message: error }, "fault") : "", ...shown.flatMap((result) => [
      el("p", {}, `Exercise ${result.id}: `, el("strong", { class: `verdict ${result.status}` }, verdict(result))),
      ...result.findings.map(comment("fault")),
      ...result.notes.map(comment("note")),
    ]));
  };
  let checked = null;
  const glance = () => checked === area.value || show(false);
  const glanceSoon = debounced(glance);
  const area = el("textarea", {
    ...VERBATIM, class: "file", wrap: "off", "aria-label": "The answer file as text",
    oninput: () => {
      checked = null;
      onEdit(splitLines(area.value).join("\n"), area);
      glanceSoon();
    },
  });
  area.value = text;
  glance();
  const check = () => {
    checked = area.value;
    show(true);
  };
  return el("section", { class: "card" }, area, el("p", {}, button("Check", check, { class: "primary" })), results);
}
