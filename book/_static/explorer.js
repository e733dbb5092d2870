// Draws the slider figures, whose data the build stores in the page.
for (const element of document.querySelectorAll(".explorer")) {
  const { data, layout, config } = JSON.parse(element.dataset.figure);
  Plotly.newPlot(element, data, layout, config);
  // The column also changes width when the sidebar or a fold opens.
  new ResizeObserver(() => element.offsetWidth && Plotly.relayout(element, { width: element.offsetWidth }))
    .observe(element);
}
