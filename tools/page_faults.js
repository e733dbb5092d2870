// Returns what a reader would see as broken on the current page.
() => {
  const faults = [];
  const article = document.querySelector("article") ?? document.body;
  const report = (selector, describe, test = () => true) =>
    [...article.querySelectorAll(selector)].filter(test).forEach((e) => faults.push(describe(e)));

  report("mjx-merror", (e) => `maths error: ${e.getAttribute("data-mjx-error")}`);
  // MathJax shows an unknown command in red instead of failing.
  report("mjx-assistive-mml mtext[mathcolor=red]", (e) => `maths error: unknown ${e.textContent}`);
  report(".math", (e) => `maths not typeset: ${e.textContent}`, (e) => !e.querySelector("mjx-container"));
  report("img", (e) => `broken image: ${e.src}`, (e) => !e.naturalWidth);
  report("img", (e) => `no alt text: ${e.src}`, (e) => !e.alt || e.src.endsWith(e.alt.split("/").pop()));
  report(".explorer", () => "slider figure not drawn", (e) => !e.querySelector(".scatterlayer path"));

  const prose = article.cloneNode(true);
  prose.querySelectorAll("pre, code, .sig, script, style, mjx-container").forEach((e) => e.remove());
  const markup = /\\[a-zA-Z]{2,}|\\[([]|\$|[_^]\{|:::|\{(eval|numref|ref|eq|cite\S*)\}|\*\*|\]\(|np\.(float|int)64/g;
  for (const { index } of prose.textContent.matchAll(markup)) {
    faults.push(`raw markup: ${prose.textContent.slice(Math.max(0, index - 30), index + 40)}`);
  }

  const { scrollWidth, clientWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.push(`page scrolls sideways: ${scrollWidth} > ${clientWidth} px`);
  // The theme's column scrolls or clips on its own, which hides an overflow from the test above.
  for (let box = article; box !== document.body; box = box.parentElement) {
    if (getComputedStyle(box).overflowX !== "visible" && box.scrollWidth > box.clientWidth + 1) {
      faults.push(`column scrolls sideways: ${box.scrollWidth} > ${box.clientWidth} px`);
    }
  }
  return faults;
}
