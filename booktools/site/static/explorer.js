// Show the precomputed frame that matches an explorer's controls.
for (const explorer of document.querySelectorAll(".explorer")) {
  const frames = JSON.parse(explorer.querySelector("script").textContent);
  const inputs = [...explorer.querySelectorAll("input, select")];
  const picture = explorer.querySelector("img");

  const update = () => {
    // Frames are listed with the last control changing fastest.
    let index = 0;
    for (const input of inputs) {
      const texts = JSON.parse(input.dataset.texts);
      index = index * texts.length + Number(input.value);
      if (input.type === "range") {
        input.setAttribute("aria-valuetext", texts[input.value]);
        input.nextElementSibling.textContent = texts[input.value];
      }
    }
    const [source, sentence] = frames[index];
    if (source) picture.src = source;
    picture.style.visibility = source ? "visible" : "hidden";
    explorer.querySelector(".explorer-sentence").textContent = sentence;
  };

  explorer.addEventListener("input", update);
  explorer.querySelector(".explorer-controls").hidden = false;
  update();
}
