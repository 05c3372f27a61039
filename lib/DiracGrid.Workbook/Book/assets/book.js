// The side bar, links into folded text, and printing.
import { drawCharts } from "./charts.js";
import { queryAll } from "./dom.js";
import { fitFormulas } from "./maths.js";

if (matchMedia("(max-width: 1000px)").matches) document.querySelector("aside details")?.removeAttribute("open");

// Jupyter keeps the capitals of a heading in its anchor, and the book does not.
function showTarget() {
  const id = decodeURIComponent(location.hash.slice(1));
  const target = document.getElementById(id) ?? document.getElementById(id.toLowerCase());
  target?.closest("details")?.setAttribute("open", "");
  target?.scrollIntoView();
}
addEventListener("hashchange", showTarget);
addEventListener("load", showTarget);

/** @type {HTMLElement[] | null} */
let foldedBeforePrint = null;

/** Paper cannot unfold, and is white. Pdf.cs calls this too. */
export async function preparePrint() {
  if (foldedBeforePrint) return;
  foldedBeforePrint = queryAll("main details:not([open])");
  for (const folded of foldedBeforePrint) folded.setAttribute("open", "");
  await drawCharts(true);
  await document.fonts.ready;
  fitFormulas();
}
addEventListener("beforeprint", preparePrint);
addEventListener("afterprint", () => {
  for (const folded of foldedBeforePrint ?? []) folded.removeAttribute("open");
  foldedBeforePrint = null;
  drawCharts();
});
