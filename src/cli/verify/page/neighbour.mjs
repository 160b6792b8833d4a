// Values for the other stylesheet on a page. The differential test uses them too.
import { splitList } from "./paint.mjs";

const CANDIDATES = `7px|7|rgb(7,7,7)|7s|7deg|77%|7px 7px|url(neighbour)|"neighbour"|neighbour|--neighbour|7px 7px red|blur(7px)
  |scale(7)|inset(7px)|rect(7px,7px,7px,7px)|steps(7)|"test" 7|"n" "n"|dotted|round|local|content-box|screen|subtract|luminance
  |alternate|backwards|paused|accumulate|allow-discrete|italic|all-small-caps|slashed-zero|no-contextual|jis78|super|emoji
  |historical-forms|overline|sesame|inside|row-reverse|wrap-reverse|column|self-end|space-evenly|right|scroll|contain|avoid
  |break-spaces|nowrap|stable|anywhere|inline-size|table|relative|border-box|all|textfield|wait|vertical-lr|rtl|hidden|none`
  .split(/\s*\|/);

/** Without these, the width of a line computes to zero whatever it is set to. */
const VISIBLE_LINES = "border-style:dotted;outline-style:dotted;column-rule-style:dotted;";

/** @type {Map<string, string>} */
const declarations = new Map();

/** @param {string} property */
function findDeclaration(property) {
  const probe = document.head.appendChild(document.createElement("span"));
  /** @param {string} value */
  const computed = value => {
    probe.style.cssText = `${VISIBLE_LINES}${property}:${value}`;
    return getComputedStyle(probe).getPropertyValue(property);
  };
  const initial = computed("initial");
  const valid = CANDIDATES.filter(candidate => CSS.supports(property, candidate));
  // Without a box, Chromium reports every `transform` as `none`.
  const value = valid.find(candidate => computed(candidate) !== initial) ?? valid[0];
  probe.remove();
  return value ? `${property}:${value};` : "";
}

/**
 * Sets each property to a value that is not its initial one. Call it while no stylesheet is in the document.
 * @param {string[]} properties
 */
export function unusualDeclarations(properties) {
  let body = VISIBLE_LINES;
  for (const property of properties) {
    if (!declarations.has(property)) declarations.set(property, findDeclaration(property));
    body += declarations.get(property);
  }
  return body;
}

/** `#` is a number that differs from one variable to the next. */
const VARIABLE_VALUES = ["#px", "rgb(# 7 7)", "#", "#,7,7", "#s", "#deg", "#%", '"n#"', "#px 7px", "#px solid", "url(n#)", "scale(#)", "blur(#px)"];

/**
 * Defines the custom properties that blocks use, each with a value of a type that one of its uses accepts.
 * Otherwise `var(--a)` and `var(--b)` would be equally invalid.
 * @param {string[]} blocks the text of their declarations
 * @param {(name: string) => boolean} isUndefined
 */
export function variablesFor(blocks, isUndefined) {
  /** @type {Map<string, string | undefined>} */
  const values = new Map();
  for (const declaration of new Set(blocks.flatMap(text => splitList(text, ";")))) {
    const [, property, value = ""] = /^([^:]*): (.*?)(?: !important)?$/s.exec(declaration) ?? [];
    const names = [...value.matchAll(/var\(\s*(--[\w-]+)/gi)].map(match => match[1]).filter(name => !values.get(name) && isUndefined(name));
    /** @param {string} candidate */
    const fits = candidate => CSS.supports(property, value.replace(/var\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/gi, candidate.replace("#", "7")));
    const fitting = names.length && !property.startsWith("--") ? VARIABLE_VALUES.find(fits) : undefined;
    for (const name of names) values.set(name, fitting);
  }
  return [...values].map(([name, value = "#px"], index) => `${name}:${value.replace("#", String(2 + (index % 97)))}`).join(";");
}
