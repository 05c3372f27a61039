// Typesets the mathematics and draws the charts, to suit the width of the page.
const isPhone = matchMedia("(max-width: 600px)").matches;
if (matchMedia("(max-width: 1000px)").matches) document.querySelector("aside details").open = false;

// Equations that stand side by side may go on separate lines. They are split at each \qquad that is in no bracket.
function equations(tex) {
  const isWhole = part => part.split(/\{|\\left|\\begin/).length === part.split(/\}|\\right(?!a)|\\end/).length;
  const parts = tex.split("\\qquad");
  return parts.every(isWhole) ? parts : [tex];
}

// Markdig wraps each formula in \( \) or \[ \].
for (const formula of document.querySelectorAll(".math")) {
  const tex = formula.textContent.trim().slice(2, -2);
  const isDisplayed = formula.tagName === "DIV";
  formula.replaceChildren();
  for (const part of isDisplayed ? equations(tex) : [tex]) {
    // In inline mode a long formula can break after a relation or a sum.
    katex.render((isDisplayed ? "\\displaystyle " : "") + part, formula.appendChild(document.createElement("span")));
  }
}

// What cannot break, such as a matrix, shrinks.
function fitFormulas() {
  const room = document.querySelector("main").clientWidth - 70;
  for (const piece of document.querySelectorAll(".math .base")) {
    piece.style.zoom = "";
    if (piece.offsetWidth > room) piece.style.zoom = room / piece.offsetWidth;
  }
}
document.fonts.ready.then(fitFormulas);
for (const event of ["load", "resize", "toggle"]) addEventListener(event, fitFormulas, true);

// On a phone the title becomes a caption that can wrap, and the legend goes above the axes.
function forPhone(chart, { layout }) {
  const caption = Object.assign(document.createElement("p"), { className: "caption" });
  caption.textContent = new DOMParser().parseFromString(layout.title?.text ?? "", "text/html").body.textContent;
  chart.before(caption);
  const legend = { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" };
  const uprights = Object.entries(layout).filter(([name]) => name.startsWith("yaxis")).map(([name, axis]) => [name, { ...axis, automargin: true }]);
  return { ...layout, ...Object.fromEntries(uprights), title: undefined, legend, font: { ...layout.font, size: 11 }, margin: { l: 55, r: 8, t: 10, b: 45 } };
}

for (const chart of document.querySelectorAll(".chart")) {
  const figure = JSON.parse(chart.dataset.figure);
  const layout = isPhone ? forPhone(chart, figure) : figure.layout;
  Plotly.newPlot(chart, figure.data, { ...layout, width: undefined }, { responsive: true, displaylogo: false, displayModeBar: isPhone ? false : "hover" });
}
