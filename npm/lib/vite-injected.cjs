// Finds the CSS that Vite puts into a script, in the formats that cannot load a file.
//
// It is one string, unless a URL is known only at run time: `"a{b:url("+new URL(…).href+")}"`.
"use strict";

const INJECTED = /(?<=__vite_style__\.textContent = )"[^]*?"(?=;document\.head\.appendChild\(__vite_style__\))/;
const RUNTIME_URL = /(?<=url\((?:\\"|')?)"\+([^]*?)\+"(?=(?:\\"|')?\))/gi;
/** A stand-in for such a URL in JSON, with the `url()` around it if it has lost its quotes. */
const STAND_IN = /(url\()?cssopt-url-(\d+)-(\))?/gi;

/**
 * The CSS with a stand-in for each run-time URL, and a function that puts other CSS in its place.
 * @param {string} script
 * @returns {{ css: string, replaceWith: (css: string) => string } | undefined}
 */
function findInjected(script) {
  const found = INJECTED.exec(script);
  if (!found) return undefined;
  /** @type {string[]} */
  const expressions = [];
  const json = found[0].replace(RUNTIME_URL, (_, expression) => {
    if (!expressions.includes(expression)) expressions.push(expression);
    return `cssopt-url-${expressions.indexOf(expression)}-`;
  });
  const replaceWith = (/** @type {string} */ css) => {
    // The real URL may hold a bracket, so it gets quotes.
    const literal = JSON.stringify(css).replace(STAND_IN, (_, open, index, close = "") =>
      open ? `${open}\\""+${expressions[index]}+"\\"${close}` : `"+${expressions[index]}+"${close}`,
    );
    // With spaces in place of what is saved, the script's own map stays right.
    return script.slice(0, found.index) + literal.padEnd(found[0].length) + script.slice(found.index + found[0].length);
  };
  return { css: JSON.parse(json), replaceWith };
}

module.exports = { findInjected };
