// The notebook as the reader has it now, as an .ipynb file.
import { createElement } from "../../../DiracGrid.Workbook/Book/assets/dom.js";
import { CodeCell, EditableCell } from "./cell.js";
import { notebook } from "./notebook.js";
import { published } from "./published.js";

function toJson() {
  /** @param {string} text */
  const lines = text => text.split(/(?<=\n)/).filter(line => line !== "");
  const cells = notebook.cells.map(cell => {
    if (!(cell instanceof EditableCell)) return cell.node;
    const node = { ...cell.node, source: lines(cell.source) };
    if (!(cell instanceof CodeCell) || (cell.shownKey === null && cell.staleReason === "")) return node;

    // An output that may not belong to the code is left out, and so is the note of which code the saved one came from.
    const { ran_source, timed_source, ...metadata } = node.metadata ?? {};
    const isCurrent = cell.staleReason === "" && cell.state !== "running";
    return { ...node, metadata, execution_count: null, outputs: isCurrent ? cell.outputs.list : [] };
  });

  // Cells have ids from version 4.5 of the format on.
  return { ...notebook.json, cells, nbformat_minor: Math.max(5, notebook.json.nbformat_minor ?? 0) };
}

export function download() {
  const file = new Blob([JSON.stringify(toJson(), null, 1), "\n"], { type: "application/x-ipynb+json" });
  createElement("a", { href: URL.createObjectURL(file), download: `${published.name}.ipynb` }).click();
}
