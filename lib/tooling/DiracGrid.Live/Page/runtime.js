// The page's end of the worker in which .NET runs. The worker starts with the first call, and takes one call at a time.
import { openArchive } from "./archive.js";
import { published } from "./published.js";
import { workerMain } from "./worker.js";
/** @import { CellRequest, Files, RunListener, WorkerCalls } from "./types.d.ts" */

export class Runtime {
  #listener;

  /** @type {Worker | null} */
  #worker = null;

  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();

  /** @type {PromiseWithResolvers<unknown> | null} */
  #pendingCall = null;
  #runCount = 0;
  #isRunning = false;

  /** @type {Files} */
  #pickedFiles = new Map();

  /** @param {RunListener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  isStarted = false;

  start() {
    return this.#enqueue(() => {});
  }

  /**
   * @template {keyof WorkerCalls} Name
   * @param {Name} name
   * @param {Parameters<WorkerCalls[Name]>} values
   */
  call(name, ...values) {
    return this.#enqueue(() => this.#send(name, values));
  }

  /**
   * Runs a cell and those that follow from it, or every cell if the id is null.
   * The cells are asked for when the turn has come. If the answer is null, nothing runs.
   * @param {() => CellRequest[] | null} getCells
   * @param {string | null} id
   */
  run(getCells, id) {
    return this.#enqueue(async () => {
      const cells = getCells();
      if (cells === null) return;

      this.#runCount++;
      this.#isRunning = true;
      await this.#send("run", [cells, id]).finally(() => {
        this.#isRunning = false;
      });
    });
  }

  /**
   * The worker hears this only between two cells, since a page on a disk can share no memory with it.
   * If that takes more than so many milliseconds, a new worker takes over, and runs again what later cells need.
   * @param {number} timeout
   */
  stop(timeout) {
    if (!this.#isRunning) return;
    this.#worker?.postMessage({ call: "stop" });

    const run = this.#runCount;
    setTimeout(() => {
      if (!this.#isRunning || this.#runCount !== run) return;
      this.#terminate(new Error("The cell was stopped."));
      this.start().catch(() => {});
    }, timeout);
  }

  /**
   * The file stands beside the notebook, in this worker and in any later one.
   * @param {string} name
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  addFile(name, bytes) {
    const path = `${published.folder}/${name}`;
    this.#pickedFiles.set(path, bytes);
    if (this.#worker) this.call("addFile", path, bytes).catch(() => {});
  }

  /** @param {string} name */
  hasFile(name) {
    return this.#pickedFiles.has(`${published.folder}/${name}`);
  }

  /**
   * @template T
   * @param {() => T | Promise<T>} work
   */
  #enqueue(work) {
    const result = this.#queue.then(() => (this.isStarted ? undefined : this.#startWorker())).then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  async #startWorker() {
    const [runtimeFiles, courseFiles] = await Promise.all([openArchive("runtime"), openArchive("course")]);
    const script = new Blob([`(${workerMain})()\n//# sourceURL=live-worker.js`], { type: "text/javascript" });
    this.#worker = new Worker(URL.createObjectURL(script));
    this.#worker.onmessage = ({ data }) => this.#receive(data.kind, data.values);
    this.#worker.onerror = event => this.#terminate(new Error(event.message));
    await this.#send("start", [runtimeFiles, new Map([...courseFiles, ...this.#pickedFiles]), published.folder]);
    this.isStarted = true;
  }

  /**
   * @template {keyof WorkerCalls} Name
   * @param {Name} call
   * @param {Parameters<WorkerCalls[Name]>} values
   */
  #send(call, values) {
    this.#pendingCall = Promise.withResolvers();
    this.#worker?.postMessage({ call, values });
    return /** @type {Promise<ReturnType<WorkerCalls[Name]>>} */ (this.#pendingCall.promise);
  }

  /**
   * A cell's own failure is a result. If a call throws, .NET itself is in trouble.
   * @param {keyof RunListener | "return" | "throw"} kind
   * @param {unknown[]} values
   */
  #receive(kind, values) {
    if (kind === "return") this.#pendingCall?.resolve(values[0]);
    else if (kind === "throw") this.#terminate(new Error(String(values[0])));
    else Reflect.apply(Reflect.get(this.#listener, kind), this.#listener, values);
  }

  /** @param {Error} reason */
  #terminate(reason) {
    if (this.#worker) this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker?.terminate();
    this.#worker = null;
    this.isStarted = false;
    this.#pendingCall?.reject(reason);
  }
}
