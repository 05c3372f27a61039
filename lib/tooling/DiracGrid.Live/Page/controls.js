// A control for each parameter. The cell's own text holds the value; the control and the address follow it.
class Control {
  // A picked file up to this size is kept in the store, whose room the edits share.
  static maxKeptBytes = 400_000;

  // The parameter is { name, type, isFile }.
  constructor(parameter, cell, plausible) {
    Object.assign(this, parameter, { cell });
    const place = findValue(cell.published, this.name);
    this.publishedLiteral = place.literal;

    const id = `parameter-${this.name}`;

    // A field of the type "number" would turn 12,5 into 125.
    this.field = element("input", {
      id,
      name: this.name,
      className: this.publishedLiteral.length < 12 ? "" : "long",
      autocomplete: "off",
      spellcheck: false,
      list: `${id}-values`,
      "aria-describedby": `${id}-note`,
      onchange: () => this.typed(),
    });
    const values = this.type === "bool" ? ["true", "false"] : (plausible ?? []);
    this.comment = place.comment ?? "";
    this.note = element("small", { id: `${id}-note` });
    this.box = element(
      "div",
      { className: "control" },
      element("label", { htmlFor: id }, this.name),
      this.field,
      ...(this.isFile ? this.picker() : []),
      this.note,
      element("datalist", { id: `${id}-values` }, ...values.map(value => element("option", { value }))),
    );
  }

  // As plain text. It is null if the reader has written an expression, or has taken the parameter away.
  get value() {
    return this.valueIn(this.cell.source);
  }

  get isChanged() {
    const literal = value => (value === null ? null : literalOf(this.type, value));
    return this.value !== null && literal(this.value) !== literal(this.valueIn(this.cell.published));
  }

  valueIn(source) {
    const place = findValue(source, this.name);
    return place && valueOf(this.type, place.literal);
  }

  show() {
    const place = findValue(this.cell.source, this.name);
    this.field.value = this.value ?? "";
    this.field.placeholder = place?.literal ?? "";
    this.field.disabled = place === null;

    // An address holds only the name of a picked file.
    const isMissing = this.isFile && this.isChanged && !this.value.includes("/") && !runtime.hasFile(this.value);
    this.complain(isMissing ? "Pick this file, as the page does not have it." : null);
  }

  complain(text) {
    this.note.textContent = this.note.title = text ?? this.comment;
    this.field.ariaInvalid = text !== null;
  }

  get wanted() {
    const kinds = {
      int: "a whole number",
      long: "a whole number",
      double: "a number like 12.5",
      bool: "true or false",
    };
    return this.type.endsWith("[]")
      ? `a list with commas, each item ${kinds[this.type.slice(0, -2)]}`
      : kinds[this.type];
  }

  // Returns whether the text is a value of the right type.
  set(text) {
    const literal = literalFor(this.cell.source, this, text);
    if (literal === null) return false;
    const isPublished = literalOf(this.type, text) === literalOf(this.type, this.valueIn(this.cell.published) ?? "\0");
    this.cell.setSource(withLiteral(this.cell.source, this.name, isPublished ? this.publishedLiteral : literal));
    return true;
  }

  typed() {
    if (!this.set(this.field.value)) {
      this.complain(`Give ${this.wanted}.`);
      return say(`${this.name} must be ${this.wanted}, so it has not changed.`);
    }
    this.show();
    runs.askAtOnce(this.cell);
  }

  picker() {
    const chooser = element("input", {
      type: "file",
      hidden: true,
      onchange: async () => {
        const [file] = chooser.files;
        if (file) this.pick(file.name, new Uint8Array(await file.arrayBuffer()));
        chooser.value = "";
      },
    });
    return [button("Pick a file…", () => chooser.click()), chooser];
  }

  // The file goes beside the notebook. So the downloaded notebook works too, with the file beside it.
  pick(name, bytes) {
    const isSmall = bytes.length <= Control.maxKeptBytes;
    if (isSmall)
      store.write("file", this.name, { name, bytes: Array.from(bytes, byte => String.fromCharCode(byte)).join("") });
    else if (store.read("file").get(this.name)?.name === name) store.write("file", this.name, null);

    runtime.addFile(name, bytes);
    sheet.code.forEach(cell => cell.turn++);
    this.field.value = name;
    this.typed();
    if (!isSmall) this.note.textContent = "Too large to keep: pick it again after a reload.";
  }
}

const controls = {
  all: [],
  caveat: element("small", { className: "caveat", hidden: true }, "The text still describes the original values."),

  // With --set, a later cell gives some of the values.
  build() {
    const tagged = tag => sheet.code.find(cell => cell.node.metadata?.tags?.includes(tag));
    const declaring = tagged("parameters");
    for (const parameter of declaring ? published.parameters : []) {
      const cell = [tagged("injected-parameters"), declaring].find(
        cell => cell && findValue(cell.published, parameter.name),
      );
      if (cell) this.all.push(new Control(parameter, cell, declaring.node.metadata.plausible?.[parameter.name]));
    }

    const panel = element(
      "div",
      { className: "controls", role: "group", "aria-label": "Parameters" },
      ...this.all.map(one => one.box),
      this.caveat,
    );
    // .NET can start while the reader types.
    panel.addEventListener("focusin", () => runtime.start().catch(() => {}));
    if (this.all.length > 0) declaring.box.before(panel);
    for (const { name, bytes } of store.read("file").values())
      if (typeof name === "string" && typeof bytes === "string")
        runtime.addFile(
          name,
          Uint8Array.from(bytes, character => character.charCodeAt(0)),
        );
  },

  // Returns a line for each value that cannot be used.
  readAddress(query) {
    const faults = [];
    for (const [name, text] of new URLSearchParams(query)) {
      const control = this.all.find(one => one.name === name);
      if (!control) faults.push(`The address names “${name}”, which is no parameter of this page.`);
      else if (!control.set(text))
        faults.push(`The address gives ${name} as “${text}”. It must be ${control.wanted}, so it is not used.`);
    }
    this.all.forEach(one => one.show());
    return faults;
  },

  follow(cell) {
    const own = this.all.filter(one => one.cell === cell);
    if (own.length === 0) return;
    own.forEach(one => one.show());
    this.caveat.hidden = !this.all.some(one => one.isChanged);

    const address = new URL(location);
    address.search = new URLSearchParams(this.all.filter(one => one.isChanged).map(one => [one.name, one.value]));
    if (address.href !== location.href) history.replaceState(null, "", address);
  },

  withPublishedValues(cell) {
    const own = this.all.filter(one => one.cell === cell && one.value !== null);
    return own.reduce((source, one) => withLiteral(source, one.name, one.publishedLiteral), cell.source);
  },

  // A stored text of the cell, with the values that this page has now.
  withPresentValues(cell, stored) {
    const own = this.all.filter(one => one.cell === cell && one.isChanged && one.valueIn(stored) !== null);
    return own.reduce((source, one) => withLiteral(source, one.name, findValue(cell.source, one.name).literal), stored);
  },
};
