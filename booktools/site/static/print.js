// Print in the light theme and with the asides open, then put the page back as it was.
(() => {
  const page = document.documentElement.dataset;
  let undo;

  const before = () => {
    if (undo) return;
    const [theme, asides] = [page.theme, document.querySelectorAll("details.aside:not([open])")];
    page.theme = "light";
    asides.forEach((aside) => (aside.open = true));
    undo = () => {
      page.theme = theme;
      asides.forEach((aside) => (aside.open = false));
    };
  };
  const after = () => {
    undo?.();
    undo = null;
  };

  addEventListener("beforeprint", before);
  addEventListener("afterprint", after);
  matchMedia("print").addEventListener("change", (paper) => (paper.matches ? before() : after()));
})();
