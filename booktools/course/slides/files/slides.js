// Start reveal.js once the maths is set, and let a clicker drive the explorers.
window.MathJax = {
  options: { enableMenu: false },
  svg: { fontCache: "global", displayAlign: "left" },
  startup: { pageReady: () => MathJax.startup.defaultPageReady().then(start) },
};

function start() {
  // The usual address for printing would start reveal.js's own layout, on top of ours.
  const query = new URLSearchParams(location.search);
  if (query.has("print-pdf")) {
    query.delete("print-pdf");
    history.replaceState(null, "", `?${query}${location.hash}`);
  }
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
    hashOneBasedIndex: parent === window, // the speaker's window counts its frames' slides from 0
    slideNumber: "c",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });
}

// Put a slide's controls at the last of its stops that `selector` matches.
function follow(slide, selector) {
  const stop = [...slide.querySelectorAll(selector)].at(-1);
  if (stop) set(slide, JSON.parse(stop.dataset.setting));
}

const controls = (slide) => [...slide.querySelectorAll(".explorer :is(input, select)")];

function set(slide, setting) {
  controls(slide).forEach((input, i) => (input.value = setting[i]));
  slide.querySelector(".explorer").dispatchEvent(new Event("input"));
}

function followCurrent() {
  follow(Reveal.getCurrentSlide(), ".explorer, .visible[data-setting]");
}

// The screen and the first frame of the speaker's window pass each other every move of
// a control. They use messages, since pages opened from disk cannot read one another.
let speaker;
const twin = () => (parent === window ? speaker?.frames[0] : parent.opener);
addEventListener("message", ({ source, data }) => {
  if (source?.opener === window) speaker = source;
  if (source === twin() && data.setting) set(Reveal.getSlide(data.slide), data.setting);
});
addEventListener("input", ({ target }) => {
  const slide = target.closest(".explorer")?.closest("section");
  if (!slide) return;
  const setting = controls(slide).map((input) => input.value);
  twin()?.postMessage({ slide: Reveal.getIndices(slide).h, setting }, "*");
});

// A control that keeps the focus would swallow the clicker's keys. One that was
// reached with Tab keeps the arrows, and gives up the rest.
addEventListener("keydown", ({ key, target }) => {
  if (["PageDown", "PageUp", " "].includes(key) && target.closest?.(".explorer")) target.blur();
}, true);
addEventListener("pointerup", ({ target }) => target.type === "range" && target.blur());
addEventListener("change", ({ target }) => target.matches("select:hover") && target.blur());
