// Check a pencil exercise's numbers, by the rules of flexsector.exercises.check_answer.
(() => {
  const read = (text, count) =>
    text
      .replaceAll("−", "-")
      .replace(/\s*\/\s*/g, "/")
      .replace(/^\s*[1-9]\d{0,2}(,\d{3})+\b/, (n) => (count > 1 ? n : n.replaceAll(",", "")))
      .split(/[\s,;()[\]]+/)
      .filter(Boolean)
      .map((word) => word.split("/").map((n) => Number(n || NaN)).reduce((a, b) => a / b));

  const hint = (text, { value, within, slips }) => {
    const count = [value].flat(2).length;
    const given = read(text, count);
    if (given.length !== count || !given.every(Number.isFinite)) {
      return count > 1
        ? `Type ${count} numbers, with commas between them.`
        : "Type one number with no unit, and use a point for decimals.";
    }
    const near = (target, room) =>
      [target].flat(2).every((x, place) => Math.abs(given[place] - x) <= room(x));
    if (near(value, () => within + 1e-9 * within)) return null;
    const slip = slips.find(([wrong]) => near(wrong, (x) => 0.02 * Math.abs(x)));
    return slip?.[1] ?? "Go over your steps and units, and round only at the end.";
  };

  for (const form of document.querySelectorAll("form.answer")) {
    const say = (input, sentence) => (input.parentElement.nextSibling.textContent = sentence);
    form.hidden = false;
    form.addEventListener("input", (event) => say(event.target, ""));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const inputs = [...form.querySelectorAll("input")];
      const filled = inputs.filter((input) => input.value.trim());
      inputs.forEach((input) => say(input, filled.length ? "" : "Type your answer first."));
      for (const input of filled) {
        const fault = hint(input.value, JSON.parse(input.dataset.key));
        say(input, fault ? `Not yet. ${fault}` : "Correct.");
      }
    });
  }
})();
