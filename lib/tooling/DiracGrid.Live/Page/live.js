// The bar at the top of a live page, and the page's start.
const bar = {
  runAll: button("Run all", () => runs.ask(null), { className: "chief" }),
  stop: button("Stop", () => runs.stop(), { disabled: true }),
  status: element("span", { role: "status" }),
  undo: button("Undo reset", undoReset, { hidden: true }),
  reset: button("Reset page", () => sheet.reset(sheet.editable.filter(cell => cell.isEdited))),
  download: button("Download", download, { title: "This notebook, with your changes, as an .ipynb file" }),
  progress: element("progress", { hidden: true, "aria-label": "Cells done" }),
};

// A screen reader is not told of every cell that begins.
function say(text, { isQuiet = false } = {}) {
  bar.status.ariaLive = isQuiet ? "off" : "polite";
  bar.status.textContent = text;
}

function showBusy(isBusy) {
  if (!isBusy && document.activeElement === bar.stop) bar.runAll.focus();
  bar.stop.disabled = bar.progress.hidden = !isBusy;
  bar.progress.removeAttribute("value");
  document.querySelector("main").dataset.busy = isBusy;
}

const showProgress = share => (bar.progress.value = share);

// What takes back each reset, the latest last.
const undoings = [];

function offerUndo(undo) {
  undoings.push(undo);
  bar.undo.hidden = false;
}

function undoReset() {
  undoings.pop()();
  if (undoings.length === 0) bar.runAll.focus();
  bar.undo.hidden = undoings.length === 0;
  say("Your changes are back.");
}

function startPage() {
  sheet.build();
  controls.build();
  const toolbar = element(
    "div",
    { className: "live-bar", role: "group", "aria-label": "Run this page" },
    ...Object.values(bar),
  );
  document.querySelector(".download").replaceWith(toolbar);
  new ResizeObserver(() => document.documentElement.style.setProperty("--bar", `${toolbar.offsetHeight}px`)).observe(
    toolbar,
  );

  // Nothing runs unasked: a stored cell may be an endless loop.
  const query = location.search;
  sheet.unkept(() => sheet.restore());
  const faults = sheet.unkept(() => controls.readAddress(query));
  toolbar.after(...faults.map(fault => element("p", { className: "note", role: "alert" }, fault)));
  sheet.refresh();
  const isChanged = sheet.code.some(cell => cell.isEdited);
  say(
    isChanged
      ? "The results shown are not yet for these changes. Press Run all."
      : "Change a parameter, or click on any code.",
  );

  // Another tab has the same notebook open.
  addEventListener("storage", event => event.key?.startsWith(store.prefix) && sheet.followOtherTab());
  addEventListener("beforeunload", event => store.refused.size > 0 && event.preventDefault());
}

if (sheet.notebook.cells.some(node => node.cell_type === "code")) startPage();
