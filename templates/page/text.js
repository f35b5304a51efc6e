// The file as pieces: the lines of each entry, and the lines between them, which are never touched.

const EMPTY = "."; // as in notation/grids.py
const DRAFT = "#:"; // as in page/outline.py

// Every line end that the checker knows, so that both count lines alike.
export const splitLines = (text) => text.split(/\r\n|[\n\r\x85\u2028\u2029]/);
const commentOf = (line) => line.match(/\s*[#＃].*/)?.[0] ?? "";

export class Pieces {
  // Gives each section and entry of the description its `lines`.
  constructor(text, sections) {
    const lines = splitLines(text);
    let done = 0;
    this.all = [];
    const take = (piece, first, last) => {
      piece.lines = lines.slice(first - 1, last);
      this.all.push({ lines: lines.slice(done, first - 1) }, piece);
      done = last;
    };
    for (const section of sections) {
      take(section, section.line, section.line - 1);
      for (const entry of section.entries) take(entry, entry.first, entry.last);
    }
    this.all.push({ lines: lines.slice(done) });
  }

  get text() {
    return this.all.flatMap((piece) => piece.lines).join("\n");
  }

  lineOf(piece) {
    return this.all.slice(0, this.all.indexOf(piece)).reduce((n, p) => n + p.lines.length, 1);
  }

  insertAfter(piece, lines) {
    const added = { lines };
    this.all.splice(this.all.indexOf(piece) + 1, 0, added);
    return added;
  }
}

// An entry's value as text, and a function from a new value to the entry's lines.
export function textValue({ lines, prefix }) {
  const [first = prefix, ...rest] = lines;
  const comment = commentOf(first.slice(prefix.length));
  const inline = first.slice(prefix.length, first.length - comment.length).trim();
  const value = [...(inline ? [inline] : []), ...rest.map((line) => line.replace(/^ {1,2}/, ""))];
  const write = (text) => {
    const typed = splitLines(text.trimEnd());
    const isInline = typed.length === 1 || !prefix;
    const mark = prefix && !/[:=：]/.test(prefix) ? ":" : "";
    const head = `${prefix}${mark} ${isInline ? typed.shift() : ""}`.trimEnd();
    return [head + comment, ...typed.map((line) => `  ${line}`)];
  };
  return [value.join("\n"), write];
}

// Ties comments and ruled lines to the rows that they stand by, so that they outlive an edit.
export function keepRemarks({ grid, lines, prefix }) {
  let done = 1;
  grid.key = lines[0] ?? prefix;
  for (const row of [grid.header, ...grid.rows].filter((row) => row.offset)) {
    row.above = lines.slice(done, row.offset);
    row.comment = commentOf(lines[row.offset].trimStart().replace(DRAFT, ""));
    done = row.offset + 1;
  }
  grid.below = lines.slice(done);
}

// One word, so that no cell can shift another. "1 1/2" must not turn into 11/2.
const word = (cell) =>
  cell.trim().replace(/\s*([-+−/*])\s*/g, "$1").replace(/\s+/g, "_").replace(/[#＃|;:="]/g, "?");

export const emptyCells = (grid) => grid.rows.flatMap((row) => row.cells).filter((c) => !c.trim());
export const isBlank = (grid) => grid.rows.every((row) => row.cells.every((c) => !c.trim()));

// The entry's lines. Each row learns its new `offset` among them.
export function gridLines(grid, bar) {
  const { header } = grid;
  const hasHeader = header.cells.some((name) => name.trim());
  const rows = [header, ...grid.rows];
  const table = rows.map((row) => [
    word(row.label.replace(/:$/, "")),
    ...row.cells.map((cell) => word(cell) || EMPTY),
  ]);
  const widths = table[0].map((_, j) => Math.max(...table.map((row) => row[j].length)));
  const lines = [grid.key];
  const start = isBlank(grid) ? `  ${DRAFT} ` : "  ";
  rows.forEach((row, i) => {
    lines.push(...(row.above ?? []));
    if (row === header && !hasHeader) {
      row.offset = null;
      if (row.comment) lines.push(row.comment);
      return;
    }
    const [label, ...cells] = table[i].map((text, j) => text.padStart(widths[j]));
    if (bar) cells.splice(bar, 0, "|");
    const left = widths[0] || bar || row === header ? `${label} | ` : "   ";
    row.offset = lines.length;
    lines.push(start + left + cells.join("  ").replace("  |  ", " | ") + (row.comment ?? ""));
  });
  return [...lines, ...(grid.below ?? [])];
}

export function copyOf(grid, key, withNumbers) {
  const copy = (row, keep) => ({ label: row.label, cells: row.cells.map((c) => (keep ? c : "")) });
  return { key, header: copy(grid.header, true), rows: grid.rows.map((r) => copy(r, withNumbers)) };
}
