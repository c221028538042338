// A centred equation pads its left side to match its number, which wastes a phone.
if (window.MathJax && matchMedia("(max-width: 600px)").matches) {
  MathJax.chtml = { displayAlign: "left" };
}

// Let the keyboard reach whatever scrolls sideways: wide maths, tables and output.
const markScrollers = () => {
  const boxes = "div.math, pre, .pst-scrollable-table-container, .cell_output, .output, .sig";
  for (const box of document.querySelector("article").querySelectorAll(boxes)) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
};
new ResizeObserver(markScrollers).observe(document.querySelector("article"));
