// Lists the sections that hold every word asked for. `sections` comes from search-text.js.
const maxResults = 40;
const lettersAround = 110;

// A word in a heading counts for this many in the text, and more than this many in the text count no more.
const weightOfHeading = 10;

// Case, accents, raised digits and the kind of dash make no difference. Each letter keeps its place.
const plain = letter => /[-–−]/.test(letter) ? " " : letter.normalize("NFKD")[0].toLowerCase()[0];
const folded = text => text.split("").map(plain).join("");
const occurrences = (text, word) => text.split(word).length - 1;

function score(section, words) {
  const heading = folded(section.heading || section.page);
  const text = folded(section.text);
  const scoreOf = word => weightOfHeading * occurrences(heading, word) + Math.min(weightOfHeading, occurrences(text, word));
  if (!words.every(word => scoreOf(word) > 0)) return 0;

  // The words in their order count once more.
  return [...words, words.join(" ")].reduce((sum, word) => sum + scoreOf(word), 0);
}

function excerpt(text, words) {
  const asked = [words.join(" "), ...words].find(word => folded(text).includes(word)) ?? "";
  const start = folded(text).indexOf(asked);
  const end = start + asked.length;
  const mark = Object.assign(document.createElement("mark"), { textContent: text.slice(start, end) });
  const before = start > lettersAround ? "…" + text.slice(start - lettersAround, start).replace(/^\S*/, "") : text.slice(0, start);
  return [before, mark, text.slice(end, end + lettersAround).replace(/\s\S*$/, "") + " …"];
}

function show(section, words) {
  const title = [section.page, section.heading].filter(Boolean).join(" › ");
  const term = document.createElement("dt");
  term.append(Object.assign(document.createElement("a"), { href: section.address, textContent: title }));
  const text = document.createElement("dd");
  text.append(...excerpt(section.text, words));
  return [term, text];
}

function search(query) {
  const words = folded(query).split(/\s+/).filter(Boolean);
  const scored = words.length === 0 ? [] : sections.map(section => ({ section, score: score(section, words) }));
  const found = scored.filter(hit => hit.score > 0).sort((a, b) => b.score - a.score);
  const shown = found.slice(0, maxResults);
  document.querySelector("#results").replaceChildren(...shown.flatMap(hit => show(hit.section, words)));

  const count = found.length === 1 ? "1 section holds" : `${found.length} sections hold`;
  const cut = found.length > shown.length ? ` These are the best ${shown.length}.` : "";
  document.querySelector("#found").textContent = words.length === 0 ? "Type a word in the box." : `${count} “${query}”.${cut}`;
}

const box = document.querySelector("input[name=q]");
box.value = new URLSearchParams(location.search).get("q") ?? "";
box.addEventListener("input", () => search(box.value));
search(box.value);
