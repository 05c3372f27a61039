// The entry point of a live page.
import { createElement, query } from "../../../DiracGrid.Workbook/Book/assets/dom.js";
import { bar, showStatus, undoReset } from "./bar.js";
import { controls } from "./controls.js";
import { download } from "./download.js";
import { notebook } from "./notebook.js";
import { scheduler } from "./scheduler.js";
import { store } from "./store.js";

function buildToolbar() {
  bar.runAll.onclick = () => scheduler.run(null);
  bar.stop.onclick = () => scheduler.stop();
  bar.undo.onclick = undoReset;
  bar.reset.onclick = () => notebook.reset(notebook.editable.filter(cell => cell.isEdited));
  bar.download.onclick = download;

  const toolbar = createElement("div", { className: "live-bar", role: "group", "aria-label": "Run this page" });
  toolbar.append(...Object.values(bar));
  query(".download").replaceWith(toolbar);
  const shareHeight = () => document.documentElement.style.setProperty("--bar", `${toolbar.offsetHeight}px`);
  new ResizeObserver(shareHeight).observe(toolbar);
  return toolbar;
}

function start() {
  notebook.build();
  controls.build();
  const toolbar = buildToolbar();

  // Nothing runs unasked: a stored cell may be an endless loop. Restoring rewrites the address, so that is read first.
  const { search } = location;
  notebook.withoutSaving(() => notebook.restore());
  const errors = notebook.withoutSaving(() => controls.readAddress(search));
  toolbar.after(...errors.map(error => createElement("p", { className: "note", role: "alert" }, error)));
  notebook.refresh();
  if (notebook.isEdited) showStatus("The results shown are not yet for these changes. Press Run all.");
  else showStatus("Change a parameter, or click on any code.");

  // Another tab has the same notebook open.
  addEventListener("storage", event => event.key?.startsWith(store.prefix) && notebook.syncWithOtherTab());
  addEventListener("beforeunload", event => store.failedKeys.size > 0 && event.preventDefault());
}

if (notebook.json.cells.some(node => node.cell_type === "code")) start();
