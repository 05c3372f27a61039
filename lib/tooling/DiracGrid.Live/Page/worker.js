// Runs in a worker: starts .NET, and passes calls between the page and Bridge.cs.
// A page that is opened from disk may not start a worker from a file, so runtime.js sends the text of this function.
// It can therefore use nothing from outside itself.
/** @import { Bridge, CellRequest, Files, WorkerCalls } from "./types.d.ts" */

export function workerMain() {
  /** @type {Bridge} */
  let bridge;

  /**
   * A module cannot be imported from disk either, but it can from a data: address. It then needs to be told its own.
   * @param {string} name
   * @param {Uint8Array | undefined} bytes
   */
  function importModule(name, bytes) {
    const code = new TextDecoder()
      .decode(bytes)
      .replaceAll("import.meta.url", JSON.stringify(`file:///runtime/${name}`));
    return import(`data:text/javascript;charset=utf-8,${encodeURIComponent(code)}`);
  }

  // The messages that came while C# was computing are taken before this timer ends.
  const pause = () => new Promise(resolve => setTimeout(resolve));

  /** @param {string} kind */
  const sender =
    kind =>
    (/** @type {unknown[]} */ ...values) =>
      postMessage({ kind, values });
  const reports = ["begin", "print", "display", "end", "skip", "judge"];
  const toPage = Object.fromEntries(reports.map(kind => [kind, sender(kind)]));

  /** @param {unknown} error */
  const fail = error => sender("throw")(Object(error).message ?? String(error));
  addEventListener("unhandledrejection", event => fail(event.reason));

  /** @param {Files} files */
  async function startDotnet(files) {
    /** @param {string} name */
    const module = name => importModule(name, files.get(name));

    /** @param {string} path */
    const asset = path => {
      const name = path.split("/").pop();
      return { name, virtualPath: name, buffer: files.get(path) };
    };
    const wasm = new Response(files.get("dotnet.native.wasm"), { headers: { "Content-Type": "application/wasm" } });
    const assemblies = [...files.keys()].filter(path => path.endsWith(".dll")).map(asset);
    const { dotnet } = await module("dotnet.js");
    const onEnd = () => fail("It has run out of memory, or a function has called itself without end.");
    return dotnet
      .withModuleConfig({ onAbort: onEnd, onExit: onEnd })
      .withConfig({
        mainAssemblyName: "DiracGrid.Live.dll",
        globalizationMode: "custom",
        applicationCulture: "en-US",
        // Longer loops are then compiled whole, and the compiler's short-lived objects are collected less often.
        runtimeOptions: ["--jiterpreter-max-module-size=16000"],
        environmentVariables: { MONO_GC_PARAMS: "nursery-size=64m" },
        resources: {
          jsModuleRuntime: [{ name: "dotnet.runtime.js", moduleExports: module("dotnet.runtime.js") }],
          jsModuleNative: [{ name: "dotnet.native.js", moduleExports: module("dotnet.native.js") }],
          wasmNative: [
            {
              name: "dotnet.native.wasm",
              pendingDownload: { name: "dotnet.native.wasm", url: "", response: Promise.resolve(wasm) },
            },
          ],
          coreAssembly: assemblies,
          icu: [asset("icudt_EFIGS.dat")],
        },
      })
      .create();
  }

  /** @param {CellRequest[]} cells */
  function setCells(cells) {
    bridge.ClearCells();
    for (const cell of cells)
      bridge.AddCell(cell.id, cell.source, cell.published, cell.shownKey, cell.label, cell.turn);
  }

  /** @type {WorkerCalls} */
  const calls = {
    async start(builtFiles, courseFiles, folder) {
      /** @param {[string, unknown]} file */
      const isReference = ([path]) => path.startsWith("references/");
      const runtimeFiles = new Map([...builtFiles, ...[...courseFiles].filter(isReference)]);
      const runtime = await startDotnet(runtimeFiles);
      runtime.setModuleImports("worker", { ...toPage, pause });
      bridge = (await runtime.getAssemblyExports("DiracGrid.Live.dll")).DiracGrid.Live.Bridge;
      for (const [, bytes] of [...runtimeFiles].filter(isReference)) bridge.AddReference(bytes);
      for (const [path, bytes] of courseFiles) bridge.AddFile(path, bytes);
      await bridge.StartAsync(folder);
    },
    addFile: (path, bytes) => bridge.AddFile(path, bytes),
    run(cells, id) {
      setCells(cells);
      return bridge.RunAsync(id);
    },
    diagnostics(cells) {
      setCells(cells);
      return bridge.Faults();
    },
    completions(cells, line, column) {
      setCells(cells);
      return bridge.Names(line, column);
    },
  };

  // With a handler on "onmessage", .NET would take this worker for one of its own threads.
  addEventListener("message", async ({ data: { call, values } }) => {
    if (call === "stop") return bridge?.Stop();
    try {
      sender("return")(await Reflect.get(calls, call)(...values));
    } catch (error) {
      fail(error);
    }
  });
}
