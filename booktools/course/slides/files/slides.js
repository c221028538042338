// Start reveal.js once the maths is set, and let a clicker drive the explorers.
window.MathJax = {
  options: { enableMenu: false },
  svg: { fontCache: "global", displayAlign: "left" },
  startup: { pageReady: () => MathJax.startup.defaultPageReady().then(start) },
};

function start() {
  addEventListener("beforeprint", () => Reveal.getSlides().forEach((s) => follow(s, "[data-setting]")));
  addEventListener("afterprint", followCurrent);
  Reveal.on("fragmentshown", followCurrent);
  Reveal.on("fragmenthidden", followCurrent);
  Reveal.on("slidechanged", followCurrent);
  Reveal.on("ready", followCurrent);
  Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    maxScale: 4,
    center: false,
    controls: false,
    transition: "none",
    hash: true,
    hashOneBasedIndex: true,
    slideNumber: "c",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });
}

// Put a slide's controls at the last of its stops that `selector` matches.
function follow(slide, selector) {
  const stop = [...slide.querySelectorAll(selector)].at(-1);
  if (!stop) return;
  const setting = JSON.parse(stop.dataset.setting);
  const explorer = slide.querySelector(".explorer");
  explorer.querySelectorAll("input, select").forEach((input, i) => (input.value = setting[i]));
  explorer.dispatchEvent(new Event("input"));
}

function followCurrent() {
  follow(Reveal.getCurrentSlide(), ".explorer, .visible[data-setting]");
}

// A control that keeps the focus would swallow the clicker's keys. One that was
// reached with Tab keeps the arrows, and gives up the rest.
addEventListener("keydown", ({ key, target }) => {
  if (["PageDown", "PageUp", " "].includes(key) && target.closest?.(".explorer")) target.blur();
}, true);
addEventListener("pointerup", ({ target }) => target.type === "range" && target.blur());
addEventListener("change", ({ target }) => target.matches("select:hover") && target.blur());
