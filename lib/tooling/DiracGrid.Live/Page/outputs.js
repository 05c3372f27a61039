// What a cell shows: its outputs as a notebook stores them, and as CellHtml.cs would write them.
const figureType = "application/vnd.plotly.v1+json";

class Outputs {
  // As in the kernel, a loop that displays is cut off.
  static most = 500;

  #captions;
  #byDisplayId = new Map();
  #elements = new Map();
  #toDraw = new Set();
  #isOld = false;

  // The box holds the saved outputs already.
  constructor(box, saved) {
    this.box = box;
    this.saved = { list: saved, nodes: [...box.childNodes] };
    this.list = saved;
    this.#captions = [...box.querySelectorAll("figcaption")].map(caption => caption.textContent);
  }

  // The old outputs stay until there is a new one, so that the page does not jump.
  begin() {
    this.list = [];
    this.#byDisplayId.clear();
    this.#toDraw.clear();
    this.#isOld = true;
  }

  print(name, text) {
    const last = this.list.at(-1);
    if (last?.name !== name) return this.#add({ output_type: "stream", name, text });
    last.text += text;
    this.#drawSoon(last);
  }

  display(id, data) {
    const earlier = this.#byDisplayId.get(id);
    if (earlier) return this.#drawSoon(Object.assign(earlier, { data }));
    const output = { output_type: "display_data", metadata: {}, data };
    this.#byDisplayId.set(id, output);
    this.#add(output);
  }

  end(error) {
    if (error) this.#append({ output_type: "error", ename: "Error", evalue: error, traceback: [error] });
    this.#draw();
  }

  restoreSaved() {
    this.begin();
    this.#draw();
    this.list = this.saved.list;
    this.box.replaceChildren(...this.saved.nodes);
    this.box.querySelectorAll(".chart").forEach(chart => drawChart(chart));
  }

  #add(output) {
    if (this.list.length < Outputs.most) this.#append(output);
    else if (this.list.length === Outputs.most)
      this.#append({ output_type: "stream", name: "stderr", text: "\n(The rest is left out.)\n" });
  }

  #append(output) {
    this.list.push(output);
    this.#drawSoon(output);
  }

  // A cell may print thousands of times a second.
  #drawSoon(output) {
    const millisecondsBetweenDrawings = 100;
    if (this.#toDraw.size === 0) setTimeout(() => this.#toDraw.size > 0 && this.#draw(), millisecondsBetweenDrawings);
    this.#toDraw.add(output);
  }

  #draw() {
    if (this.#isOld) {
      this.box.querySelectorAll(".chart").forEach(chart => Plotly.purge(chart));
      this.box.replaceChildren();
      this.#elements.clear();
      this.#isOld = false;
    }

    for (const output of this.#toDraw) {
      const shown = this.#elementOf(output);
      if (this.#elements.has(output)) this.#elements.get(output).replaceWith(shown);
      else this.box.append(shown);
      this.#elements.set(output, shown);
      if (output.data?.[figureType]) drawChart(shown.firstChild);
    }
    this.#toDraw.clear();
  }

  #elementOf(output) {
    const data = output.data ?? {};
    if (data[figureType]) {
      const number = this.list.filter(other => other.data?.[figureType]).indexOf(output);
      const chart = element("div", { className: "chart", "data-figure": JSON.stringify(data[figureType]) });
      return element("figure", {}, chart, element("figcaption", {}, this.#captions[number] ?? ""));
    }

    const boxed = (...children) => element("div", { className: "output" }, ...children);
    if (data["text/html"]) return boxed(withoutScripts(data["text/html"]));

    // As an image, an SVG can run no script.
    const picture = src => boxed(element("img", { alt: "A picture from this cell", src }));
    if (data["image/svg+xml"]) return picture(`data:image/svg+xml,${encodeURIComponent(data["image/svg+xml"])}`);
    if (data["image/png"]) return picture(`data:image/png;base64,${data["image/png"]}`);
    if (data["text/latex"]) {
      const formula = element(
        "span",
        { className: "math displayed" },
        data["text/latex"].trim().replace(/^\$+|\$+$/g, ""),
      );
      typeset(formula);
      return boxed(formula);
    }

    const text = output.text ?? output.evalue ?? data["text/plain"] ?? Object.values(data)[0] ?? "";
    const isProblem = output.output_type === "error" || output.name === "stderr";
    return element("pre", { className: isProblem ? "output problem" : "output" }, overprinted(String(text)));
  }
}

// After a carriage return, a terminal writes over the line from its start.
function overprinted(text) {
  const over = (old, added) => added + old.slice(added.length);
  return text
    .replace(/\x1b\[[0-9;]*m/g, "")
    .split("\n")
    .map(line => line.split("\r").reduce(over))
    .join("\n");
}

// A cell may put a value from the address into its HTML. So only what cannot act is kept.
function withoutScripts(html) {
  const harmlessTags = `
    a b blockquote br caption code col colgroup dd details div dl dt em h1 h2 h3 h4 h5 h6 hr i img li ol p pre
    s small span strong style sub summary sup table tbody td tfoot th thead tr u ul`
    .trim()
    .split(/\s+/);
  const harmlessAttributes = "alt align class colspan height open rowspan scope style title width".split(" ");
  const isHarmless = ({ name, value }) =>
    harmlessAttributes.includes(name) ||
    (name === "href" && /^(https?:|#)/.test(value)) ||
    (name === "src" && value.startsWith("data:image/"));

  const { content } = element("template", { innerHTML: html });
  for (const part of content.querySelectorAll("*")) {
    if (!harmlessTags.includes(part.localName)) part.remove();
    for (const attribute of [...part.attributes].filter(attribute => !isHarmless(attribute)))
      part.removeAttributeNode(attribute);
  }
  return content;
}
