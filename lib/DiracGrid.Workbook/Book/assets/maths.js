// Typesets the mathematics, to suit the width of the page.
import { createElement, queryAll } from "./dom.js";

/**
 * Equations that stand side by side may go on separate lines. They are split at each \qquad that is in no bracket.
 * @param {string} tex
 */
function splitAtQquad(tex) {
  /** @param {string} part */
  const isBalanced = part => part.split(/\{|\\left|\\begin/).length === part.split(/\}|\\right(?!a)|\\end/).length;
  const parts = tex.split("\\qquad");
  return parts.every(isBalanced) ? parts : [tex];
}

// KaTeX allows these in its display mode only. In its inline mode a long formula can break after a relation or a sum.
const needsDisplayMode = /\\begin\{(align|alignat|equation|gather|split|CD)\*?\}|\\tag/;

// As in Jupyter, a command that one formula defines holds for the rest of the page.
const macros = {
  "\\mbox": "\\text{#1}",
  "\\DeclareMathOperator": "\\providecommand{#1}{\\operatorname{#2}}",
};

/** @type {Map<string, string | number>} */
const numberOfLabel = new Map();
const reference = /\\(eq)?ref\{([^}]*)\}/g;

/**
 * Jupyter uses MathJax. This rewrites what that knows and KaTeX does not.
 * @param {string} tex
 */
function forKatex(tex) {
  /** @type {(match: string, hasBrackets: string | undefined, label: string) => string} */
  const resolveReference = (_, hasBrackets, label) => {
    const number = numberOfLabel.get(label) ?? "?";
    return hasBrackets ? `\\text{(${number})}` : `\\text{${number}}`;
  };
  return tex
    .replace(/\{eqnarray(\*?)\}/g, "{align$1}")
    .replace(/\\begin\{multline(\*?)\}/g, "\\begin{equation$1}\\begin{gathered}")
    .replace(/\\end\{multline(\*?)\}/g, "\\end{gathered}\\end{equation$1}")
    .replace(/\\newcommand/g, "\\providecommand")
    .replace(/\\label\{[^}]*\}/g, "")
    .replace(reference, resolveReference);
}

/** @param {HTMLElement} formula */
export function typeset(formula) {
  formula.dataset.tex ??= formula.textContent;
  const tex = forKatex(formula.dataset.tex);
  const isDisplayed = formula.classList.contains("displayed");
  const displayMode = isDisplayed && needsDisplayMode.test(tex);
  formula.replaceChildren();
  for (const part of isDisplayed && !displayMode ? splitAtQquad(tex) : [tex]) {
    const span = formula.appendChild(createElement("span"));
    const style = isDisplayed && !displayMode ? "\\displaystyle " : "";
    katex.render(style + part, span, { displayMode, macros, globalGroup: true, throwOnError: false, strict: false });
  }
}

/**
 * A label stands for its formula's \tag, or for the number that KaTeX has given its row.
 * @param {HTMLElement[]} formulas
 */
function numberLabels(formulas) {
  let numbersAbove = 0;
  for (const formula of formulas) {
    const numbers = formula.querySelectorAll(".eqn-num").length;
    const tag = formula.closest(".equation")?.id.replace("eq-", "");
    const tex = formula.dataset.tex ?? "";
    for (const label of tex.matchAll(/\\label\{([^}]*)\}/g)) {
      const rows = tex.slice(0, label.index).split("\\\\");
      const row = rows.filter(text => !/\\(nonumber|notag)/.test(text)).length;
      if (tag || numbers > 0) numberOfLabel.set(label[1], tag || numbersAbove + Math.min(row, numbers));
    }
    numbersAbove += numbers;
  }
}

/** What cannot break, such as a matrix, shrinks. */
export function fitFormulas() {
  const pieces = queryAll(".math .base");
  for (const piece of pieces) piece.style.zoom = "";

  // All are measured before any is changed, so that the page is laid out once.
  const scales = pieces.map(piece => {
    const container = piece.closest(".displayed") ?? piece.closest("main");
    return { piece, scale: (container?.clientWidth ?? 0) / piece.offsetWidth };
  });
  for (const { piece, scale } of scales) if (scale > 0 && scale < 1) piece.style.zoom = String(scale);
}

// In a listener, a bad formula cannot stop the modules that import this one.
addEventListener("DOMContentLoaded", () => {
  const formulas = queryAll(".math");
  formulas.forEach(typeset);
  numberLabels(formulas);
  formulas.filter(formula => formula.dataset.tex?.match(reference)).forEach(typeset);
  document.fonts.ready.then(fitFormulas);
});
addEventListener("resize", fitFormulas);
addEventListener("load", fitFormulas);

// "toggle" does not bubble, so it is caught on its way down. Many may come at once.
let fitTimer = 0;
function fitSoon() {
  clearTimeout(fitTimer);
  fitTimer = setTimeout(fitFormulas);
}
addEventListener("toggle", fitSoon, { capture: true });
