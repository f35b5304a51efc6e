// A tableau or matrix as a table of inputs. Row 0 is the header, and column 0 holds the labels.

import { VERBATIM, button, el } from "./dom.js";

const MAX_SIZE = 60;
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const plain = (name) => name.normalize("NFKC").toLowerCase().replace(/[_{}]/g, "");

export class GridInput {
  // `inherited` names the columns if the grid has no header of its own.
  constructor({ grid, bar, rule }, title, inherited, onChange, onLeave) {
    Object.assign(this, { grid, bar, rule, title, inherited, onChange, onLeave });
    this.table = el("table", { class: "grid", "aria-label": title });
    this.dropRow = button("− Row", () => this.#resize(() => this.#removeRow()));
    this.dropColumn = button("− Column", () => this.#resize(() => this.#removeColumn()));
    const tools = el("div", { class: "sizes small", role: "group", "aria-label": `Size of ${title}` },
      button("+ Row", () => this.#resize(() => this.#addRow()), { "aria-label": "Add row" }),
      button("+ Column", () => this.#resize(() => this.#addColumn()), { "aria-label": "Add column" }),
      this.dropRow, this.dropColumn);
    this.node = el("div", {}, el("div", { class: "wide" }, this.table), tools);
    this.#draw();
  }

  get rows() {
    return [this.grid.header, ...this.grid.rows];
  }

  get names() {
    const own = this.grid.header.cells;
    return own.some(Boolean) || this.inherited?.length !== own.length ? own : this.inherited;
  }

  focus(i = 1, j = 1) {
    this.inputs[i]?.[j]?.focus();
    this.inputs[i]?.[j]?.select();
  }

  // The inputs that a finding is about: a cell, or else its row.
  inputsAt(offset, column) {
    const row = this.inputs[this.rows.findIndex((row) => row.offset === offset)] ?? [];
    const names = this.names.map(plain);
    let j = names.indexOf(column);
    if (j < 0 && column === "b" && this.bar) j = this.bar > 0 ? 0 : names.length - 1;
    return j >= 0 && row.length ? [row[j + 1]] : row.slice(1);
  }

  #draw() {
    const width = this.grid.header.cells.length;
    const height = this.grid.rows.length;
    const after = (side, size) => (side > 0 ? 2 : side < 0 ? size : 1);
    this.inputs = this.rows.map((row, i) =>
      [row.label, ...row.cells].map((value, j) => (i || j ? this.#input(value, i, j) : null)));
    this.table.replaceChildren(...this.inputs.map((inputs, i) =>
      el("tr", { class: (i === 1 || i === after(this.rule, height)) && "ruled" },
        ...inputs.map((input, j) =>
          el(i && j ? "td" : "th", { class: (j === 1 || j === after(this.bar, width)) && "barred" }, input)))));
    this.at = null;
    this.#label();
  }

  #input(value, i, j) {
    return el("input", {
      ...VERBATIM, value, size: 1, enterkeyhint: "next",
      tabindex: i && j ? null : -1, // labels are reached by the arrow keys
      oninput: ({ target }) => {
        this.#set(i, j, target.value);
        this.#label();
        this.onChange(target);
      },
      onfocus: () => {
        this.at = [i, j];
        this.#labelTools();
      },
      onkeydown: (event) => this.#key(event, i, j),
      onpaste: (event) => this.#paste(event, i, j),
    });
  }

  #set(i, j, value) {
    if (!i) this.grid.header.cells = [...this.names];
    if (j) this.rows[i].cells[j - 1] = value;
    else this.rows[i].label = value;
  }

  #label() {
    const { names, rows } = this;
    const widths = this.inputs[0].map((_, j) =>
      Math.max(...this.inputs.map((row) => row[j]?.value.length ?? 0)));
    this.inputs.forEach((inputs, i) => inputs.forEach((input, j) => {
      if (!input) return;
      const place = `row ${rows[i].label || i}, column ${names[j - 1] || j}`;
      const name = !i ? `name of column ${j}` : !j ? `label of row ${i}` : place;
      input.setAttribute("aria-label", `${this.title}, ${name}`);
      input.style.setProperty("--length", Math.min(widths[j], 16));
      if (!i) input.placeholder = this.grid.header.cells.some(Boolean) ? "" : names[j - 1];
      if (!i && !input.value) input.value = this.grid.header.cells[j - 1];
    }));
    this.#labelTools();
  }

  // Removing needs a chosen cell, so that it is clear what goes.
  #labelTools() {
    const [i, j] = this.at ?? [0, 0];
    const tool = (node, noun, name, enabled) => {
      node.textContent = `− ${noun} ${name}`;
      node.setAttribute("aria-label", `Remove ${noun.toLowerCase()} ${name}`.trim());
      node.title = name ? "" : "Choose a cell first";
      node.disabled = !name || !enabled;
    };
    tool(this.dropRow, "Row", i ? this.rows[i].label || i : "", this.grid.rows.length > 1);
    tool(this.dropColumn, "Column", j ? this.names[j - 1] || j : "", this.names.length > 1);
  }

  #key(event, i, j) {
    if (event.altKey || event.metaKey || event.ctrlKey || event.isComposing) return;
    const { selectionStart: start, selectionEnd: end, value } = event.target;
    if (event.key === "Enter") {
      if (!event.shiftKey && i === this.grid.rows.length) this.onLeave();
      else this.focus(event.shiftKey ? i - 1 : i + 1, j && 1);
    } else if (event.key in ARROWS && !event.shiftKey) {
      const [down, right] = ARROWS[event.key];
      if ((right < 0 && start > 0) || (right > 0 && end < value.length)) return;
      this.focus(i + down, j + right);
    } else return;
    event.preventDefault();
  }

  #paste(event, i, j) {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!/[\t\n]/.test(text) && text.trim().split(/\s+/).length < 4) return;
    event.preventDefault();
    const split = (line) => (text.includes("\t") ? line.split("\t") : line.match(/[^\s|;]+/g) ?? []);
    const block = text.split(/\r\n|[\r\n]/).filter((line) => !/^[-+=| ]*$/.test(line)).map(split);
    if (!block.length) return;
    // A block with its own labels or header lands on ours.
    const isName = (cell = "") => /^[-−]?(?!m\b)\p{L}/iu.test(cell.trim());
    const hasHeader = block.length > 1 && block[0].some(isName) && block[0].every((c) => !c || isName(c));
    if (block.slice(+hasHeader).every((cells) => isName(cells[0]))) j = 0;
    if (hasHeader) i = 0;
    if (hasHeader && block[0].length < block[1].length) block[0].unshift("");
    const height = i + block.length - 1;
    const width = j + Math.max(...block.map((cells) => cells.length)) - 1;
    if (Math.max(height, width) > MAX_SIZE) {
      event.target.setCustomValidity(`A grid has at most ${MAX_SIZE} rows and columns.`);
      event.target.reportValidity();
      event.target.setCustomValidity("");
      return;
    }
    this.#resize(() => {
      while (this.grid.rows.length < height) this.#addRow();
      while (this.names.length < width) this.#addColumn();
      block.forEach((cells, a) => cells.forEach((cell, b) => {
        if (i + a || j + b) this.#set(i + a, j + b, cell.trim());
      }));
      return [i || 1, j || 1];
    });
  }

  // Each of these changes gives the cell to go to.
  #resize(change) {
    const [i, j] = change();
    this.#draw();
    this.onChange(null);
    this.focus(Math.min(i, this.grid.rows.length), Math.min(j, this.names.length));
  }

  #addRow() {
    const place = this.grid.rows.length - (this.rule < 0);
    this.grid.rows.splice(place, 0, { label: "", cells: this.names.map(() => "") });
    return [place + 1, 0];
  }

  #addColumn() {
    const names = (this.grid.header.cells = [...this.names]);
    const place = names.length - (this.bar < 0);
    const next = (names[place - 1] ?? "").replace(/\d+$/, (n) => Number(n) + 1);
    for (const row of this.grid.rows) row.cells.splice(place, 0, "");
    names.splice(place, 0, names.includes(next) ? "" : next);
    return [0, place + 1];
  }

  #removeRow() {
    const [{ above = [], comment }] = this.grid.rows.splice(this.at[0] - 1, 1);
    this.grid.below = [...above, ...(comment ? [comment] : []), ...(this.grid.below ?? [])];
    return this.at;
  }

  #removeColumn() {
    this.grid.header.cells = [...this.names];
    for (const row of this.rows) row.cells.splice(this.at[1] - 1, 1);
    return this.at;
  }
}
