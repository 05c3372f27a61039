// The page's end of the worker in which .NET runs. The worker starts with the first call, and takes one call at a time.
class Runtime {
  #listener;
  #worker = null;
  #turns = Promise.resolve();
  #waiting = null;
  #runs = 0;
  #isRunning = false;
  #pickedFiles = new Map();

  // The listener has a method for each call of IPage.cs.
  constructor(listener) {
    this.#listener = listener;
  }

  isStarted = false;

  start() {
    return this.#inTurn(() => {});
  }

  call(name, ...values) {
    return this.#inTurn(() => this.#send(name, values));
  }

  // Runs a cell and those that follow from it, or every cell if the id is null.
  // The cells are asked for when the turn has come. If the answer is null, nothing runs.
  run(cellsNow, id) {
    return this.#inTurn(async () => {
      const cells = cellsNow();
      if (cells === null) return;

      this.#runs++;
      this.#isRunning = true;
      await this.#send("run", [cells, id]).finally(() => (this.#isRunning = false));
    });
  }

  // The worker hears this only between two cells, since a page on a disk can share no memory with it.
  // If that takes more than so many milliseconds, a new worker takes over, and runs again what later cells need.
  stop(patience) {
    if (!this.#isRunning) return;
    this.#worker.postMessage({ call: "stop" });

    const run = this.#runs;
    setTimeout(() => {
      if (!this.#isRunning || this.#runs !== run) return;
      this.#end(new Error("The cell was stopped."));
      this.start().catch(() => {});
    }, patience);
  }

  // The file stands beside the notebook, in this worker and in any later one.
  addFile(name, bytes) {
    const path = `${published.folder}/${name}`;
    this.#pickedFiles.set(path, bytes);
    if (this.#worker) this.call("addFile", path, bytes).catch(() => {});
  }

  hasFile(name) {
    return this.#pickedFiles.has(`${published.folder}/${name}`);
  }

  #inTurn(work) {
    const turn = this.#turns.then(() => this.isStarted || this.#startWorker()).then(work);
    this.#turns = turn.catch(() => {});
    return turn;
  }

  async #startWorker() {
    const [runtimeFiles, courseFiles] = await Promise.all([openArchive("runtime"), openArchive("course")]);
    this.#worker = new Worker(URL.createObjectURL(new Blob([`(${workerMain})()`], { type: "text/javascript" })));
    this.#worker.onmessage = ({ data }) => this.#receive(data.kind, data.values);
    this.#worker.onerror = event => this.#end(new Error(event.message));
    await this.#send("start", [runtimeFiles, new Map([...courseFiles, ...this.#pickedFiles]), published.folder]);
    this.isStarted = true;
  }

  #send(call, values) {
    this.#waiting = Promise.withResolvers();
    this.#worker.postMessage({ call, values });
    return this.#waiting.promise;
  }

  // A cell's own failure is a result. If a call throws, .NET itself is in trouble.
  #receive(kind, values) {
    if (kind === "return") this.#waiting.resolve(values[0]);
    else if (kind === "throw") this.#end(new Error(values[0]));
    else this.#listener[kind](...values);
  }

  #end(reason) {
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = null;
    this.isStarted = false;
    this.#waiting.reject(reason);
  }
}
