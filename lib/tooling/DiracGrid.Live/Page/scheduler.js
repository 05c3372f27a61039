// What the reader has asked to run, and what the worker reports of it.
import { bar, showBusy, showStatus } from "./bar.js";
import { notebook } from "./notebook.js";
import { published } from "./published.js";
import { Runtime } from "./runtime.js";
import { parseJson } from "./store.js";

/** @import { CodeCell } from "./cell.js" */
/** @import { CellRequest } from "./types.d.ts" */

// How long a cell may go on, in milliseconds, after Stop and after a new value. A new worker takes some seconds too.
const timeoutAfterStop = 400;
const timeoutAfterChange = 3000;

// MediaTypes.Progress in the library.
const progressType = "application/vnd.diracgrid.progress";

export const scheduler = {
  /**
   * Each is a cell, or null for Run all. The first is under way.
   * @type {(CodeCell | null)[]}
   */
  queue: [],

  /** @type {CodeCell | null} */
  running: null,
  isStopping: false,

  /** @type {Set<string>} */
  ranIds: new Set(),

  /** @type {Set<string>} */
  failedIds: new Set(),

  /** @type {(() => void) | null} */
  afterRun: null,

  /**
   * The cells as the worker was given them.
   * @type {CellRequest[]}
   */
  sent: [],

  get isBusy() {
    return this.queue.length > 0;
  },

  /**
   * Runs a cell and those that depend on it, or with null every cell.
   * @param {CodeCell | null} cell
   */
  run(cell) {
    for (const target of cell ? [cell] : notebook.code) target.turn++;
    this.enqueue(cell);
  },

  /**
   * What is under way would use the old value. So it is stopped, and done again with the new one.
   * @param {CodeCell} cell
   */
  runNow(cell) {
    const current = this.queue.at(0);
    this.stop(timeoutAfterChange);
    if (current !== null) this.enqueue(cell);
    if (current !== undefined) this.enqueue(current);
  },

  /** @param {CodeCell | null} cell */
  enqueue(cell) {
    if (this.queue.indexOf(cell, 1) > 0) return;
    if (this.queue.push(cell) === 1) this.drainQueue();
  },

  stop(timeout = timeoutAfterStop) {
    this.queue.length = Math.min(this.queue.length, 1);
    this.isStopping = this.isBusy;
    runtime.stop(timeout);
  },

  /**
   * With nothing left changed, the saved outputs are right again. Otherwise a runtime that is there brings them up to date.
   * @param {CodeCell | undefined} cell
   */
  afterReset(cell) {
    if (notebook.isEdited) {
      if (cell && runtime.isStarted) this.runNow(cell);
      return;
    }

    this.stop();
    if (this.isBusy) this.afterRun = showSavedOutputs;
    else showSavedOutputs();
  },

  async drainQueue() {
    const start = performance.now();
    let failure = null;
    showBusy(true);
    this.ranIds.clear();
    this.failedIds.clear();
    for (; this.isBusy; this.queue.shift()) {
      const cell = this.queue[0];
      this.isStopping = false;
      failure = null;
      showStatus(runtime.isStarted ? "Running…" : "Starting .NET in this browser…");
      try {
        await runtime.run(() => this.cellsToSend(), cell?.id ?? null);
      } catch (error) {
        const { message } = /** @type {Error} */ (error);
        failure = this.isStopping ? null : `.NET has failed, and starts again with the next run. ${message}`;
        if (this.running) this.end(this.running.id, "stopped", failure ?? message);
      }
      this.afterRun?.();
      this.afterRun = null;
    }

    showBusy(false);
    showStatus(failure ?? this.summary((performance.now() - start) / 1000));
    for (const cell of notebook.code) cell.recheck();
  },

  cellsToSend() {
    if (this.isStopping) return null;
    this.sent = notebook.code.map(cell => cell.request);
    return this.sent;
  },

  /** @param {number} seconds */
  summary(seconds) {
    if (this.isStopping) return "Stopped.";
    const count = this.ranIds.size;
    const labels = notebook.code.filter(cell => this.failedIds.has(cell.id)).map(cell => cell.label);
    const summary = `Ran ${count} ${count === 1 ? "cell" : "cells"} in ${seconds.toFixed(1)} s.`;
    return labels.length === 0 ? summary : `${summary} Failed: ${labels.join(", ")}.`;
  },

  /**
   * For the editor's errors and names. The answer is null while cells are running, or if .NET has failed.
   * @param {CodeCell} cell
   * @param {"diagnostics" | "completions"} call
   * @param {[] | [line: number, column: number]} position
   * @returns {Promise<string[] | null>}
   */
  async askCompiler(cell, call, ...position) {
    if (this.isBusy) return null;
    const cells = cellsDownTo(cell).map(above => above.request);
    return runtime.call(call, cells, ...position).catch(() => null);
  },

  /**
   * This and the next five make the scheduler a RunListener. A cell may have been removed or edited while it ran.
   * @param {string} id
   */
  begin(id) {
    this.running = findCode(id) ?? null;
    if (!this.running) return;
    Object.assign(this.running, { state: "running", shownKey: "running" });
    this.running.outputs.begin();
    this.setStaleReason(id, "");
    showStatus(`Running ${this.running.label} of ${notebook.code.length}…`, { isQuiet: true });
    bar.progress.value = notebook.code.indexOf(this.running) / notebook.code.length;
  },

  /**
   * @param {string} stream
   * @param {string} text
   */
  print(stream, text) {
    this.running?.outputs.print(stream, text);
  },

  /**
   * @param {string} id
   * @param {string[]} mediaTypes
   * @param {string[]} texts
   */
  display(id, mediaTypes, texts) {
    // As in the kernel, a progress bar is shown and never stored.
    if (mediaTypes[0] === progressType) {
      if (this.running) this.running.stateText.textContent = texts[0];
      return;
    }

    const data = mediaTypes.map((type, i) => [type, type.endsWith("json") ? parseJson(texts[i]) : texts[i]]);
    this.running?.outputs.display(id, Object.fromEntries(data));
  },

  /**
   * @param {string} id
   * @param {string} key
   * @param {string | null} error
   */
  end(id, key, error) {
    const cell = this.running;
    this.running = null;
    if (!cell) return;
    const hasFailed = error !== null && !cell.node.metadata?.tags?.includes("raises-exception");
    const outcome = hasFailed ? "failed" : "done";
    cell.state = key === "stopped" ? "stopped" : outcome;
    cell.shownKey = key;
    cell.outputs.end(error);
    cell.refresh();
    this.ranIds.add(id);
    if (hasFailed) this.failedIds.add(id);
    else this.failedIds.delete(id);
  },

  /**
   * @param {string} id
   * @param {string} failedId
   */
  skip(id, failedId) {
    this.setStaleReason(id, `Not run: it needs ${findCode(failedId)?.label}, which has failed`);
  },

  /**
   * @param {string} id
   * @param {boolean} isCurrent
   */
  judge(id, isCurrent) {
    this.setStaleReason(id, isCurrent ? "" : "Out of date");
  },

  /**
   * @param {string} id
   * @param {string} staleReason
   */
  setStaleReason(id, staleReason) {
    const cell = findCode(id);
    if (!cell) return;

    // The worker knows nothing of what has been typed since.
    const { sent } = this;
    const isAsSent = cellsDownTo(cell).every(({ id, source }, i) => id === sent[i]?.id && source === sent[i].source);
    cell.staleReason = isAsSent ? staleReason : cell.staleReason || "May be out of date";
    cell.refresh();
  },
};

/** @type {Runtime} */
export const runtime = new Runtime(scheduler);

/** @param {string} id */
const findCode = id => notebook.code.find(cell => cell.id === id);

/** @param {CodeCell} cell */
const cellsDownTo = cell => notebook.code.slice(0, notebook.code.indexOf(cell) + 1);

function showSavedOutputs() {
  for (const cell of notebook.code) {
    if (published.isOutdated[notebook.json.cells.indexOf(cell.node)]) {
      cell.staleReason ||= "May be out of date";
      continue;
    }
    if (cell.shownKey !== null) cell.outputs.restoreSaved();
    Object.assign(cell, { shownKey: null, turn: 0, state: "" });
  }
  notebook.refresh();
}
