// A control for each parameter. The cell's own text holds the value; the control and the address follow it.
import { createButton, createElement } from "../../../DiracGrid.Workbook/Book/assets/dom.js";
import { showStatus } from "./bar.js";
import { describeType, findValue, fromLiteral, literalFor, toLiteral, withLiteral } from "./literals.js";
import { notebook } from "./notebook.js";
import { published } from "./published.js";
import { runtime, scheduler } from "./scheduler.js";
import { store } from "./store.js";

/** @import { CodeCell, EditableCell } from "./cell.js" */
/** @import { Parameter } from "./types.d.ts" */

class Control {
  // A picked file up to this size is kept in the store, whose room the edits share.
  static maxStoredBytes = 400_000;

  /**
   * @param {Parameter} parameter
   * @param {CodeCell} cell
   * @param {string[] | undefined} plausible
   */
  constructor({ name, type, isFile }, cell, plausible) {
    this.name = name;
    this.type = type;
    this.isFile = isFile;
    this.cell = cell;
    const span = findValue(cell.published ?? "", name);
    this.publishedLiteral = span?.literal ?? "";
    this.publishedValue = fromLiteral(type, this.publishedLiteral);
    this.comment = span?.comment ?? "";

    const id = `parameter-${this.name}`;

    // A field of the type "number" would turn 12,5 into 125.
    this.field = createElement("input", {
      id,
      name: this.name,
      className: this.publishedLiteral.length < 12 ? "" : "long",
      autocomplete: "off",
      spellcheck: false,
      list: `${id}-values`,
      "aria-describedby": `${id}-note`,
      onchange: () => this.commit(),
    });
    const values = this.type === "bool" ? ["true", "false"] : (plausible ?? []);
    this.note = createElement("small", { id: `${id}-note` });
    this.element = createElement(
      "div",
      { className: "control" },
      createElement("label", { htmlFor: id }, this.name),
      this.field,
      ...(this.isFile ? this.createFilePicker() : []),
      this.note,
      createElement("datalist", { id: `${id}-values` }, ...values.map(value => createElement("option", { value }))),
    );
  }

  get span() {
    return findValue(this.cell.source, this.name);
  }

  // As plain text. It is null if the reader has written an expression, or has taken the parameter away.
  get value() {
    return this.valueIn(this.cell.source);
  }

  get isChanged() {
    return this.value !== null && !this.isPublished(this.value);
  }

  /** @param {string} text */
  isPublished(text) {
    return this.publishedValue !== null && toLiteral(this.type, text) === toLiteral(this.type, this.publishedValue);
  }

  /** @param {string} source */
  valueIn(source) {
    const span = findValue(source, this.name);
    return span && fromLiteral(this.type, span.literal);
  }

  show() {
    const { span } = this;
    this.field.value = this.value ?? "";
    this.field.placeholder = span?.literal ?? "";
    this.field.disabled = span === null;

    // An address holds only the name of a picked file.
    const file = this.value ?? "";
    const isMissing = this.isFile && this.isChanged && !file.includes("/") && !runtime.hasFile(file);
    this.showError(isMissing ? "Pick this file, as the page does not have it." : null);
  }

  /** @param {string | null} text */
  showError(text) {
    this.note.textContent = this.note.title = text ?? this.comment;
    this.field.ariaInvalid = String(text !== null);
  }

  /**
   * Returns whether the text is a value of the right type.
   * @param {string} text
   */
  set(text) {
    const literal = literalFor(this.cell.source, this, text);
    if (literal === null) return false;
    const written = this.isPublished(text) ? this.publishedLiteral : literal;
    this.cell.setSource(withLiteral(this.cell.source, this.name, written));
    return true;
  }

  commit() {
    if (!this.set(this.field.value)) {
      const expected = describeType(this.type, this.field.value);
      this.showError(`Give ${expected}.`);
      return showStatus(`${this.name} must be ${expected}, so it has not changed.`);
    }
    this.show();
    scheduler.runNow(this.cell);
  }

