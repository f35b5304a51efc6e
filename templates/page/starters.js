// The two ways to an exercise that is on no sheet: practice, and the student's own problem.

import { $, VERBATIM, el, sentence } from "./dom.js";

const MAX_REMEMBERED = 200;

export function setUpPractice({ topics }, call, store, begin) {
  const topic = () => topics[$("topic").selectedIndex];
  $("topic").append(...topics.map(({ name, title }) => el("option", { value: name }, title)));
  if (topics.some(({ name }) => name === store.data.topic)) $("topic").value = store.data.topic;
  $("topic").onchange = () => ($("about").textContent = topic()?.about ?? "");
  $("topic").onchange();
  $("start-practice").onsubmit = async (event) => {
    event.preventDefault();
    const { name, file } = topic();
    const response = await fetch(file).catch(() => null);
    if (!response?.ok) {
      $("alert").textContent = "The exercises could not be loaded. Check your connection and try again.";
      return;
    }
    const { exercises } = await response.json();
    // In turn from a random start, so that none comes twice before all have come.
    const { turns = {}, drawn = [] } = store.data;
    turns[name] = ((turns[name] ?? Math.floor(Math.random() * exercises.length)) + 1) % exercises.length;
    const text = exercises[turns[name]];
    const { sections } = await call("describe", text);
    store.save({ topic: name, turns, drawn: [...drawn.slice(-MAX_REMEMBERED), sections[0].given] });
    begin(text);
  };
}

export async function setUpOwn(site, call, begin) {
  const kinds = await call("kinds");
  $("kind").append(...kinds.map(({ name, title }) => el("option", { value: name }, title)));
  if (kinds.some(({ name }) => name === "simplex")) $("kind").value = "simplex";
  $("kind").onchange = () => {
    const { settings, sample } = kinds[$("kind").selectedIndex];
    $("problem").placeholder = sample;
    $("own-error").textContent = "";
    $("settings").replaceChildren(...settings.map(({ name, help, default: placeholder }) => {
      const value = ["notation", "slacks"].includes(name) ? site[name] : null;
      return el("label", {}, sentence(name.replaceAll("_", " ")),
        el("input", { ...VERBATIM, name, value, placeholder }), el("span", { class: "help" }, help));
    }));
  };
  $("kind").onchange();
  $("own").onsubmit = async (event) => {
    event.preventDefault();
    const settings = Object.fromEntries(new FormData($("own")));
    const { text, error } = await call("compose", $("kind").value, settings, $("problem").value, $("full").checked);
    $("own-error").textContent = sentence(error ?? "");
    if (!error) begin(text);
  };
}
