// Keeps the reader's work in this browser. Each cell has an entry of its own, so that two tabs do not undo each other.
// An entry is named after the notebook and not after the address, so the work can outlast a move of the book.
const store = {
  prefix: JSON.stringify(["diracgrid", published.name, published.heading]),

  // The entries that the browser has refused, as it may in a private window or when it is full.
  refused: new Set(),

  // A null value removes the entry. Returns whether that worked.
  write(kind, id, value) {
    const key = `${this.prefix} ${kind} ${id}`;
    try {
      if (value === null) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(value));
      this.refused.delete(key);
      return true;
    } catch {
      if (value === null) this.refused.delete(key);
      else this.refused.add(key);
      return value === null;
    }
  },

  // A map from each id to its value.
  read(kind) {
    const start = `${this.prefix} ${kind} `;
    const entries = new Map();
    try {
      for (const key of Object.keys(localStorage)
        .filter(key => key.startsWith(start))
        .sort())
        entries.set(key.slice(start.length), this.parse(localStorage.getItem(key)));
    } catch {
      // There is no storage.
    }
    return entries;
  },

  parse(text) {
    try {
      return JSON.parse(text) ?? {};
    } catch {
      return {};
    }
  },
};
