// The notebook as the reader has it now, as an .ipynb file.
function notebookNow() {
  const lines = text => text.split(/(?<=\n)/).filter(line => line !== "");
  const cells = sheet.cells.map(cell => {
    if (!(cell instanceof EditableCell)) return cell.node;
    const node = { ...cell.node, source: lines(cell.source) };
    if (!(cell instanceof CodeCell) || (cell.shownKey === null && cell.doubt === "")) return node;

    // An output that may not belong to the code is left out, and so is the note of which code the saved one came from.
    const { ran_source, timed_source, ...metadata } = node.metadata ?? {};
    const isCurrent = cell.doubt === "" && cell.state !== "running";
    return { ...node, metadata, execution_count: null, outputs: isCurrent ? cell.outputs.list : [] };
  });

  // Cells have ids from version 4.5 of the format on.
  return { ...sheet.notebook, cells, nbformat_minor: Math.max(5, sheet.notebook.nbformat_minor ?? 0) };
}

function download() {
  const file = new Blob([JSON.stringify(notebookNow(), null, 1), "\n"], { type: "application/x-ipynb+json" });
  element("a", { href: URL.createObjectURL(file), download: `${published.name}.ipynb` }).click();
}
