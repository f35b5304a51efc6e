// One text, kept in the browser's storage, with its undo history.

const MAX_UNDO = 200;

export class Store {
  constructor(name) {
    this.key = `coursekit:${location.pathname.replace(/index\.html$/, "")}:${name}`;
    this.data = { text: "" };
    this.past = [];
    this.future = [];
    this.load();
  }

  get text() {
    return this.data.text;
  }

  load() {
    try {
      const data = JSON.parse(localStorage.getItem(this.key));
      if (typeof data?.text === "string") this.data = data;
    } catch {
      // Storage is switched off or damaged; the next save tells the student.
    }
  }

  save(changes) {
    Object.assign(this.data, changes);
    try {
      localStorage.setItem(this.key, JSON.stringify(this.data));
      this.failed = false;
    } catch {
      this.failed = true;
    }
  }

  // Changes in a row from the same source, such as one input, are undone together.
  change(text, source = null) {
    if (text === this.text) return;
    if (this.text && (!source || source !== this.source)) {
      this.past = [...this.past.slice(-MAX_UNDO), this.text];
    }
    this.source = source;
    this.future = [];
    this.save({ text });
  }

  undo() {
    this.#move(this.past, this.future);
  }

  redo() {
    this.#move(this.future, this.past);
  }

  #move(from, to) {
    if (!from.length) return;
    to.push(this.text);
    this.source = null;
    this.save({ text: from.pop() });
  }
}
