// Lists the sections that hold every word asked for.
import { createElement, query, scriptData } from "./dom.js";

/** @typedef {{ address: string, page: string, heading: string, text: string }} Section */

const sections = /** @type {Section[]} */ (scriptData("sections"));

const maxResults = 40;
const contextLength = 110;

// A word in a heading counts for this many in the text, and more than this many in the text count no more.
const headingWeight = 10;

/**
 * Case, accents, raised digits and the kind of dash make no difference. Each letter keeps its place.
 * @param {string} letter
 */
const normalizeLetter = letter => (/[-–−]/.test(letter) ? " " : letter.normalize("NFKD")[0].toLowerCase()[0]);

/** @param {string} text */
const normalize = text => text.split("").map(normalizeLetter).join("");

/** @type {(text: string, word: string) => number} */
const occurrences = (text, word) => text.split(word).length - 1;

/**
 * @param {Section} section
 * @param {string[]} words
 */
function score(section, words) {
  const heading = normalize(section.heading || section.page);
  const text = normalize(section.text);

  /** @param {string} word */
  const scoreOf = word => headingWeight * occurrences(heading, word) + Math.min(headingWeight, occurrences(text, word));
  if (!words.every(word => scoreOf(word) > 0)) return 0;

  // The words in their order count once more.
  return [...words, words.join(" ")].reduce((sum, word) => sum + scoreOf(word), 0);
}

/**
 * @param {string} text
 * @param {string[]} words
 */
function excerpt(text, words) {
  const match = [words.join(" "), ...words].find(word => normalize(text).includes(word)) ?? "";
  const start = normalize(text).indexOf(match);
  const end = start + match.length;
  const mark = createElement("mark", {}, text.slice(start, end));
  const isCut = start > contextLength;
  const before = isCut ? text.slice(start - contextLength, start).replace(/^\S*/, "…") : text.slice(0, start);
  const after = text.slice(end, end + contextLength).replace(/\s\S*$/, "");
  return [before, mark, `${after} …`];
}

/**
 * @param {Section} section
 * @param {string[]} words
 */
function renderResult(section, words) {
  const title = [section.page, section.heading].filter(Boolean).join(" › ");
  const link = createElement("a", { href: section.address }, title);
  return [createElement("dt", {}, link), createElement("dd", {}, ...excerpt(section.text, words))];
}

/** @param {string} text */
function search(text) {
  const words = normalize(text).split(/\s+/).filter(Boolean);
  const scored = words.length === 0 ? [] : sections.map(section => ({ section, score: score(section, words) }));
  const found = scored.filter(hit => hit.score > 0).sort((a, b) => b.score - a.score);
  const shown = found.slice(0, maxResults);
  query("#results").replaceChildren(...shown.flatMap(hit => renderResult(hit.section, words)));

  const count = found.length === 1 ? "1 section holds" : `${found.length} sections hold`;
  const cut = found.length > shown.length ? ` These are the best ${shown.length}.` : "";
  query("#found").textContent = words.length === 0 ? "Type a word in the box." : `${count} “${text}”.${cut}`;
}

const input = /** @type {HTMLInputElement} */ (query("input[name=q]"));
input.value = new URLSearchParams(location.search).get("q") ?? "";
input.addEventListener("input", () => search(input.value));
search(input.value);
