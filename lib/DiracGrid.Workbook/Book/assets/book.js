// Typesets the mathematics and draws the charts. Markdig wraps each formula in \( \) or \[ \].
for (const formula of document.querySelectorAll(".math")) {
  katex.render(formula.textContent.trim().slice(2, -2), formula, { displayMode: formula.tagName === "DIV" });
}

for (const chart of document.querySelectorAll(".chart")) {
  const { data, layout } = JSON.parse(chart.dataset.figure);
  Plotly.newPlot(chart, data, { ...layout, width: undefined }, { responsive: true, displaylogo: false });
}
