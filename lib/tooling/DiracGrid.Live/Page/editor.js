// Monaco, the editor of VS Code. It is loaded when a cell is first edited, and asks the runtime for errors and names.
import { createElement } from "../../../DiracGrid.Workbook/Book/assets/dom.js";
import { openArchive } from "./archive.js";

/** @import * as Monaco from "monaco-editor" */

/**
 * What an editor needs of its cell. The compiler's answers are null when it cannot be asked.
 * @typedef {object} Host
 * @property {() => string} source
 * @property {string} label
 * @property {(text: string) => void} onChange
 * @property {() => void} onRun
 * @property {() => void} onLeave
 * @property {() => Promise<string[] | null>} diagnostics
 * @property {(line: number, column: number) => Promise<string[] | null>} completions
 */

/** @typedef {{ language: Monaco.languages.IMonarchLanguage, conf: Monaco.languages.LanguageConfiguration }} Grammar */

/** @type {Promise<typeof Monaco> | null} */
let monacoLoading = null;

/** @type {WeakMap<Monaco.editor.ITextModel, Host>} */
const hosts = new WeakMap();

async function loadMonaco() {
  const files = await openArchive("editor");

  /** @param {string} prefix */
  const text = prefix => new TextDecoder().decode([...files].find(([name]) => name.startsWith(prefix))?.[1]);

  /**
   * Each of the two scripts calls define(name, ["exports"], fill) once.
   * @param {string} prefix
   * @returns {unknown}
   */
  function exportsOf(prefix) {
    const exports = {};
    /** @type {(name: string, dependencies: string[], factory: (exports: object) => void) => void} */
    const define = (_name, _dependencies, factory) => factory(exports);
    new Function("define", text(prefix))(define);
    return exports;
  }

  const workerAddress = URL.createObjectURL(new Blob([text("editor.worker")], { type: "text/javascript" }));
  self.MonacoEnvironment = { getWorker: () => new Worker(workerAddress) };
  document.head.append(createElement("style", {}, text("editor.main.css")));

  const { monaco } = /** @type {{ monaco: typeof Monaco }} */ (exportsOf("editor.api"));
  const csharp = /** @type {Grammar} */ (exportsOf("csharp"));
  monaco.languages.register({ id: "csharp" });
  monaco.languages.setMonarchTokensProvider("csharp", csharp.language);
  monaco.languages.setLanguageConfiguration("csharp", csharp.conf);
  monaco.languages.registerCompletionItemProvider("csharp", {
    triggerCharacters: ["."],
    provideCompletionItems: (model, position) => completions(monaco, model, position),
  });

  applyBookTheme(monaco);
  addEventListener("themechange", () => applyBookTheme(monaco));
  return monaco;
}

/** @param {typeof Monaco} monaco */
function applyBookTheme(monaco) {
  /** @param {string} name */
  const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  const rules = ["keyword", "string", "comment", "number"].map(token => ({ token, foreground: colour(token) }));
  monaco.editor.defineTheme("book", {
    base: document.documentElement.dataset.theme === "dark" ? "vs-dark" : "vs",
    inherit: true,
    rules,
    colors: {
      "editor.background": colour("panel"),
      "editor.foreground": colour("ink"),
      "editorLineNumber.foreground": colour("faint"),
    },
  });
  monaco.editor.setTheme("book");
}

/**
 * The answers are spelt as Hints.cs says.
 * @param {typeof Monaco} monaco
 * @param {Monaco.editor.ITextModel} model
 * @param {Monaco.Position} position
 */
async function completions(monaco, model, position) {
  const word = model.getWordUntilPosition(position);
  const range = new monaco.Range(position.lineNumber, word.startColumn, position.lineNumber, word.endColumn);
  const kinds = monaco.languages.CompletionItemKind;
  const names = await hosts.get(model)?.completions(position.lineNumber - 1, position.column - 1);
  const suggestions = (names ?? []).map(name => {
    const [kind, label, ...signature] = name.split(" ");
    return {
      label,
      insertText: label,
      range,
      detail: signature.join(" "),
      kind: Reflect.get(kinds, kind === "NamedType" ? "Class" : kind) ?? kinds.Variable,
    };
  });
  return { suggestions };
}

export class Editor {
  // The compiler is asked once typing has paused for so many milliseconds.
  static checkDelay = 600;

