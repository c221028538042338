// Check a pencil exercise's numbers, by the rules of flexsector.exercises.check_answer.
(() => {
  // The ways to write each unit. A box takes the one that its label names, and no other.
  const UNITS = {
    "bit/s/Hz": /(?:bits?|b)(?:\s*(?:\/|per)\s*s(?:ec(?:ond)?)?|ps)\s*(?:\/|per)\s*(?:hz|hertz)/,
    dBm: /dbm/,
    dB: /db|decibels?/,
    percent: /%|per ?cent/,
    degrees: /[°º]|deg(?:rees?)?/,
    metres: /m|met(?:re|er)s?/,
    milliwatts: /mw|milliwatts?/,
    watts: /w|watts?/,
  };
  const RATIO = /\b(ratio|gain|factor|share|probability|chance)\b/;
  const FILLERS = /about|approx(?:imately|\.)?|around|roughly|exactly|[≈~]|^\s*\S+\s*=|=/;
  const COUNTS = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");
  const SCALES = { k: 1e3, thousand: 1e3, million: 1e6, billion: 1e9, "%": 0.01 };
  const word = ({ source }) => new RegExp(`(?<![a-z])(?:${source})(?![a-z])`, "gi");

  // Take out the words that suit this box, and spell what is left in one way.
  function tidy(text, label) {
    const unit = Object.keys(UNITS).find((name) => word(UNITS[name]).test(label));
    const nouns = label.replace("load", "load user").match(/[a-z]{3,}/g) ?? [];
    text = text
      .replace(/[⁺⁻⁰¹²³⁴-⁹]+/g, "^$&")
      .replace(/[º˚]/g, "°")
      .normalize("NFKC")
      .replace(/[−–]/g, "-")
      .replace(/⁄/g, "/")
      .replace(/(?<=\d)\s*M\b/g, unit ? "m" : " million")
      .toLowerCase()
      .replace(word(FILLERS), " ")
      .replace(/\band\b|&/g, ";")
      .replace(/\b[a-z]+\b/g, (name) => (COUNTS.includes(name) ? COUNTS.indexOf(name) : name))
      .replace(/\s*[x×*·⋅]\s*10\s*(?:\^|\*\*)\s*[({]?([+-]?\d+)[)}]?/g, "e$1")
      .replace(/(?<![\d.,])10\s*(?:\^|\*\*)\s*[({]?([+-]?\d+)[)}]?/g, "1e$1");
    if (unit) text = text.replace(word(UNITS[unit]), " ").replaceAll("%", " percent");
    else {
      if (RATIO.test(label)) {
        text = text
          .replace(word(UNITS.percent), "%")
          .replace(/twice|double/, "2")
          .replace(/\b(a )?(factor|ratio) of\b|times|^\s*[x×]|[x×]\s*$/g, " ")
          .replace(/:|\bto\b/, "/");
      } else text = text.replaceAll("%", " percent");
      const singular = (noun) => noun.replace(/s$/, "");
      text = text.replace(/[a-z]{3,}/g, (noun) =>
        !(noun in SCALES) && nouns.map(singular).includes(singular(noun)) ? " " : noun);
    }
    const bare = text.replace(/^\s*[([{]|[)\]}]?[\s.,;]*$/g, "").trim();
    return { unit, bare: bare.replace(/\s*\/\s*/g, "/") };
  }

  // Every value that a numeral can have: "4,771" has two, and "4,8" only one.
  function numeral(text) {
    const shape = /^([+-]?)\s*([\d.,][\d.,' _]*?)(e[+-]?\d+)?\s*([a-z]+|%)?$/;
    const [, sign, digits, power = "", scale] = text.match(shape) ?? [];
    if (!digits) return [];
    const spellings = /^\d*[.,]?\d+$/.test(digits) ? [digits.replace(",", ".")] : [];
    const grouped = digits.match(/^([1-9]\d{0,2}([.,' _])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/);
    if (grouped && !/^\d+\.\d+$/.test(digits)) {
      spellings.push(`${grouped[1].replace(/\D/g, "")}.${grouped[3] ?? 0}`);
    }
    return spellings.map((plain) => Number(sign + plain + power) * (scale ? SCALES[scale] : 1));
  }

  function number(text) {
    const [top, bottom = "1", ...more] = text.trim().split("/");
    const values = numeral(top).flatMap((a) => numeral(bottom).map((b) => a / b));
    return more.length ? [] : values.filter(Number.isFinite);
  }

  // Every way to read the text as `count` numbers.
  function readings(text, count) {
    if (count === 1) return number(text).map((value) => [value]);
    const lists = [/[,;]*\s[\s,;]*|;/, /[\s,;]+/, /[\s/:]+/].map((gap) =>
      text.split(gap).map((item) => number(item)[0]));
    return lists.filter((list) => list.length === count && list.every(Number.isFinite)).slice(0, 1);
  }

  function verdict(text, label, { value, within, slips, any_order }) {
    const count = [value].flat(2).length;
    const { unit, bare } = tidy(text, label.toLowerCase());
    const given = readings(bare, count);
    if (!given.length) {
      const wanted = count > 1 ? `${count} numbers with commas between them` : "one number";
      return `That could not be read. Type ${wanted}, ${unit ? `in ${unit}` : "with no unit"}.`;
    }
    if (any_order) given[0].sort((a, b) => a - b);
    const near = (target, room) => given.find((list) =>
      [target].flat(2).every((x, place) => Math.abs(list[place] - x) <= room(x)));
    const readAs = (lists) => (given.length > 1 ? ` That was read as ${lists.join(" or ")}.` : "");

    const right = near(value, () => within + 1e-9 * within);
    if (right) return `Correct.${readAs([right])}`;
    for (const [slip, hint] of slips) {
      const found = near(slip, (x) => 0.02 * Math.abs(x));
      if (found) return `Not yet. ${hint}${readAs([found])}`;
    }
    const isRounded = (digits) =>
      near(value, (x) => 0.05 * Math.abs(x)) && near(Number(value.toPrecision(digits)), () => 1e-9);
    if (count === 1 && within && [1, 2].some(isRounded)) return "That is close. Give three significant digits.";
    return `Not yet. Go over your steps and units, and keep three significant digits.${readAs(given)}`;
  }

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
        say(input, verdict(input.value, input.parentElement.textContent, JSON.parse(input.dataset.key)));
      }
    });
  }
})();
