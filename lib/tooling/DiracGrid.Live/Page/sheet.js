// The notebook as the reader has it now: the cells in their order, and what is kept of them in the store.
const sheet = {
  notebook: JSON.parse(published.notebook),

  // Every cell. One that cannot be changed is only { node, id, box }.
  cells: [],

  isRestoring: false,

  get editable() {
    return this.cells.filter(cell => cell instanceof EditableCell);
  },

  get code() {
    return this.cells.filter(cell => cell instanceof CodeCell);
  },

  find(id) {
    return this.cells.find(cell => cell.id === id);
  },

  build() {
    this.cells = this.notebook.cells.map((node, index) => {
      // An old notebook has no ids, and an editor may have copied one.
      const isTaken = this.notebook.cells.slice(0, index).some(other => other.id === node.id);
      if (typeof node.id !== "string" || isTaken) node.id = `cell-${index + 1}`;

      const box = document.querySelector(`.cell[data-number="${index + 1}"]`);
      const reason = published.reasonsNotToRun[index];
      if (reason) box.append(element("p", { className: "note" }, reason));
      else if (node.cell_type === "code") return new CodeCell(node, textOf(node.source), box);
      else if (node.metadata?.nbgrader?.solution) return new AnswerCell(node, box);
      return { node, id: node.id, box };
    });

    for (const cell of this.code.filter(cell => published.isOutdated[this.cells.indexOf(cell)]))
      Object.assign(cell, { shownKey: "outdated", doubt: "Saved before the code last changed" });
  },

  addBelow(above, id = `added-${Date.now().toString(36)}${Math.random().toString(36).slice(2, 6)}`) {
    const node = { cell_type: "code", id, metadata: {}, source: "", outputs: [], execution_count: null };
    const cell = new CodeCell(node, null, element("div", { className: "cell" }));
    above.box.after(cell.box);
    this.cells.splice(this.cells.indexOf(above) + 1, 0, cell);
    this.changed(cell);
    return cell;
  },

  // Only the compiler knows which cells a change reaches. Until it has said so, all below are in doubt.
  changed(cell) {
    for (const other of cell instanceof CodeCell ? this.code.slice(this.code.indexOf(cell)) : [])
      other.doubt ||= "May be out of date";
    cell.doubt &&= cell.isEdited ? "Changed, and not yet run" : "May be out of date";
    controls.follow(cell);
    if (!this.isRestoring) this.keep(cell);
    this.refresh();
  },

  refresh() {
    // With nothing changed, the saved outputs hold.
    const isAsPublished = !this.code.some(cell => cell.isEdited);
    for (const cell of this.code.filter(cell => isAsPublished && cell.shownKey === null && cell.turn === 0))
      cell.doubt = "";
    this.editable.forEach(cell => cell.refresh());
  },

  keep(cell) {
    if (cell.published === null) this.keepOrder();

    // The address holds the values of the parameters, so they are not kept here too.
    const source = controls.withPublishedValues(cell);
    const entry = { source, published: cell.published, isText: cell instanceof AnswerCell };
    const isKept = store.write("cell", cell.id, source === cell.published ? null : entry);
    if (!isKept) say("This browser does not keep your edits. Download the notebook before you leave.");
  },

  // Each added cell is known by the cell above it.
  keepOrder() {
    this.cells.forEach(
      (cell, index) => cell.published === null && store.write("place", cell.id, { below: this.cells[index - 1].id }),
    );
  },

  // Changes the page and not the store.
  unkept(change) {
    this.isRestoring = true;
    try {
      return change();
    } finally {
      this.isRestoring = false;
    }
  },

  // What that tab has reset is reset here too, where it can be undone.
  followOtherTab() {
    const kept = store.read("cell");
    const isGone = cell => !kept.has(cell.id) && controls.withPublishedValues(cell) !== cell.published;
    if (store.refused.size === 0) this.reset(this.editable.filter(isGone));
    this.unkept(() => this.restore());
  },

  // Makes the page show what the store holds.
  restore() {
    const entries = new Map([...store.read("cell")].filter(([, entry]) => typeof entry.source === "string"));
    const places = store.read("place");
    const lastShown = () => this.cells.findLast(cell => cell.box);

    const restoreOne = id => {
      const entry = entries.get(id);
      entries.delete(id);
      const own = this.find(id);
      const isSameCode = own instanceof CodeCell && own.published === entry.published;
      const isSameAnswer = own instanceof AnswerCell && entry.isText;
      if (isSameCode || isSameAnswer) return own.setSource(controls.withPresentValues(own, entry.source));

      const below = places.get(id)?.below;
      if (entries.has(below)) restoreOne(below);
      if (entry.published === null) return this.addBelow(this.find(below) ?? lastShown(), id).setSource(entry.source);

      // The book has been written again, with another cell in that place. The edit becomes a cell of its own.
      const kept = this.addBelow(own?.box ? own : lastShown());
      const text = entry.isText ? entry.source.replace(/^/gm, "// ") : entry.source;
      kept.setSource(`// Your edit of a cell that has since changed in the book.\n${text}`);
      this.keep(kept);
      if (store.refused.size === 0) store.write("cell", id, null);
    };

    while (entries.size > 0) restoreOne(entries.keys().next().value);
  },

  // Puts cells back as they were published, and offers to undo that.
  reset(cells) {
    if (cells.length === 0) return;
    const before = cells.map(cell => ({ cell, source: cell.source, above: this.cells[this.cells.indexOf(cell) - 1] }));

    // After the reset of one cell the reader goes on there, or above it if it is removed.
    const isRemoved = cells[0].published === null;
    const toFocus = cells.length === 1 ? this.code[this.code.indexOf(cells[0]) - (isRemoved ? 1 : 0)] : null;
    for (const cell of cells) {
      if (cell.published === null) this.remove(cell);
      else cell.setSource(cell.published);
    }

    say("Reset.");
    runs.afterReset(toFocus);
    toFocus?.buttons.run.focus();

    // A cell that has been edited again is left as it is.
    offerUndo(() => {
      for (const { cell, source, above } of before) {
        if (cell.published === null) this.addBelow(this.find(above.id) ?? this.code.at(-1), cell.id).setSource(source);
        else if (!cell.isEdited) cell.setSource(source);
      }
    });
  },

  remove(cell) {
    cell.setSource("");
    this.cells.splice(this.cells.indexOf(cell), 1);
    cell.remove();
    store.write("cell", cell.id, null);
    store.write("place", cell.id, null);
    this.keepOrder();
    this.refresh();
  },
};
