// Written by DiracGrid.Workbook. Jupyter Notebook loads this file with the kernel, and can then draw Plotly figures with no network.
define(["base/js/namespace", "notebook/js/outputarea", "./diracgrid-plotly.js"], (
  Jupyter,
  { OutputArea },
  exported,
) => {
  const type = "application/vnd.plotly.v1+json";
  const plotly = exported ?? window.Plotly;

  function append(figure, metadata, element) {
    const area = this.create_output_subarea(metadata, "output_plotly", type);
    element.append(area);
    // The area has a width only once it is on the page.
    setTimeout(() =>
      plotly.newPlot(area[0], structuredClone(figure.data), structuredClone(figure.layout), {
        responsive: true,
        displaylogo: false,
      }),
    );
    return area;
  }

  function onload() {
    OutputArea.prototype.register_mime_type(type, append, { safe: true, index: 0 });
    for (const cell of Jupyter.notebook.get_cells()) {
      if (cell.output_area?.outputs.some(output => output.data?.[type])) Jupyter.notebook.render_cell_output(cell);
    }
  }

  return { onload };
});
