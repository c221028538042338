// A centred equation pads its left side to match its number, which wastes a phone.
if (window.MathJax && matchMedia("(max-width: 600px)").matches) {
  MathJax.chtml = { displayAlign: "left" };
}

// Let the keyboard reach whatever scrolls sideways: wide maths, tables and output.
for (const article of document.querySelectorAll("article")) {
  const boxes = "div.math, pre, .pst-scrollable-table-container, .cell_output, .output, .sig";
  new ResizeObserver(() => {
    for (const box of article.querySelectorAll(boxes)) {
      if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    }
  }).observe(article);
}
