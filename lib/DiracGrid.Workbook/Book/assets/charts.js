// Draws the charts, to suit the width and the theme of the page.
import { createElement, queryAll } from "./dom.js";

/** @typedef {{ data: Plotly.Data[], layout?: Partial<Plotly.Layout> }} Figure */

/**
 * The library draws on white. In the dark theme its paper and its darkest inks change, and every other colour stays.
 * @type {Record<string, string>}
 */
// biome-ignore format: a table
const darkColours = {
  "white": "#1a1a1a", "#222": "#e2e5e9", "#eee": "#2e3236", "#bbb": "#666b71", "#000000": "#ffffff",
  "#555555": "#b0b0b0", "#707070": "#a0a0a0", "#332288": "#9484ee", "#882255": "#c22e6e",
  "#0072B2": "#2f93d1", "#4477AA": "#5f9ad4", "#228833": "#41b055", "#AA3377": "#cf5aa0",
};

// On paper a chart is drawn this wide, in pixels, and print.css shrinks it to the page.
const printedWidth = 820;

/**
 * @param {HTMLElement} chart
 * @param {boolean} isDark
 * @returns {Figure}
 */
function readFigure(chart, isDark) {
  const json = chart.dataset.figure ?? "";
  const figure = JSON.parse(json);
  if (!isDark || figure.layout?.paper_bgcolor !== "white") return figure;
  return JSON.parse(json, (name, value) => (name.endsWith("color") && darkColours[value]) || value);
}

/**
 * On a phone the title becomes a caption that can wrap, and the legend goes above the axes.
 * @param {HTMLElement} chart
 * @param {Partial<Plotly.Layout>} layout
 */
function phoneLayout(chart, layout) {
  const titleHtml = /** @type {{ text?: string } | undefined} */ (layout.title)?.text ?? "";
  const title = new DOMParser().parseFromString(titleHtml, "text/html").body;
  const parts = [...title.childNodes].map(node =>
    createElement(node.nodeName === "SUP" ? "sup" : "span", {}, node.textContent ?? ""),
  );
  chart.before(createElement("p", { className: "caption" }, ...parts));

  const narrow = { ...layout, title: undefined, font: { ...layout.font, size: 11 } };
  narrow.legend = { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" };
  narrow.margin = { l: 55, r: 8, t: 10, b: 45 };
  for (const name of Object.keys(layout).filter(name => name.startsWith("yaxis")))
    Reflect.set(narrow, name, { ...Reflect.get(layout, name), automargin: true });
  return narrow;
}

/** @param {HTMLElement} chart */
export function drawChart(chart, isPrinted = false) {
  const isPhone = !isPrinted && matchMedia("(max-width: 600px)").matches;
  const figure = readFigure(chart, !isPrinted && document.documentElement.dataset.theme === "dark");
  chart.parentNode?.querySelector(".caption")?.remove();
  const layout = isPhone ? phoneLayout(chart, figure.layout ?? {}) : figure.layout;
  const displayModeBar = isPhone || isPrinted ? false : "hover";
  const width = isPrinted ? printedWidth : undefined;
  return Plotly.newPlot(
    chart,
    figure.data,
    { ...layout, width },
    { responsive: !isPrinted, displaylogo: false, displayModeBar },
  );
}

export function drawCharts(isPrinted = false) {
  return Promise.all(queryAll(".chart").map(chart => drawChart(chart, isPrinted)));
}

// In a listener, a bad figure cannot stop the modules that import this one.
if (!matchMedia("print").matches) addEventListener("DOMContentLoaded", () => drawCharts());
addEventListener("themechange", () => drawCharts());
