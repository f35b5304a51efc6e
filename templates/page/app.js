// Starts the checker and ties the page together. The text of the answer file is the only state.

import { $, download, sentence } from "./dom.js";
import { ExerciseView } from "./exercise.js";
import { plainView } from "./plain.js";
import { start } from "./runtime.js";
import { setUpOwn, setUpPractice } from "./starters.js";
import { Store } from "./store.js";
import { Pieces } from "./text.js";

const MAX_FILE_BYTES = 2_000_000;
const stores = Object.fromEntries(["sheet", "practice", "own"].map((name) => [name, new Store(name)]));
let call, mode, store;
let isPlain = false;
let drawings = 0;

function showTools() {
  $("tools").hidden = !store.text && !store.past.length;
  $("open").hidden = mode !== "sheet";
  $("undo").disabled = !store.past.length;
  $("redo").disabled = !store.future.length;
  $("view").setAttribute("aria-pressed", isPlain);
  $("notice").textContent = "";
  $("alert").textContent = store.failed
    ? "This browser does not let the page save your work. Download it before you leave."
    : "";
}

function edit(text, source) {
  store.change(text, source);
  showTools();
}

async function draw(focusLine = null, notice = "") {
  const drawing = ++drawings;
  const { text } = store;
  // The old inputs belong to the old text, and must take no more typing.
  $("work").inert = true;
  const { sections, head = {} } = text ? await call("describe", text) : {};
  if (drawing !== drawings) return;
  showTools();
  $("notice").textContent = notice;
  $("caption").textContent = [head.sheet, head.student].filter(Boolean).join(" · ");
  for (const name in stores) $(`start-${name}`).hidden = name !== mode;
  if (!$("tools").hidden) $("start-sheet").hidden = true;
  $("start-own").open = !text;
  $("work").inert = false;
  if ($("tools").hidden) return $("work").replaceChildren();
  if (isPlain || !sections) return $("work").replaceChildren(plainView(text, call, edit));

  const pieces = new Pieces(text, sections);
  const page = {
    call, pieces,
    edited: (source) => edit(pieces.text, source),
    rebuild: (line, words) => {
      edit(pieces.text);
      draw(line, words);
    },
    hasSolution: ({ given }) => mode === "practice" && store.data.drawn?.includes(given),
  };
  const views = sections.map((section) => new ExerciseView(section, page));
  $("work").replaceChildren(...views.map((view) => view.node));
  const focused = focusLine && views.findLast(({ section }) => section.line <= focusLine);
  if (focused) (focused.viewAt(focusLine) ?? focused.views[0])?.focus();
  for (const view of views) view.glance();
}

function enter(name) {
  mode = Object.hasOwn(stores, name) ? name : "sheet";
  store = stores[mode];
  history.replaceState(null, "", `#${mode}`);
  for (const tab of $("modes").children) tab.setAttribute("aria-current", tab.dataset.mode === mode);
  return draw();
}

async function open(file) {
  if (!file) return;
  const refuse = (cause) => ($("alert").textContent = `${file.name} was not opened. ${sentence(cause)}.`);
  if (file.size > MAX_FILE_BYTES) return refuse("it is larger than 2 MB");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const { text, error } = await call("opened", base64);
  if (error) return refuse(error);
  const { sheet } = stores;
  const isAtRisk = sheet.text && sheet.text !== sheet.data.onDisk && sheet.text !== text;
  if (isAtRisk && !confirm("You have changes that you have not downloaded. Replace them with this file?")) return;
  sheet.change(text);
  sheet.save({ onDisk: text, base64 });
  enter("sheet");
}

async function save() {
  const { text, onDisk, base64 } = store.data;
  // A file that was not edited goes back byte for byte, whatever its encoding.
  const isOriginal = base64 && text === onDisk;
  const content = isOriginal ? Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)) : text;
  download(content, mode === "sheet" ? "answers.txt" : `${mode}.txt`);
  store.save({ onDisk: text, base64: isOriginal ? base64 : null });
  const { error, exercises = [] } = await call("listing", text);
  const ids = exercises.filter(({ status }) => status === "unreadable").map(({ id }) => id);
  $("notice").textContent = error || ids.length
    ? `Downloaded, but ${error ? "the file" : `exercise ${ids.join(", ")}`} cannot be read yet. Mend that before you hand in.`
    : mode === "sheet" ? "Downloaded. Hand in that file." : "Downloaded.";
}

function listen() {
  const then = (action) => () => {
    action();
    draw();
  };
  for (const tab of $("modes").children) tab.onclick = () => enter(tab.dataset.mode);
  $("choose").onclick = $("open").onclick = () => $("file").click();
  $("file").onchange = async () => {
    await open($("file").files[0]);
    $("file").value = "";
  };
  $("undo").onclick = then(() => store.undo());
  $("redo").onclick = then(() => store.redo());
  $("view").onclick = then(() => (isPlain = !isPlain));
  $("download").onclick = save;
  addEventListener("hashchange", () => enter(location.hash.slice(1)));
  addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
  // Another tab has saved: follow it, or our next edit would overwrite its work.
  addEventListener("storage", ({ key }) => {
    const changed = Object.values(stores).find((each) => each.key === key);
    changed?.load();
    if (changed === store) draw();
  });
  addEventListener("beforeunload", (event) => {
    if (stores.sheet.failed && stores.sheet.text !== stores.sheet.data.onDisk) event.preventDefault();
  });
}

function failed(error) {
  $("loading").hidden = false;
  $("loading-words").textContent = error.message ?? error;
  $("progress").hidden = true;
  $("retry").hidden = false;
  $("retry").onclick = () => location.reload();
  $("rescue").hidden = !stores.sheet.text;
  $("rescue").onclick = () => download(stores.sheet.text, "answers.txt");
}

async function main() {
  const runtime = await start((fraction, words) => {
    $("progress").value = fraction;
    $("loading-words").textContent = words;
  });
  const { site } = runtime;
  call = (...args) => runtime.call(...args).catch((error) => ({
    error: `The checker failed, which is not your fault: ${error.message ?? error}`,
  }));
  $("title").textContent = site.title;
  document.title = `Self-check: ${site.title}`;
  const begin = (name) => (text) => {
    const notice = stores[name].text ? "Undo brings back the exercise before this one." : "";
    stores[name].change(text);
    draw(null, notice);
    scrollTo(0, 0); // a long form folds away, which would leave the statement above the screen
  };
  setUpPractice(site, call, stores.practice, begin("practice"));
  $("modes").children[1].hidden = !site.topics.length;
  listen();
  await enter(location.hash.slice(1));
  $("loading").hidden = true;
  $("modes").hidden = false;
  await setUpOwn(site, call, begin("own"));
}

main().catch(failed);
