// Monaco, the editor of VS Code. It is loaded when a cell is first edited, and asks the runtime for errors and names.
let monacoLoading = null;

// For each editor's text, its cell's way to ask the compiler.
const askers = new WeakMap();

async function loadMonaco() {
  const files = await openArchive("editor");
  const text = start => new TextDecoder().decode([...files].find(([name]) => name.startsWith(start))[1]);

  // Each of the two scripts calls define(name, ["exports"], fill) once.
  function exportsOf(start) {
    const exports = {};
    new Function("define", text(start))((_name, _needs, fill) => fill(exports));
    return exports;
  }

  const workerAddress = URL.createObjectURL(new Blob([text("editor.worker")], { type: "text/javascript" }));
  self.MonacoEnvironment = { getWorker: () => new Worker(workerAddress) };
  document.head.append(element("style", {}, text("editor.main.css")));

  const { monaco } = exportsOf("editor.api");
  const csharp = exportsOf("csharp");
  monaco.languages.register({ id: "csharp" });
  monaco.languages.setMonarchTokensProvider("csharp", csharp.language);
  monaco.languages.setLanguageConfiguration("csharp", csharp.conf);
  monaco.languages.registerCompletionItemProvider("csharp", {
    triggerCharacters: ["."],
    provideCompletionItems: (model, position) => completions(monaco, model, position),
  });

  useBooksColours(monaco);
  addEventListener("themechange", () => useBooksColours(monaco));
  return monaco;
}

function useBooksColours(monaco) {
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

// The answers are spelt as Hints.cs says.
async function completions(monaco, model, position) {
  const word = model.getWordUntilPosition(position);
  const range = new monaco.Range(position.lineNumber, word.startColumn, position.lineNumber, word.endColumn);
  const kinds = monaco.languages.CompletionItemKind;
  const names = await askers.get(model)("names", position.lineNumber - 1, position.column - 1);
  const suggestions = (names ?? []).map(name => {
    const [kind, label, ...signature] = name.split(" ");
    return {
      label,
      insertText: label,
      range,
      detail: signature.join(" "),
      kind: kinds[kind === "NamedType" ? "Class" : kind] ?? kinds.Variable,
    };
  });
  return { suggestions };
}

class Editor {
  // The compiler is asked once typing has paused for so many milliseconds.
  static pause = 600;

  #monaco;
  #ask;
  #timer;

  // The cell gives { source, label, onChange(text), onRun(), onLeave(), ask(call, ...values) }.
  static async open(box, cell) {
    monacoLoading ??= loadMonaco();
    monacoLoading.catch(() => (monacoLoading = null));
    return new Editor(await monacoLoading, box, cell);
  }

  constructor(monaco, box, cell) {
    this.#monaco = monaco;
    this.#ask = cell.ask;
    box.replaceChildren();
    box.classList.add("editing");
    const { fontFamily } = getComputedStyle(document.querySelector("pre, code") ?? box);
    const inner = (this.inner = monaco.editor.create(box, {
      value: cell.source(),
      language: "csharp",
      ariaLabel: cell.label,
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
    }));
    inner.getModel().setEOL(monaco.editor.EndOfLineSequence.LF);
    askers.set(inner.getModel(), cell.ask);

    const fit = () => (box.style.height = `${inner.getContentHeight()}px`);
    inner.onDidContentSizeChange(fit);
    fit();
    inner.layout();

    const { KeyMod, KeyCode } = monaco;
    inner.addAction({
      id: "run",
      label: "Run this cell",
      run: cell.onRun,
      keybindings: [KeyMod.Shift | KeyCode.Enter, KeyMod.CtrlCmd | KeyCode.Enter],
    });
    inner.addAction({
      id: "leave",
      label: "Leave the editor",
      run: cell.onLeave,
      keybindings: [KeyCode.Escape],
      keybindingContext: "!suggestWidgetVisible && !findWidgetVisible && !markersNavigationVisible",
    });
    inner.onDidChangeModelContent(() => {
      cell.onChange(inner.getValue());
      this.checkSoon();
    });
    this.checkSoon();
  }

  // Ctrl+Z undoes this too.
  setText(text) {
    if (text === this.inner.getValue()) return;
    this.inner.pushUndoStop();
    this.inner.executeEdits("page", [{ range: this.inner.getModel().getFullModelRange(), text }]);
    this.inner.pushUndoStop();
  }

  // The place is a number of characters from the start.
  focus(place) {
    if (place !== undefined) this.inner.setPosition(this.inner.getModel().getPositionAt(place));
    this.inner.focus();
  }

  checkSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#check(), Editor.pause);
  }

  dispose() {
    clearTimeout(this.#timer);
    this.inner.dispose();
  }

  async #check() {
    const model = this.inner.getModel();
    const version = model.getVersionId();
    const faults = await this.#ask("faults");
    if (faults === null || model.isDisposed() || version !== model.getVersionId()) return;

    const marker = fault => {
      const words = fault.split(" ");
      const [startLineNumber, startColumn, endLineNumber, endColumn] = words.slice(0, 4).map(word => Number(word) + 1);
      const severity = this.#monaco.MarkerSeverity[words[4]];
      return { startLineNumber, startColumn, endLineNumber, endColumn, severity, message: words.slice(5).join(" ") };
    };
    this.#monaco.editor.setModelMarkers(model, "compiler", faults.map(marker));
  }
}
