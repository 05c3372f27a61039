// The cells that a reader can change: code, and the written answers of an assignment.
import { createButton, createElement, query, queryAll } from "../../../DiracGrid.Workbook/Book/assets/dom.js";
import { showStatus } from "./bar.js";
import { Editor } from "./editor.js";
import { csharpToken, isComment } from "./literals.js";
import { notebook } from "./notebook.js";
import { Outputs } from "./outputs.js";
import { scheduler } from "./scheduler.js";

/** @import { CellJson, CellRequest } from "./types.d.ts" */

/**
 * A notebook stores text as one string, or as a list of lines.
 * @param {CellJson} node
 */
const sourceOf = node => [node.source ?? ""].flat().join("").replace(/\r\n?/g, "\n");

export class EditableCell {
  /**
   * @param {CellJson} node
   * @param {HTMLElement} element
   */
  constructor(node, element, { isAdded = false } = {}) {
    this.node = node;
    this.id = node.id;
    this.source = sourceOf(node);

    // Its text when the book was written.
    this.published = isAdded ? null : this.source;
    this.element = element;
  }

  get isEdited() {
    return this.source !== this.published;
  }

  /** @param {string} text */
  setSource(text) {
    if (text === this.source) return;
    this.source = text;
    this.showSource();
    notebook.onChange(this);
  }

  showSource() {}

  refresh() {}
}

export class AnswerCell extends EditableCell {
  /**
   * @param {CellJson} node
   * @param {HTMLElement} element
   */
  constructor(node, element) {
    super(node, element);
    this.field = createElement("textarea", {
      className: "answer",
      rows: 7,
      "aria-label": "Your answer",
      oninput: () => this.setSource(this.field.value),
    });
    element.replaceChildren(this.field);
    this.showSource();
  }

  showSource() {
    if (this.field.value !== this.source) this.field.value = this.source;
  }
}

export class CodeCell extends EditableCell {
  /**
   * The key of the outputs that it shows, as the runner makes it. It is null while they are the saved ones.
   * @type {string | null}
   */
  shownKey = null;

  // Raised whenever a file, the clock or a random number should be read anew.
  turn = 0;

  /** @type {"" | "running" | "done" | "failed" | "stopped"} */
  state = "";

  // Why its outputs may not be what it would give now, or "" if they are.
  staleReason = "";

  /** @type {Editor | null} */
  #editor = null;

  /** @type {Promise<Editor> | null} */
  #opening = null;

  /**
   * @param {CellJson} node
   * @param {HTMLElement} element
   */
  constructor(node, element, { isAdded = false } = {}) {
    super(node, element, { isAdded });
    this.code =
      queryAll(":scope > .code", element).at(0) ?? createElement("div", { className: "code" }, createElement("pre"));
    this.code.remove();
    this.code.addEventListener("click", () => this.#onClick());
    this.outputs = new Outputs(
      createElement("div", { className: "outputs" }, ...element.childNodes),
      node.outputs ?? [],
    );

    this.labelText = createElement("span", { className: "label" });
    this.stateText = createElement("span", { className: "state" });
    this.buttons = {
      run: createButton("Run", () => scheduler.run(this)),
      edit: createButton("Edit", () => this.edit()),
      reset: createButton(isAdded ? "Remove" : "Reset", () => notebook.reset([this])),
      add: createButton("Add cell", () => notebook.addBelow(this).edit()),
    };
    const bar = createElement("div", { className: "cell-bar" }, this.labelText, ...Object.values(this.buttons));
    bar.append(this.stateText);
    element.classList.add("runnable");
    element.append(this.code, bar, this.outputs.element);
  }

  /** @returns {string} */
  get label() {
    return `[${notebook.code.indexOf(this) + 1}]`;
  }

  /**
   * What Bridge.cs is told.
   * @returns {CellRequest}
   */
  get request() {
    const { id, source, published, shownKey, label, turn } = this;
    return { id, source, published, shownKey, label, turn };
  }

  showSource() {
    if (this.#editor) this.#editor.setText(this.source);
    else query("pre", this.code).replaceChildren(...highlight(this.source));
  }

  refresh() {
    const hasOutputs = this.outputs.list.length > 0;
    const stateLabels = { "": "", running: "Running…", done: "Ran here", failed: "Failed", stopped: "Stopped" };
    const isStale = this.state !== "running" && this.staleReason !== "" && (hasOutputs || this.isEdited);
    this.stateText.textContent = isStale ? this.staleReason : stateLabels[this.state];
    this.labelText.textContent = this.label;
    this.element.dataset.state = isStale ? "old" : this.state;
    this.buttons.reset.hidden = !this.isEdited;
    for (const control of Object.values(this.buttons)) control.ariaLabel = `${control.textContent} cell ${this.label}`;
    this.buttons.add.ariaLabel = `Add cell below ${this.label}`;
  }

  /** @param {number} [offset] */
  async edit(offset) {
    this.#opening ??= Editor.open(this.code, {
      source: () => this.source,
      label: `Cell ${this.label}. Shift+Enter runs it, and Escape leaves it.`,
      onChange: text => this.setSource(text),
      onRun: () => scheduler.run(this),
      onLeave: () => this.buttons.run.focus(),
      diagnostics: () => scheduler.askCompiler(this, "diagnostics"),
      completions: (line, column) => scheduler.askCompiler(this, "completions", line, column),
    });
    try {
      this.#editor = await this.#opening;
      this.#editor.focus(offset);
      if (!scheduler.isBusy) showStatus("Shift+Enter runs the cell, and Escape leaves it.");
    } catch (error) {
      this.#opening = null;
      showStatus(`The editor could not start. ${/** @type {Error} */ (error).message}`);
    }
  }

  // Its errors may have gone with a change above it.
  recheck() {
    this.#editor?.checkSoon();
  }

  remove() {
    this.#editor?.dispose();
    this.element.remove();
  }

  // A click puts the cursor there. Dragging still selects.
  #onClick() {
    const selection = getSelection();
    if (this.#editor || !selection?.isCollapsed) return;
    const before = new Range();
    before.selectNodeContents(query("pre", this.code));
    const { anchorNode, anchorOffset } = selection;
    if (anchorNode && before.startContainer.contains(anchorNode)) before.setEnd(anchorNode, anchorOffset);
    this.edit(before.toString().length);
  }
}

// Colours changed code as the book does, until the editor takes over. The keywords are those that the page has.
const keywords = new Set(queryAll(".code .keyword").map(word => word.textContent));

/** @param {string} source */
function highlight(source) {
  /** @param {string} token */
  function kindOf(token) {
    if (isComment(token)) return "comment";
    if (/^@?["']./.test(token)) return "string";
    if (/^\.?\d/.test(token)) return "number";
    return keywords.has(token) ? "keyword" : "";
  }

  // The split keeps the tokens, with the spaces between them.
  const parts = source.split(new RegExp(`(${csharpToken.source})`, "u"));
  return parts.map(part => (kindOf(part) ? createElement("span", { className: kindOf(part) }, part) : part));
}
