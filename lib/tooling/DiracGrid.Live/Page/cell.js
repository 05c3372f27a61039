// The cells that a reader can change: code, and the written answers of an assignment.
class EditableCell {
  // The cell of the notebook, its text when the book was written (null if the reader has added it), and its element.
  constructor(node, publishedSource, box) {
    this.node = node;
    this.id = node.id;
    this.published = publishedSource;
    this.source = textOf(node.source);
    this.box = box;
  }

  get isEdited() {
    return this.source !== this.published;
  }

  setSource(text) {
    if (text === this.source) return;
    this.source = text;
    this.showSource();
    sheet.changed(this);
  }
}

class AnswerCell extends EditableCell {
  constructor(node, box) {
    super(node, textOf(node.source), box);
    this.field = element("textarea", {
      className: "answer",
      rows: 7,
      "aria-label": "Your answer",
      oninput: () => this.setSource(this.field.value),
    });
    box.replaceChildren(this.field);
    this.showSource();
  }

  showSource() {
    if (this.field.value !== this.source) this.field.value = this.source;
  }

  refresh() {}
}

class CodeCell extends EditableCell {
  // The key of the outputs that it shows, as Entry.cs makes it. It is null while they are the saved ones.
  shownKey = null;

  // See Cell.cs.
  turn = 0;

  // One of "", "running", "done", "failed" and "stopped".
  state = "";

  // Why its outputs may not be what it would give now, or "" if they are.
  doubt = "";

  #editor = null;
  #opening = null;

  constructor(node, publishedSource, box) {
    super(node, publishedSource, box);
    this.code = box.querySelector(":scope > .code") ?? element("div", { className: "code" }, element("pre"));
    this.code.remove();
    this.code.addEventListener("click", event => this.#clicked(event));
    this.outputs = new Outputs(element("div", { className: "outputs" }, ...box.childNodes), node.outputs ?? []);

    this.labelText = element("span", { className: "label" });
    this.stateText = element("span", { className: "state" });
    this.buttons = {
      run: button("Run", () => runs.ask(this)),
      edit: button("Edit", () => this.edit()),
      reset: button(publishedSource === null ? "Remove" : "Reset", () => sheet.reset([this])),
      add: button("Add cell", () => sheet.addBelow(this).edit()),
    };
    const bar = element(
      "div",
      { className: "cell-bar" },
      this.labelText,
      ...Object.values(this.buttons),
      this.stateText,
    );
    box.classList.add("runnable");
    box.append(this.code, bar, this.outputs.box);
  }

  get label() {
    return `[${sheet.code.indexOf(this) + 1}]`;
  }

  // What Bridge.cs is told.
  get request() {
    return {
      id: this.id,
      source: this.source,
      published: this.published,
      shownKey: this.shownKey,
      label: this.label,
      turn: this.turn,
    };
  }

  showSource() {
    if (this.#editor) this.#editor.setText(this.source);
    else this.code.querySelector("pre").replaceChildren(...highlighted(this.source));
  }

  refresh() {
    const hasOutputs = this.outputs.list.length > 0;
    const words = { running: "Running…", done: "Ran here", failed: "Failed", stopped: "Stopped" };
    const isInDoubt = this.state !== "running" && this.doubt !== "" && (hasOutputs || this.isEdited);
    this.stateText.textContent = isInDoubt ? this.doubt : (words[this.state] ?? "");
    this.labelText.textContent = this.label;
    this.box.dataset.state = isInDoubt ? "old" : this.state;
    this.buttons.reset.hidden = !this.isEdited;
    for (const one of Object.values(this.buttons))
      one.ariaLabel =
        one === this.buttons.add ? `Add cell below ${this.label}` : `${one.textContent} cell ${this.label}`;
  }

  async edit(place) {
    this.#opening ??= Editor.open(this.code, {
      source: () => this.source,
      label: `Cell ${this.label}. Shift+Enter runs it, and Escape leaves it.`,
      onChange: text => this.setSource(text),
      onRun: () => runs.ask(this),
      onLeave: () => this.buttons.run.focus(),
      ask: (call, ...values) => runs.askCompiler(this, call, values),
    });
    try {
      this.#editor = await this.#opening;
      this.#editor.focus(place);
      if (!runs.isBusy) say("Shift+Enter runs the cell, and Escape leaves it.");
    } catch (failure) {
      this.#opening = null;
      say(`The editor could not start. ${failure.message}`);
    }
  }

  // Its errors may have gone with a change above it.
  recheck() {
    this.#editor?.checkSoon();
  }

  remove() {
    this.#editor?.dispose();
    this.box.remove();
  }

  // A click puts the cursor there. Dragging still selects.
  #clicked() {
    const selection = getSelection();
    if (this.#editor || !selection.isCollapsed) return;
    const before = new Range();
    before.selectNodeContents(this.code.querySelector("pre"));
    if (before.startContainer.contains(selection.anchorNode))
      before.setEnd(selection.anchorNode, selection.anchorOffset);
    this.edit(before.toString().length);
  }
}

// Colours changed code as the book does, until the editor takes over. The keywords are those that the page has.
const keywords = new Set([...document.querySelectorAll(".code .keyword")].map(word => word.textContent));

function highlighted(source) {
  function kindOf(token) {
    if (isComment(token)) return "comment";
    if (/^@?["']./.test(token)) return "string";
    if (/^\.?\d/.test(token)) return "number";
    return keywords.has(token) ? "keyword" : null;
  }

  // The split keeps the tokens, with the spaces between them.
  const parts = source.split(new RegExp(`(${csharpToken.source})`, "u"));
  return parts.map(part => (kindOf(part) ? element("span", { className: kindOf(part) }, part) : part));
}
