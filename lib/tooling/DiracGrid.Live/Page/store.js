// Keeps the reader's work in this browser. Each cell has an entry of its own, so that two tabs do not undo each other.
// An entry is named after the notebook and not after the address, so the work can outlast a move of the book.
import { published } from "./published.js";
/** @import { Stored } from "./types.d.ts" */

export const store = {
  prefix: JSON.stringify(["diracgrid", published.name, published.heading]),

  /**
   * The entries that the browser has refused, as it may in a private window or when it is full.
   * @type {Set<string>}
   */
  failedKeys: new Set(),

  /**
   * A null value removes the entry. Returns whether that worked.
   * @template {keyof Stored} Kind
   * @param {Kind} kind
   * @param {string} id
   * @param {Stored[Kind] | null} value
   */
  write(kind, id, value) {
    const key = `${this.prefix} ${kind} ${id}`;
    try {
      if (value === null) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(value));
      this.failedKeys.delete(key);
      return true;
    } catch {
      if (value === null) this.failedKeys.delete(key);
      else this.failedKeys.add(key);
      return value === null;
    }
  },

  /**
   * A map from each id to its value, which may be damaged.
   * @template {keyof Stored} Kind
   * @param {Kind} kind
   * @returns {Map<string, Partial<Stored[Kind]>>}
   */
  read(kind) {
    const start = `${this.prefix} ${kind} `;
    const entries = new Map();
    try {
      const keys = Object.keys(localStorage).filter(key => key.startsWith(start));
      for (const key of keys.sort()) entries.set(key.slice(start.length), parseJson(localStorage[key]));
    } catch {
      // There is no storage.
    }
    return entries;
  },
};

/**
 * An empty object if the text is not JSON.
 * @param {string} text
 * @returns {unknown}
 */
export function parseJson(text) {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}
