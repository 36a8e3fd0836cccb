import { element, make, setText } from "../dom.js";

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {string} colour
 * @property {number} share How full its bar is, from 0 to 1.
 * @property {string} figure
 * @property {string} note
 * @property {string} [detail] A second line.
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

function createItem() {
  const item = make("li", {});
  item.onkeydown = event => {
    if (event.key === "Enter") {
      item.click();
    }
  };
  return item;
}

function createRow() {
  const span = (/** @type {string} */ className) => make("span", { className });
  const item = createItem();
  item.append(span("swatch"), span("name"), make("span", { className: "bar" }, span("")), span("figure"), span("note"), span("detail"));
  return item;
}

/**
 * @param {HTMLElement} item
 * @param {(() => void) | undefined} open
 */
function link(item, open) {
  item.classList.toggle("link", open !== undefined);
  item.tabIndex = open ? 0 : -1;
  item.onclick = open ?? null;
}

/**
 * @param {string} listId
 * @param {Row[]} rows
 */
export function showRows(listId, rows) {
  resize(listId, rows.length, createRow).forEach((item, i) => {
    const row = rows[i];
    const [swatch, name, bar, figure, note, detail] = partsOf(item);
    const [fill] = partsOf(bar);
    swatch.style.background = fill.style.background = row.colour;
    fill.style.width = `${Math.round(Math.min(1, row.share) * 100)}%`;
    setText(name, row.name);
    setText(figure, row.figure);
    setText(note, row.note);
    note.hidden = !row.note;
    setText(detail, row.detail ?? "");
    detail.hidden = !row.detail;
    item.title = [row.name, row.note, row.detail].filter(Boolean).join(" ");
    link(item, row.open);
  });
}

/**
 * @param {string} listId
 * @param {{text: string, open?: () => void}[]} lines
 */
export function showLines(listId, lines) {
  resize(listId, lines.length, createItem).forEach((item, i) => {
    setText(item, lines[i].text);
    link(item, lines[i].open);
  });
}
