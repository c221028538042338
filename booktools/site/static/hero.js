// Play the welcome page's animation there and back, unless the reader wants it still.
for (const hero of document.querySelectorAll(".hero")) {
  const parts = [...hero.querySelectorAll("[data-styles], [data-texts]")].map(
    (part) => [part, JSON.parse(part.dataset.styles ?? part.dataset.texts)],
  );
  const last = parts[0][1].length - 1;
  const button = hero.querySelector("button");
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let ticks = 0;
  let timer = null;

  const advance = () => {
    const step = last - Math.abs(last - (++ticks % (2 * last)));
    for (const [part, steps] of parts) {
      if (part.dataset.styles) part.style.cssText = steps[step];
      else part.textContent = steps[step];
    }
  };
  const play = (playing) => {
    clearInterval(timer);
    timer = playing ? setInterval(advance, 1500) : null;
    button.textContent = playing ? "Pause" : "Play";
  };

  button.addEventListener("click", () => play(timer === null));
  calm.addEventListener("change", () => play(!calm.matches));
  button.hidden = false;
  play(!calm.matches);
}
