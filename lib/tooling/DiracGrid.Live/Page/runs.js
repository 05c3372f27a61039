// What the reader has asked to run, and what the worker reports of it.
const runs = {
  // Each is a cell, or null for Run all. The first is under way.
  queue: [],

  // How long a cell may go on, in milliseconds, after Stop and after a new value. A new worker takes some seconds too.
  patienceAfterStop: 400,
  patienceAfterChange: 3000,

  running: null,
  isStopping: false,
  counts: null,

  // The cells as the worker was given them.
  sent: [],

  get isBusy() {
    return this.queue.length > 0;
  },

  // Runs a cell and those that depend on it, or with null every cell.
  ask(cell) {
    for (const one of cell ? [cell] : sheet.code) one.turn++;
    this.enqueue(cell);
  },

  // What is under way would use the old value. So it is stopped, and done again with the new one.
  askAtOnce(cell) {
    const underWay = this.queue[0];
    this.stop(this.patienceAfterChange);
    if (underWay !== null) this.enqueue(cell);
    if (underWay !== undefined) this.enqueue(underWay);
  },

  enqueue(cell) {
    if (this.queue.indexOf(cell, 1) > 0) return;
    if (this.queue.push(cell) === 1) this.work();
  },

  stop(patience = this.patienceAfterStop) {
    this.queue.length = Math.min(this.queue.length, 1);
    this.isStopping = this.isBusy;
    runtime.stop(patience);
  },

  // With nothing left changed, the saved outputs are right again. Otherwise a runtime that is there brings them up to date.
  afterReset(cell) {
    if (sheet.code.some(one => one.isEdited)) return cell && runtime.isStarted && this.askAtOnce(cell);

    const showSaved = () => {
      for (const one of sheet.code) {
        if (published.isOutdated[sheet.notebook.cells.indexOf(one.node)]) {
          one.doubt ||= "May be out of date";
          continue;
        }
        if (one.shownKey !== null) one.outputs.restoreSaved();
        Object.assign(one, { shownKey: null, turn: 0, state: "" });
      }
      sheet.refresh();
    };
    this.stop();
    if (this.isBusy) this.whenIdle = showSaved;
    else showSaved();
  },

  async work() {
    const start = performance.now();
    let trouble = null;
    showBusy(true);
    this.counts = { ran: new Set(), failed: new Set() };
    for (; this.isBusy; this.queue.shift()) {
      const cell = this.queue[0];
      this.isStopping = false;
      trouble = null;
      say(runtime.isStarted ? "Running…" : "Starting .NET in this browser…");
      try {
        await runtime.run(
          () => (this.isStopping ? null : (this.sent = sheet.code.map(one => one.request))),
          cell?.id ?? null,
        );
      } catch (failure) {
        trouble = this.isStopping ? null : `.NET has failed, and starts again with the next run. ${failure.message}`;
        if (this.running) this.end(this.running.id, "stopped", trouble ?? failure.message);
      }
      this.whenIdle?.();
      this.whenIdle = null;
    }

    showBusy(false);
    say(trouble ?? this.summary((performance.now() - start) / 1000));
    sheet.code.forEach(cell => cell.recheck());
  },

  summary(seconds) {
    if (this.isStopping) return "Stopped.";
    const { ran, failed } = this.counts;
    const labels = sheet.code.filter(cell => failed.has(cell.id)).map(cell => cell.label);
    const summary = `Ran ${ran.size} ${ran.size === 1 ? "cell" : "cells"} in ${seconds.toFixed(1)} s.`;
    return labels.length === 0 ? summary : `${summary} Failed: ${labels.join(", ")}.`;
  },

  // For the editor's errors and names. The answer is null while cells are running, or if .NET has failed.
  async askCompiler(cell, call, values) {
    if (this.isBusy) return null;
    const downToCell = sheet.code.slice(0, sheet.code.indexOf(cell) + 1);
    return runtime
      .call(
        call,
        downToCell.map(one => one.request),
        ...values,
      )
      .catch(() => null);
  },

  // The rest is what IPage.cs calls. A cell may have been removed or edited while it ran.
  begin(id) {
    this.running = sheet.find(id);
    if (!this.running) return;
    Object.assign(this.running, { state: "running", shownKey: "running" });
    this.running.outputs.begin();
    this.judged(id, "");
    say(`Running ${this.running.label} of ${sheet.code.length}…`, { isQuiet: true });
    showProgress(sheet.code.indexOf(this.running) / sheet.code.length);
  },

  print(stream, text) {
    this.running?.outputs.print(stream, text);
  },

  display(id, mediaTypes, texts) {
    // As in the kernel, a progress bar is shown and never stored.
    if (mediaTypes.length === 1 && texts[0].startsWith("⏳")) {
      if (this.running) this.running.stateText.textContent = texts[0];
      return;
    }

    const valueOf = (type, text) => (type.endsWith("json") ? store.parse(text) : text);
    this.running?.outputs.display(id, Object.fromEntries(mediaTypes.map((type, i) => [type, valueOf(type, texts[i])])));
  },

  end(id, key, error) {
    const cell = this.running;
    this.running = null;
    if (!cell) return;
    const hasFailed = error !== null && !cell.node.metadata?.tags?.includes("raises-exception");
    Object.assign(cell, { shownKey: key, state: key === "stopped" ? "stopped" : hasFailed ? "failed" : "done" });
    cell.outputs.end(error);
    cell.refresh();
    this.counts.ran.add(id);
    this.counts.failed[hasFailed ? "add" : "delete"](id);
  },

  skip(id, failedId) {
    this.judged(id, `Not run: it needs ${sheet.find(failedId)?.label}, which has failed`);
  },

  judge(id, isCurrent) {
    this.judged(id, isCurrent ? "" : "Out of date");
  },

  judged(id, doubt) {
    const cell = sheet.find(id);
    if (!cell) return;

    // The worker knows nothing of what has been typed since.
    const downToCell = sheet.code.slice(0, sheet.code.indexOf(cell) + 1);
    const isAsSent = downToCell.every((one, i) => one.id === this.sent[i]?.id && one.source === this.sent[i].source);
    cell.doubt = isAsSent ? doubt : cell.doubt || "May be out of date";
    cell.refresh();
  },
};

const runtime = new Runtime(runs);
