// Changes to Sphinx's search. The build lists every numbered thing in NUMBERED.
(() => {
  // A page that is opened from disk may not read the others, so it has no snippets.
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

  // Spell "Alg.2" as "algorithm 2", and "Fig. 5 (b)" as "Fig. 5b". Spell out the terms
  // that Sphinx would cut into pieces too small to find.
  const { query: search } = Search;
  Search.query = (query) => search(query
    .replace(/\bBSs?\b/gi, "base station")
    .replace(/\bi\.?i\.?d\b\.?/gi, "identically distributed")
    .replace(/\bmax[ -]?min\b( fair\w*)?/gi, "max-min fairness")
    .replace(/\b(?:alg|algo|algorithm)s?\W*(\d+)\)?/gi, "algorithm $1")
    .replace(/\b(?:th|thm|theorem)s?\W*(\d+)\)?/gi, "theorem $1")
    .replace(/(\d)\s*(?:\(([a-z])\)|[ .-]([a-z])\s*$)/i, "$1$2$3"));

  // Put the thing itself first, for "Exercise 5.3", "fig 5a", "eq. 42" or "(42)".
  const words = {
    equation: /^(eq(uation|n)?s?|problem|)$/,
    figure: /^(fig(ure)?s?|)$/,
    exercise: /^(ex(ercise)?s?|project|solution|problem|)$/,
    chapter: /^(ch(ap|apter)?s?)$/,
  };
  const numbered = (query) => {
    const shape = /([a-z]*?)\.?\s*(\(?)((?:\d+|\b[a-z](?=\.\d))(?:\.\d+)?[a-z]?)\b/;
    const [, word, bracket, number] = query.toLowerCase().match(shape) ?? [];
    if (!number) return [];
    const kinds = Object.keys(words).filter((kind) => words[kind].test(word));
    return (bracket && kinds.length !== 1 ? ["equation"] : kinds)
      .map((kind) => [number, number.replace(/[a-z]$/, ""), `${number}a`]
        .map((name) => NUMBERED[`${kind} ${name}`]).find(Boolean))
      .filter(Boolean);
  };
  // Sphinx ignores digits, so look for "Algorithm 2" and its kind in the headings.
  const headed = (query) => {
    const [name] = query.match(/\b[a-z]+ \d+\b/i) ?? [];
    if (!name) return [];
    const { alltitles, docnames, titles } = Search._index;
    const phrase = new RegExp(`\\b${name}\\b`, "i");
    return Object.entries(alltitles)
      .filter(([heading]) => phrase.test(heading))
      .flatMap(([heading, places]) => places.map(([page, id]) =>
        [docnames[page], id ? `${titles[page]} > ${heading}` : heading, id ? `#${id}` : ""]))
      .sort((a, b) => Boolean(a[2]) - Boolean(b[2]) || a[0].localeCompare(b[0]));
  };
  const performSearch = Search._performSearch;
  Search._performSearch = (query, ...terms) => {
    const first = numbered(query).length ? numbered(query) : headed(query);
    const isNew = ([page, , anchor]) => !first.some((f) => f[0] === page && f[2] === anchor);
    // Sphinx shows the last result first.
    return [...performSearch(query, ...terms).filter(isNew), ...first.reverse()];
  };

  // Cut snippets from what a reader sees. Each formula is held by one private
  // character while Sphinx cuts, and is then typeset.
  const [formulas, base] = [[], 0xe000];
  const { htmlToText, makeSearchSummary } = Search;
  Search.htmlToText = (markup, anchor) => {
    const page = new DOMParser().parseFromString(markup, "text/html");
    const unseen = ".bd-header-article, .onlyprint, h1, .hero, .explorer, details.hide, summary";
    page.querySelectorAll(`${unseen}, div.math, footer`).forEach((element) => element.remove());
    formulas.length = 0;
    for (const maths of page.querySelectorAll("span.math")) {
      formulas.push(maths.textContent.slice(2, -2));
      maths.replaceWith(String.fromCharCode(base + formulas.length - 1));
    }
    return htmlToText(page.body.innerHTML, anchor).replace(/\s+/g, " ");
  };
  Search.makeSearchSummary = (...details) => {
    const summary = makeSearchSummary(...details) ?? document.createElement("p");
    const parts = summary.textContent.split(/([\ue000-\uf8ff])/);
    summary.replaceChildren(...parts.map((part, index) => {
      if (index % 2 === 0) return part;
      const [slot, tex] = [document.createElement("span"), formulas[part.charCodeAt(0) - base]];
      mathJaxReady
        .then(() => MathJax.tex2chtmlPromise(tex, { display: false }))
        .then((maths) => {
          slot.append(maths);
          MathJax.startup.document.reset().updateDocument();
        });
      return slot;
    }));
    return summary;
  };
  const mathJaxReady = new Promise((resolve) => addEventListener("load", resolve))
    .then(() => MathJax.startup.promise);
})();
