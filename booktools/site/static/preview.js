// Show an equation beside a link to it. The build lists each page's in EQUATIONS.
(() => {
  const box = document.createElement("div");
  box.id = "equation-preview";
  box.className = "mathjax_ignore";
  box.setAttribute("role", "tooltip");
  box.hidden = true;
  document.body.append(box);
  let current, timer;

  const hide = () => {
    clearTimeout(timer);
    current?.removeAttribute("aria-describedby");
    current = null;
    box.hidden = true;
  };

  // Wait a moment, so that the pointer can cross from the link to the preview.
  const hideSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(hide, 250);
  };

  const place = () => {
    if (!current || box.hidden) return;
    const link = current.getBoundingClientRect();
    const [width, gap] = [document.documentElement.clientWidth, 8];
    const centred = (link.left + link.right - box.offsetWidth) / 2;
    const fitsBelow = link.bottom + gap + box.offsetHeight <= innerHeight;
    box.style.left = `${Math.max(gap, Math.min(centred, width - box.offsetWidth - gap))}px`;
    box.style.top = `${fitsBelow ? link.bottom + gap : link.top - gap - box.offsetHeight}px`;
  };

  const show = async (link, hint = "") => {
    hide();
    current = link;
    const { about, where, tex } = EQUATIONS[link.hash.slice(1)];
    await MathJax.startup?.promise;
    // The link gives the number, and without it the equation has more room.
    const maths = await MathJax.tex2chtmlPromise?.(tex.replace(/\\tag\*?\s*\{([^{}]|\{[^{}]*\})*\}/g, ""));
    if (current !== link || !maths) return;
    const caption = document.createElement("p");
    caption.textContent = `${about} · ${where}${hint}`;
    box.replaceChildren(maths, caption);
    MathJax.startup.document.reset().updateDocument(); // adds the styles of new symbols
    box.style.left = 0;
    box.hidden = false;
    const room = maths.clientWidth / maths.scrollWidth;
    if (room < 1) maths.style.fontSize = `${0.98 * room * parseFloat(getComputedStyle(maths).fontSize)}px`;
    link.setAttribute("aria-describedby", box.id);
    place();
  };

  for (const link of document.querySelectorAll("a.mention-equation")) {
    let firstTap = false;
    link.addEventListener("pointerenter", (event) => {
      if (event.pointerType !== "touch") show(link);
    });
    link.addEventListener("pointerleave", (event) => {
      if (event.pointerType !== "touch" && current === link) hideSoon();
    });
    link.addEventListener("focus", () => link.matches(":focus-visible") && show(link));
    link.addEventListener("blur", () => current === link && !box.matches(":hover") && hide());
    // A finger cannot hover, so its first tap previews and its second follows the link.
    link.addEventListener("pointerdown", (event) => {
      firstTap = event.pointerType === "touch" && current !== link;
    });
    link.addEventListener("click", (event) => {
      if (!firstTap) return hide();
      firstTap = false;
      event.preventDefault();
      show(link, " · Tap the number again to go there");
    });
  }

  box.addEventListener("mouseenter", () => clearTimeout(timer));
  box.addEventListener("mouseleave", hideSoon);
  addEventListener("keydown", (event) => event.key === "Escape" && hide());
  addEventListener("pointerdown", ({ target }) => {
    if (!box.contains(target) && !current?.contains(target)) hide();
  });
  addEventListener("scroll", place, { capture: true, passive: true });
  addEventListener("resize", hide);
})();
