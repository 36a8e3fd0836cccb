import { element, setText } from "../dom.js";

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {string} colour
 * @property {number} share How full its bar is, from 0 to 1.
 * @property {string} figure
 * @property {string} note
 * @property {() => void} open What a click does.
 */

/**
 * Keeps the items that a list already has, so that scrolling, focus and a click under way survive a refresh.
 * @param {string} listId
 * @param {number} length
 * @param {() => HTMLElement} create
 */
function resize(listId, length, create) {
  const list = element(listId);
  while (list.children.length > length) {
    list.lastElementChild?.remove();
  }
  while (list.children.length < length) {
    list.append(create());
  }
  return partsOf(list);
}

const partsOf = (/** @type {Element} */ parent) => /** @type {HTMLElement[]} */ ([...parent.children]);

function createRow() {
  const span = (/** @type {string} */ className) => Object.assign(document.createElement("span"), { className });
  const item = Object.assign(document.createElement("li"), { className: "link", tabIndex: 0 });
  const bar = span("bar");
  bar.append(span(""));
  item.append(span("swatch"), span("name"), bar, span("figure"), span("note"));
  item.onkeydown = event => {
    if (event.key === "Enter") {
      item.click();
    }
  };
  return item;
}

/**
 * @param {string} listId
 * @param {Row[]} rows
 */
export function showRows(listId, rows) {
  resize(listId, rows.length, createRow).forEach((item, i) => {
    const row = rows[i];
    const [swatch, name, bar, figure, note] = partsOf(item);
    const [fill] = partsOf(bar);
    swatch.style.background = fill.style.background = row.colour;
    fill.style.width = `${Math.round(Math.min(1, row.share) * 100)}%`;
    setText(name, row.name);
    setText(figure, row.figure);
    setText(note, row.note);
    note.hidden = !row.note;
    item.title = `${row.name} ${row.note}`;
    item.onclick = row.open;
  });
}

/**
 * @param {string} listId
 * @param {string[]} lines
 */
export function showLines(listId, lines) {
  resize(listId, lines.length, () => document.createElement("li")).forEach((item, i) => setText(item, lines[i]));
}
