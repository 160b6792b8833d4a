// Asks a browser which of many small stylesheets it accepts. It takes the names from the standards and
// the compatibility data, and the properties from the browser itself.
import { createRequire } from "node:module";

const require = createRequire(new URL("../../tools/", import.meta.url));

/** Every name that the two data sets hold. */
export function knownWords() {
  const texts = [require("@webref/css/css.json"), require("@mdn/browser-compat-data").css].map(data =>
    JSON.stringify(data, (key, value) => (["href", "prose", "__compat", "extended"].includes(key) ? undefined : value)),
  );
  return [...new Set(texts.join().match(/(?<![\w-])[a-z][a-z\d-]{0,40}(?![\w-])/g))].sort();
}

/**
 * Runs in the page, and gives the stylesheets of which the browser dropped nothing.
 * @param {string[]} words tried as keywords
 * @param {string[]} names tried as the names of pseudo-classes, at-rules, descriptors and media features
 */
export function acceptedSheets(words, names) {
  const sheet = new CSSStyleSheet();
  /** @type {string[]} */
  const accepted = [];
  /** @type {(css: string, holds?: (text: string) => boolean) => boolean} */
  const ask = (css, holds = () => true) => {
    sheet.replaceSync(css);
    return sheet.cssRules.length === 1 && holds(sheet.cssRules[0].cssText) && accepted.push(css) > 0;
  };
  const samples = ["0", "4", "-4", "1.5", "4px", "-4px", "40%", "-40%", "4s", "4deg", "4fr", '"a"', "--a", "#abc", "url(a)", "calc(4)", "calc(4px + 4%)"];
  const calls = `sibling-index() calc(1px*sibling-count()) progress(1,0,2) random(1px,2px) round(1px,2px) calc(4px/1px) calc(1px*1px/1px) calc(infinity*1s)
    clamp(none,1px,2px) calc-size(auto,size) fit-content(4px) anchor(top) anchor-size(width) anchor-size() calc(anchor(top)*2) minmax(0,1fr) repeat(2,4px)
    light-dark(red,red) light-dark(url(a),none) contrast-color(red) color-mix(red,red) color-mix(in_oklch_longer_hue,red,red) color-mix(in_srgb,red,red,red)
    rgb(from_red_r_g_b/calc(alpha/2)) rgb(0_0%_none) hsl(0_0_0) hsl(0,0,0) color(display-p3-linear_0_0_0) alpha(from_red/1) color-layers(red,red)
    linear-gradient(red) linear-gradient(0,red,red) linear-gradient(in_lab,red_0_1px) conic-gradient(from_0,red_0,red) radial-gradient(circle_4%,red,red)
    image(red) image-set("a"_1x) cross-fade(url(a),url(a),4%) paint(a) filter(url(a),blur()) url("a"_cross-origin(anonymous)) element(#a)
    circle() inset(0) rect(0_0_0_0) rect(0,0,0,0) xywh(0_0_0_0) polygon(round_1px,0_0) path("M0_0") shape(from_0_0,close) ray(4deg) superellipse(2)
    blur() drop-shadow(0_0) hue-rotate(0) scale(4%) rotate(0) perspective(none) perspective(4) translate(0) steps(2,jump-none) linear(0,1) spring(1_1_1_1)
    scroll() view() counter(a) attr(a) symbols("a") dynamic-range-limit-mix(standard_4%,no-limit_4%) palette-mix(in_lab,light,dark) styleset(a)
    4cqi 4svb 4rcap 4q 4x 4hz [a]`.split(/\s+/).map(call => call.replaceAll("_", " "));
  const keys = [];
  for (const key in document.body.style) keys.push(key.replace(/[A-Z]/g, letter => `-${letter.toLowerCase()}`));
  for (const property of new Set([...keys, ...names].filter(name => /^[a-z]/.test(name) && CSS.supports(name, "inherit")))) {
    const takes = (/** @type {string} */ value) => CSS.supports(property, value);
    const keywords = takes("any-name") ? ["any-name", "none", "auto", "normal"] : words;
    const singles = [...samples, ...keywords].filter(takes);
    // A color or a counter style stands for its hundreds of siblings.
    const few = singles.length > 40 ? [...singles.slice(0, 12), ...singles.filter(it => !CSS.supports("color", it)).slice(12, 40)] : singles;
    const pairs = few.flatMap(a => few.flatMap(b => [`${a} ${b}`, `${a},${b}`, `${a}/${b}`])).filter(takes);
    for (const value of ["inherit", ...singles, ...pairs, ...calls.filter(takes)]) accepted.push(`a{${property}:${value}}`);
  }
  const forms = ["", "(a)", "(1)", "(ltr)", "(select)", "(*)", '("a")', "(a,b)", "(up)"];
  const spell = (/** @type {string} */ colons) => names.flatMap(name => forms.map(form => colons + name + form));
  const [classes, elements] = [":", "::"].map(colons => spell(colons).filter(selector => ask(`${selector}{}`)));
  const plain = elements.filter((it, at) => it.split("(")[0] !== elements[at - 1]?.split("(")[0]);
  for (const element of plain) for (const next of [...classes, ...plain]) ask(`${element}${next}{}`);
  for (const outer of ["not", "has", "host", "nth-child"]) {
    for (const inner of ["a b", ">a", "::before", ":has(a)", "a,b"]) ask(`:${outer}(${outer === "nth-child" ? "1 of " : ""}${inner}){}`);
  }
  for (const name of names) {
    // Any media query parses, so those are judged by whether they or their negations match.
    for (const rest of name === "media" ? [] : ["{}", " a{}", " --a{}", " (a:b){}", " --a(){}", " a;"]) ask(`@${name}${rest}`);
    if (matchMedia(`(${name}) or (not (${name}))`).matches) {
      for (const value of ["", ...[...samples, "4/3", "4dpi", ...words].map(it => `:${it}`)]) {
        if (matchMedia(`(${name}${value}) or (not (${name}${value}))`).matches) accepted.push(`@media (${name}${value}){}`);
      }
    }
  }
  for (const rule of ["font-face", "counter-style a", "font-palette-values --a", "view-transition", "page"]) {
    for (const name of words) {
      const holds = (/** @type {string} */ text) => text.includes(` ${name}:`);
      if (rule === "page" && CSS.supports(name, "inherit")) continue;
      const found = ["normal", "auto", "none", "a", '"a"', "4", "40%", "url(a)"].filter(value => ask(`@${rule}{${name}:${value}}`, holds));
      if (found.length && !found.includes("a")) for (const value of [...samples, ...words]) ask(`@${rule}{${name}:${value}}`, holds);
    }
  }
  return accepted;
}
