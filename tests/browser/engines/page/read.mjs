// Runs in the browser, and reads what stylesheets compute. Firefox 78 and Chromium 87 must be able to parse it.

/**
 * @typedef {import("../../differential/page/compare.mjs").Trial} Trial
 * @typedef {{ property: string, expected: string, actual: string, element: string }} Difference
 */

const article = /** @type {HTMLElement} */ (document.querySelector("article"));
const style = document.head.appendChild(document.createElement("style"));

/**
 * @param {{ cssRules?: CSSRuleList, style?: CSSStyleDeclaration }} parent
 * @returns {string[]}
 */
function longhandsIn({ cssRules, style }) {
  return [...Array.from(style ?? []), ...Array.from(cssRules ?? []).flatMap(rule => longhandsIn(/** @type {CSSStyleRule} */ (rule)))];
}

/**
 * Each of `properties` on each element of the page and its `::before`.
 * @param {string} css
 * @param {string[]} properties
 */
function read(css, properties) {
  style.textContent = css;
  const values = Array.from(article.querySelectorAll("[class]")).flatMap(element =>
    ["", "::before"].flatMap(pseudo => {
      const [computed, name] = [getComputedStyle(element, pseudo), element.outerHTML.split(">")[0] + ">" + pseudo];
      return properties.map(property => ({ property, value: computed.getPropertyValue(property), element: name }));
    }),
  );
  style.textContent = "";
  return values;
}

/**
 * For each trial and each of its outputs, the distinct values that differ from the input's as text.
 * @param {Trial[]} trials
 * @returns {Difference[][][]}
 */
export function differences(trials) {
  return trials.map(({ input, outputs, markup }) => {
    article.innerHTML = markup;
    const declared = [input, ...outputs].flatMap(css => {
      // Firefox shows no rules while an import loads.
      style.textContent = css.replace(/@import/gi, "@no-import");
      return longhandsIn(/** @type {CSSStyleSheet} */ (style.sheet));
    });
    const properties = [...new Set(declared)];
    const expected = read(input, properties);
    return outputs.map(output => {
      /** @type {Map<string, Difference>} */
      const found = new Map();
      read(output, properties).forEach(({ property, value, element }, at) => {
        const difference = { property, expected: expected[at].value, actual: value, element };
        if (value !== difference.expected) found.set([property, difference.expected, value].join(), difference);
      });
      return [...found.values()];
    });
  });
}

/**
 * For each page and each of its stylesheets, the values of `properties`.
 * @param {{ markup: string, sheets: string[] }[]} pages
 * @param {string[]} properties
 */
export function values(pages, properties) {
  return pages.map(({ markup, sheets }) => {
    article.innerHTML = markup;
    // `color-scheme` on the root changes its initial color, which is no part of lowering.
    article.style.color = "gray";
    // Lowering for a browser without `:is()` takes the direction from the root.
    document.documentElement.dir = article.querySelector("section")?.dir ?? "ltr";
    return sheets.map(css => read(css, properties).map(({ value }) => value));
  });
}
