// The notebook as the reader has it now: the cells in their order, and what is kept of them in the store.
import { createElement, query } from "../../../DiracGrid.Workbook/Book/assets/dom.js";
import { pushUndo, showStatus } from "./bar.js";
import { AnswerCell, CodeCell, EditableCell } from "./cell.js";
import { controls } from "./controls.js";
import { published } from "./published.js";
import { scheduler } from "./scheduler.js";
import { store } from "./store.js";
/** @import { CellJson, NotebookJson } from "./types.d.ts" */

/** @typedef {{ node: CellJson, id: string, element: Element | null }} Cell The book leaves some out of the page. */

export const notebook = {
  /** @type {NotebookJson} */
  json: JSON.parse(published.notebook),

  /** @type {Cell[]} */
  cells: [],

  isRestoring: false,

  /** @returns {EditableCell[]} */
  get editable() {
    return this.cells.filter(cell => cell instanceof EditableCell);
  },

  /** @returns {CodeCell[]} */
  get code() {
    return this.cells.filter(cell => cell instanceof CodeCell);
  },

  // Whether any code differs from the book's.
  get isEdited() {
    return this.code.some(cell => cell.isEdited);
  },

  /** @param {string | undefined} id */
  find(id) {
    return this.cells.find(cell => cell.id === id);
  },

  build() {
    this.cells = this.json.cells.map((node, index) => {
      // An old notebook has no ids, and an editor may have copied one.
      const isTaken = this.json.cells.slice(0, index).some(other => other.id === node.id);
      if (typeof node.id !== "string" || isTaken) node.id = `cell-${index + 1}`;

      const selector = `.cell[data-number="${index + 1}"]`;
      const reason = published.reasonsNotToRun[index];
      if (reason) query(selector).append(createElement("p", { className: "note" }, reason));
      else if (node.cell_type === "code") return new CodeCell(node, query(selector));
      else if (node.metadata?.nbgrader?.solution) return new AnswerCell(node, query(selector));
      return { node, id: node.id, element: document.querySelector(selector) };
    });

    for (const cell of this.code.filter(cell => published.isOutdated[this.cells.indexOf(cell)]))
      Object.assign(cell, { shownKey: "outdated", staleReason: "Saved before the code last changed" });
  },

  /**
   * @param {Cell} above
   * @returns {CodeCell}
   */
  addBelow(above, id = `added-${Date.now().toString(36)}${Math.random().toString(36).slice(2, 6)}`) {
    const node = { cell_type: "code", id, metadata: {}, source: "", outputs: [], execution_count: null };
    const cell = new CodeCell(node, createElement("div", { className: "cell" }), { isAdded: true });
    above.element?.after(cell.element);
    this.cells.splice(this.cells.indexOf(above) + 1, 0, cell);
    this.onChange(cell);
    return cell;
  },

  /**
   * Only the compiler knows which cells a change reaches. Until it has said so, all below may be stale.
   * @param {EditableCell} cell
   */
  onChange(cell) {
    if (cell instanceof CodeCell) {
      for (const below of this.code.slice(this.code.indexOf(cell))) below.staleReason ||= "May be out of date";
      cell.staleReason = cell.isEdited ? "Changed, and not yet run" : "May be out of date";
    }
    controls.update(cell);
    if (!this.isRestoring) this.save(cell);
    this.refresh();
  },

  refresh() {
    // With nothing changed, the saved outputs hold.
    const neverRun = this.code.filter(cell => cell.shownKey === null && cell.turn === 0);
    if (!this.isEdited) for (const cell of neverRun) cell.staleReason = "";
    for (const cell of this.editable) cell.refresh();
  },

  /** @param {EditableCell} cell */
  save(cell) {
    if (cell.published === null) this.saveOrder();

    // The address holds the values of the parameters, so they are not kept here too.
    const source = controls.withPublishedValues(cell);
    const entry = { source, published: cell.published, isText: cell instanceof AnswerCell };
    const isSaved = store.write("cell", cell.id, source === cell.published ? null : entry);
    if (!isSaved) showStatus("This browser does not keep your edits. Download the notebook before you leave.");
  },

  // Each added cell is known by the cell above it.
  saveOrder() {
    for (const cell of this.code.filter(cell => cell.published === null))
      store.write("place", cell.id, { below: this.above(cell).id });
  },

  /**
   * Only the first cell has none, and no added cell is the first.
   * @param {Cell} cell
   */
  above(cell) {
    return this.cells[this.cells.indexOf(cell) - 1];
  },

  /**
   * Changes the page and not the store.
   * @template T
   * @param {() => T} change
   */
  withoutSaving(change) {
    this.isRestoring = true;
    try {
      return change();
    } finally {
      this.isRestoring = false;
    }
  },

  // What that tab has reset is reset here too, where it can be undone.
  syncWithOtherTab() {
    const saved = store.read("cell");

    /** @param {EditableCell} cell */
    const isGone = cell => !saved.has(cell.id) && controls.withPublishedValues(cell) !== cell.published;
    if (store.failedKeys.size === 0) this.reset(this.editable.filter(isGone));
    this.withoutSaving(() => this.restore());
  },

  // Makes the page show what the store holds.
  restore() {
    const entries = store.read("cell");
    const places = store.read("place");
    const lastShown = () => this.cells.findLast(cell => cell.element) ?? this.cells[0];

    /** @type {(id: string) => void} */
    const restoreOne = id => {
      const entry = entries.get(id);
      entries.delete(id);
      if (typeof entry?.source !== "string") return;

      const existing = this.find(id);
      const isSameCode = existing instanceof CodeCell && existing.published === entry.published;
      const isSameAnswer = existing instanceof AnswerCell && entry.isText;
      if (isSameCode || isSameAnswer) return existing.setSource(controls.withCurrentValues(existing, entry.source));

      const below = places.get(id)?.below;
      if (below !== undefined) restoreOne(below);
      if (entry.published === null) return this.addBelow(this.find(below) ?? lastShown(), id).setSource(entry.source);

      // The book has been written again, with another cell in that place. The edit becomes a cell of its own.
      const copy = this.addBelow(existing?.element ? existing : lastShown());
      const text = entry.isText ? entry.source.replace(/^/gm, "// ") : entry.source;
      copy.setSource(`// Your edit of a cell that has since changed in the book.\n${text}`);
      this.save(copy);
      if (store.failedKeys.size === 0) store.write("cell", id, null);
    };

    for (const id of entries.keys()) restoreOne(id);
  },

  /**
   * Puts cells back as they were published, and offers to undo that.
   * @param {EditableCell[]} cells
   */
  reset(cells) {
    if (cells.length === 0) return;
    const before = cells.map(cell => ({ cell, source: cell.source, above: this.above(cell) }));

    // After the reset of one cell the reader goes on there, or above it if it is removed.
    const index = this.code.findIndex(cell => cell.id === cells[0].id) - (cells[0].published === null ? 1 : 0);
    const toFocus = cells.length === 1 ? this.code[index] : undefined;
    for (const cell of cells) {
      if (cell.published !== null) cell.setSource(cell.published);
      else if (cell instanceof CodeCell) this.remove(cell);
    }

    showStatus("Reset.");
    scheduler.afterReset(toFocus);
    toFocus?.buttons.run.focus();

    // A cell that has been edited again is left as it is.
    pushUndo(() => {
      for (const { cell, source, above } of before) {
        if (cell.published === null)
          this.addBelow(this.find(above.id) ?? this.code[this.code.length - 1], cell.id).setSource(source);
        else if (!cell.isEdited) cell.setSource(source);
      }
    });
  },

  /** @param {CodeCell} cell */
  remove(cell) {
    cell.setSource("");
    this.cells.splice(this.cells.indexOf(cell), 1);
    cell.remove();
    store.write("cell", cell.id, null);
    store.write("place", cell.id, null);
    this.saveOrder();
    this.refresh();
  },
};