  #monaco;
  #host;
  #model;
  #inner;
  #timer = 0;

  /**
   * @param {HTMLElement} container
   * @param {Host} host
   */
  static async open(container, host) {
    monacoLoading ??= loadMonaco();
    monacoLoading.catch(() => {
      monacoLoading = null;
    });
    return new Editor(await monacoLoading, container, host);
  }

  /**
   * @param {typeof Monaco} monaco
   * @param {HTMLElement} container
   * @param {Host} host
   */
  constructor(monaco, container, host) {
    this.#monaco = monaco;
    this.#host = host;
    container.replaceChildren();
    container.classList.add("editing");
    const { fontFamily } = getComputedStyle(document.querySelector("pre, code") ?? container);
    this.#model = monaco.editor.createModel(host.source(), "csharp");
    const inner = monaco.editor.create(container, {
      model: this.#model,
      ariaLabel: host.label,
      fontFamily,
      fontSize: 12.5,
      lineHeight: 19,
      automaticLayout: true,
      scrollBeyondLastLine: false,
      scrollbar: { vertical: "hidden", alwaysConsumeMouseWheel: false },
      minimap: { enabled: false },
      stickyScroll: { enabled: false },
      overviewRulerLanes: 0,
      folding: false,
      lineNumbersMinChars: 3,
      padding: { top: 9, bottom: 9 },
      renderLineHighlightOnlyWhenFocus: true,
      fixedOverflowWidgets: true,
      // Greek letters are meant. Names are offered after a dot or Ctrl+Space, so that Enter keeps its meaning.
      unicodeHighlight: { ambiguousCharacters: false },
      quickSuggestions: false,
      wordBasedSuggestions: "off",
      acceptSuggestionOnCommitCharacter: false,
    });
    this.#inner = inner;
    this.#model.setEOL(monaco.editor.EndOfLineSequence.LF);
    hosts.set(this.#model, host);

    const fit = () => container.style.setProperty("height", `${inner.getContentHeight()}px`);
    inner.onDidContentSizeChange(fit);
    fit();
    inner.layout();

    const { KeyMod, KeyCode } = monaco;
    inner.addAction({
      id: "run",
      label: "Run this cell",
      run: host.onRun,
      keybindings: [KeyMod.Shift | KeyCode.Enter, KeyMod.CtrlCmd | KeyCode.Enter],
    });
    inner.addAction({
      id: "leave",
      label: "Leave the editor",
      run: host.onLeave,
      keybindings: [KeyCode.Escape],
      keybindingContext: "!suggestWidgetVisible && !findWidgetVisible && !markersNavigationVisible",
    });
    inner.onDidChangeModelContent(() => {
      host.onChange(inner.getValue());
      this.checkSoon();
    });
    this.checkSoon();
  }

  /**
   * Ctrl+Z undoes this too.
   * @param {string} text
   */
  setText(text) {
    if (text === this.#inner.getValue()) return;
    this.#inner.pushUndoStop();
    this.#inner.executeEdits("page", [{ range: this.#model.getFullModelRange(), text }]);
    this.#inner.pushUndoStop();
  }

  /**
   * The offset is a number of characters from the start.
   * @param {number} [offset]
   */
  focus(offset) {
    if (offset !== undefined) this.#inner.setPosition(this.#model.getPositionAt(offset));
    this.#inner.focus();
  }

  checkSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#check(), Editor.checkDelay);
  }

  dispose() {
    clearTimeout(this.#timer);
    this.#inner.dispose();
    this.#model.dispose();
  }

  async #check() {
    const model = this.#model;
    const version = model.getVersionId();
    const diagnostics = await this.#host.diagnostics();
    if (diagnostics === null || model.isDisposed() || version !== model.getVersionId()) return;

    /** @param {string} diagnostic */
    const marker = diagnostic => {
      const words = diagnostic.split(" ");
      const [startLineNumber, startColumn, endLineNumber, endColumn] = words.slice(0, 4).map(word => Number(word) + 1);
      const severity = this.#monaco.MarkerSeverity[/** @type {"Error" | "Warning"} */ (words[4])];
      return { startLineNumber, startColumn, endLineNumber, endColumn, severity, message: words.slice(5).join(" ") };
    };
    this.#monaco.editor.setModelMarkers(model, "compiler", diagnostics.map(marker));
  }
}
