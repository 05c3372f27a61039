// What a cell shows: its outputs as a notebook stores them, and as CellHtml.cs would write them.
import { drawChart } from "../../../DiracGrid.Workbook/Book/assets/charts.js";
import { createElement, query, queryAll } from "../../../DiracGrid.Workbook/Book/assets/dom.js";
import { typeset } from "../../../DiracGrid.Workbook/Book/assets/maths.js";
import { sanitize } from "./sanitize.js";

/** @import { Output } from "./types.d.ts" */

const figureType = "application/vnd.plotly.v1+json";

export class Outputs {
  // As in the kernel, a loop that displays is cut off.
  static maxCount = 500;

  #captions;

  /** @type {Map<string, Output>} */
  #byDisplayId = new Map();

  /** @type {Map<Output, HTMLElement>} */
  #elements = new Map();

  /** @type {Set<Output>} */
  #dirty = new Set();
  #needsClearing = false;

  /**
   * The element holds the saved outputs already.
   * @param {HTMLElement} element
   * @param {Output[]} saved
   */
  constructor(element, saved) {
    this.element = element;
    this.saved = { list: saved, nodes: [...element.childNodes] };
    this.list = saved;
    this.#captions = queryAll("figcaption", element).map(caption => caption.textContent);
  }

  // The old outputs stay until there is a new one, so that the page does not jump.
  begin() {
    this.list = [];
    this.#byDisplayId.clear();
    this.#dirty.clear();
    this.#needsClearing = true;
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  print(name, text) {
    const last = this.list.at(-1);
    if (last?.name !== name) return this.#add({ output_type: "stream", name, text });
    last.text += text;
    this.#drawSoon(last);
  }

  /**
   * @param {string} id
   * @param {Output["data"]} data
   */
  display(id, data) {
    const earlier = this.#byDisplayId.get(id);
    if (earlier) return this.#drawSoon(Object.assign(earlier, { data }));

    /** @type {Output} */
    const output = { output_type: "display_data", metadata: {}, data };
    this.#byDisplayId.set(id, output);
    this.#add(output);
  }

  /** @param {string | null} error */
  end(error) {
    if (error) this.#append({ output_type: "error", ename: "Error", evalue: error, traceback: [error] });
    this.#draw();
  }

  restoreSaved() {
    this.begin();
    this.#draw();
    this.list = this.saved.list;
    this.element.replaceChildren(...this.saved.nodes);
    for (const chart of queryAll(".chart", this.element)) drawChart(chart);
  }

  /** @param {Output} output */
  #add(output) {
    if (this.list.length < Outputs.maxCount) this.#append(output);
    else if (this.list.length === Outputs.maxCount)
      this.#append({ output_type: "stream", name: "stderr", text: "\n(The rest is left out.)\n" });
  }

  /** @param {Output} output */
  #append(output) {
    this.list.push(output);
    this.#drawSoon(output);
  }

  /**
   * A cell may print thousands of times a second.
   * @param {Output} output
   */
  #drawSoon(output) {
    const drawDelay = 100;
    if (this.#dirty.size === 0) setTimeout(() => this.#dirty.size > 0 && this.#draw(), drawDelay);
    this.#dirty.add(output);
  }

  #draw() {
    if (this.#needsClearing) {
      for (const chart of queryAll(".chart", this.element)) Plotly.purge(chart);
      this.element.replaceChildren();
      this.#elements.clear();
      this.#needsClearing = false;
    }

    for (const output of this.#dirty) {
      const shown = this.#render(output);
      const previous = this.#elements.get(output);
      if (previous) previous.replaceWith(shown);
      else this.element.append(shown);
      this.#elements.set(output, shown);
      if (output.data?.[figureType]) drawChart(query(".chart", shown));
    }
    this.#dirty.clear();
  }

  /** @param {Output} output */
  #render(output) {
    const data = output.data ?? {};
    if (data[figureType]) {
      const number = this.list.filter(other => other.data?.[figureType]).indexOf(output);
      const chart = createElement("div", { className: "chart", "data-figure": JSON.stringify(data[figureType]) });
      return createElement("figure", {}, chart, createElement("figcaption", {}, this.#captions[number] ?? ""));
    }

    /** @param {Node[]} children */
    const wrap = (...children) => createElement("div", { className: "output" }, ...children);
    if (data["text/html"]) return wrap(sanitize(String(data["text/html"])));

    /**
     * As an image, an SVG can run no script.
     * @param {string} src
     */
    const picture = src => wrap(createElement("img", { alt: "A picture from this cell", src }));
    if (data["image/svg+xml"])
      return picture(`data:image/svg+xml,${encodeURIComponent(String(data["image/svg+xml"]))}`);
    if (data["image/png"]) return picture(`data:image/png;base64,${data["image/png"]}`);
    if (data["text/latex"]) {
      const tex = String(data["text/latex"]).trim();
      const formula = createElement("span", { className: "math displayed" }, tex.replace(/^\$+|\$+$/g, ""));
      typeset(formula);
      return wrap(formula);
    }

    const text = output.text ?? output.evalue ?? data["text/plain"] ?? Object.values(data)[0] ?? "";
    const isProblem = output.output_type === "error" || output.name === "stderr";
    return createElement("pre", { className: isProblem ? "output problem" : "output" }, overprinted(String(text)));
  }
}

/**
 * After a carriage return, a terminal writes over the line from its start.
 * @param {string} text
 */
function overprinted(text) {
  /** @type {(old: string, added: string) => string} */
  const overwrite = (old, added) => added + old.slice(added.length);

  // biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours start with Escape.
  const lines = text.replace(/\x1b\[[0-9;]*m/g, "").split("\n");
  return lines.map(line => line.split("\r").reduce(overwrite)).join("\n");
}
