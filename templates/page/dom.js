// Building elements. Strings always become text nodes.

export const $ = (id) => document.getElementById(id);

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.filter(Boolean));
  return node;
}

export const button = (words, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, words);

// The only way in for HTML: what the bridge has typeset, with all text in it escaped.
export function typeset(html, className = "") {
  const node = el("div", { class: `typeset ${className}` });
  node.innerHTML = html;
  return node;
}

export const VERBATIM = {
  autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: "false",
};

let count = 0;
export const freshId = () => `e${++count}`;

export const sentence = (words) => words.charAt(0).toUpperCase() + words.slice(1);

export function debounced(action, delay = 350) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
}

export function download(content, name) {
  const href = URL.createObjectURL(new Blob([content], { type: "text/plain;charset=utf-8" }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