  createFilePicker() {
    const chooser = createElement("input", {
      type: "file",
      hidden: true,
      onchange: async () => {
        const file = chooser.files?.[0];
        if (file) this.pick(file.name, new Uint8Array(await file.arrayBuffer()));
        chooser.value = "";
      },
    });
    return [createButton("Pick a file…", () => chooser.click()), chooser];
  }

  /**
   * The file goes beside the notebook. So the downloaded notebook works too, with the file beside it.
   * @param {string} name
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  pick(name, bytes) {
    const isSmall = bytes.length <= Control.maxStoredBytes;
    const asText = () => Array.from(bytes, byte => String.fromCharCode(byte)).join("");
    if (isSmall) store.write("file", this.name, { name, bytes: asText() });
    else if (store.read("file").get(this.name)?.name === name) store.write("file", this.name, null);

    runtime.addFile(name, bytes);
    for (const cell of notebook.code) cell.turn++;
    this.field.value = name;
    this.commit();
    if (!isSmall) this.note.textContent = "Too large to keep: pick it again after a reload.";
  }
}

export const controls = {
  /** @type {Control[]} */
  all: [],
  caveat: createElement(
    "small",
    { className: "caveat", hidden: true },
    "The text still describes the original values.",
  ),

  // With --set, a later cell gives some of the values.
  build() {
    /** @param {string} tag */
    const tagged = tag => notebook.code.find(cell => cell.node.metadata?.tags?.includes(tag));
    const declaring = tagged("parameters");
    const setters = [tagged("injected-parameters"), declaring];
    for (const parameter of declaring ? published.parameters : []) {
      const cell = setters.find(cell => cell && findValue(cell.source, parameter.name));
      if (cell) this.all.push(new Control(parameter, cell, declaring?.node.metadata?.plausible?.[parameter.name]));
    }

    const panel = createElement("div", { className: "controls", role: "group", "aria-label": "Parameters" });
    panel.append(...this.all.map(control => control.element), this.caveat);

    // .NET can start while the reader types.
    panel.addEventListener("focusin", () => runtime.start().catch(() => {}));
    if (this.all.length > 0) declaring?.element.before(panel);
    for (const { name, bytes } of store.read("file").values()) {
      if (typeof name !== "string" || typeof bytes !== "string") continue;
      const contents = Uint8Array.from(bytes, character => character.charCodeAt(0));
      runtime.addFile(name, contents);
    }
  },

  /**
   * Returns a line for each value that cannot be used.
   * @param {string} query
   */
  readAddress(query) {
    const errors = [];
    for (const [name, text] of new URLSearchParams(query)) {
      const control = this.all.find(control => control.name === name);
      if (!control) errors.push(`The address names “${name}”, which is no parameter of this page.`);
      else if (!control.set(text)) {
        const expected = describeType(control.type, text);
        errors.push(`The address gives ${name} as “${text}”. It must be ${expected}, so it is not used.`);
      }
    }
    for (const control of this.all) control.show();
    return errors;
  },

  /** @param {EditableCell} cell */
  update(cell) {
    const own = this.all.filter(control => control.cell === cell);
    if (own.length === 0) return;
    for (const control of own) control.show();
    const changed = this.all.filter(control => control.isChanged);
    this.caveat.hidden = changed.length === 0;

    const address = new URL(location.href);
    address.search = new URLSearchParams(changed.map(control => [control.name, control.value ?? ""])).toString();
    if (address.href !== location.href) history.replaceState(null, "", address);
  },

  /**
   * @param {EditableCell} cell
   * @returns {string}
   */
  withPublishedValues(cell) {
    const own = this.all.filter(control => control.cell === cell && control.value !== null);
    return own.reduce((source, control) => withLiteral(source, control.name, control.publishedLiteral), cell.source);
  },

  /**
   * A stored text of the cell, with the values that this page has now.
   * @param {EditableCell} cell
   * @param {string} stored
   * @returns {string}
   */
  withCurrentValues(cell, stored) {
    const own = this.all.filter(
      control => control.cell === cell && control.isChanged && control.valueIn(stored) !== null,
    );
    return own.reduce((source, control) => withLiteral(source, control.name, control.span?.literal ?? ""), stored);
  },
};
