// The bar at the top of a live page. live.js gives its buttons their actions.
import { createElement, query } from "../../../DiracGrid.Workbook/Book/assets/dom.js";

export const bar = {
  runAll: createElement("button", { type: "button", className: "chief" }, "Run all"),
  stop: createElement("button", { type: "button", disabled: true }, "Stop"),
  status: createElement("span", { role: "status" }),
  undo: createElement("button", { type: "button", hidden: true }, "Undo reset"),
  reset: createElement("button", { type: "button" }, "Reset page"),
  download: createElement("button", { type: "button" }, "Download"),
  progress: createElement("progress", { hidden: true, "aria-label": "Cells done" }),
};
bar.download.title = "This notebook, with your changes, as an .ipynb file";

/**
 * A screen reader is not told of every cell that begins.
 * @param {string} text
 */
export function showStatus(text, { isQuiet = false } = {}) {
  bar.status.ariaLive = isQuiet ? "off" : "polite";
  bar.status.textContent = text;
}

/** @param {boolean} isBusy */
export function showBusy(isBusy) {
  if (!isBusy && document.activeElement === bar.stop) bar.runAll.focus();
  bar.stop.disabled = bar.progress.hidden = !isBusy;
  bar.progress.removeAttribute("value");
  query("main").dataset.busy = String(isBusy);
}

/** @type {(() => void)[]} */
const undoStack = [];

/** @param {() => void} undo */
export function pushUndo(undo) {
  undoStack.push(undo);
  bar.undo.hidden = false;
}

export function undoReset() {
  undoStack.pop()?.();
  if (undoStack.length === 0) bar.runAll.focus();
  bar.undo.hidden = undoStack.length === 0;
  showStatus("Your changes are back.");
}
