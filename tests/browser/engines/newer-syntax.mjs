// Writes stylesheets of the syntax that `--lower` rewrites, and pages for them. It keeps to the
// assumptions of docs/targets.md: horizontal text, one direction, and one rule with logical properties.
import { Dice } from "../differential/generate/dice.mjs";

/** @typedef {import("../differential/generate/stylesheet.mjs").Item} Item */

/** The properties that the stylesheets set. Old and current browsers print them alike. */
export const PROPERTIES = [
  ...["order", "z-index", "color", "border-top-color", "text-indent", "opacity", "left", "right", "top"],
  ...["margin-left", "margin-right", "border-top-left-radius", "border-top-right-radius", "border-bottom-left-radius"],
];

const TYPES = {
  class: ".a|.b|.c",
  simple: "<class>|<class>|<class>|<class>|div|b|#x|:first-child",
  combinator: " | |>|+|~",
  member: "<simple>|<class>|<class>|<class><class>|<class><combinator><class>",
  new: ":is(<member>,<member>)|:is(<class>,<class>)|:is(<class><combinator><class>)|:not(<simple>,<class>)|:not(<class><class>)"
    + "|:not(:is(<class>,<class>))|:is(<class>:not(<class>,<class>),<class><class>)|:dir({ltr|rtl})|:not(:dir(rtl))|:focus-visible",
  compound: "<simple>|<simple>|<new>|<simple><new>|<class><new>",
  selector: "{<compound>|<compound>|<compound><combinator><compound>|<class><combinator><class><combinator><compound>}{||||::before}",
  nested: "&<class>|& <class>|<class> &|<class><combinator>&|><compound>|&+&|<compound>|:not(&)<class>|div&",
  feature: "(width{<|<=|>|>=}{700px|800px|50em|900px})|(700px<width<={799px|800px})|({min|max}-height:{500px|700px})"
    + "|(orientation:{portrait|landscape})|(color)|(monochrome)",
  operand: "<feature>|<feature>|(not <feature>)|(<feature> {and|or} <feature>)|(not (<feature> {and|or} <feature>))",
  query: "<operand>|<operand> {and|or} <operand>|not <operand>|{|not }{screen|print} and {<operand>|not <operand>}",
  plain: "#369|red|oklch({40%|60%} {.05|.1|.25} {30|150|260})|lab(50 20 -30 / .5)|color(display-p3 {.4|1} .3 .2)|hwb(90 10% 20%)"
    + "|color-mix(in {srgb|oklab},#369 30%,tan)|rgb(from #369 b g r)",
  color: "<plain>|<plain>|light-dark(<plain>,<plain>)|var(--theme)|var(--own,<plain>)",
  number: "2|-3|pow(2,3)|sqrt(16)|sign(-4)|{mod|rem}({7|-7},{3|-3})|round({up|down|to-zero|nearest},{2.5|-2.5},1)|cos(60deg)|abs(-2)|hypot(3,4)",
  length: "{1|2|3}px|calc(1px*<number>)|round({103|-15}px,10px)|abs(calc(-1px*var(--number,3)))|clamp(1px,2em,9px)|calc(2px*<number> + 1em)",
  declaration: "order:{1|2|3|4|5|6}|order:{7|8|9}|z-index:{1|2|3|4|5}|color:<color>|color:<color>|order:var(--unset,)4|--own:<plain>|border-top:{1px|var(--width,1px)} solid <color>"
    + "|text-indent:<length>|opacity:{20|50}%|color-scheme:{light|dark|light dark|normal}",
  logical: "border-{start-start|start-end|end-start}-radius:{1|2|3}px|border-radius:9px|inset{|-inline|-block}:{1|2}px{| 3px}"
    + "|inset-inline-{start|end}:4px|left:5px|margin-inline:{1px|1px 2px|var(--width,3px)}",
};

/**
 * @param {number} seed
 * @returns {Item[]}
 */
export function generateStylesheet(seed) {
  const dice = new Dice(seed, TYPES);
  /** @type {(type: string, most: number) => string[]} */
  const several = (type, most) => dice.several(1, most, () => dice.expand(type));
  /** @type {(prelude: string[], depth: number) => Item} */
  const rule = (prelude, depth) => {
    const written = several("<declaration>", 3).map(text => `${text}${dice.chance(0.05) ? "!important" : ""};`);
    // A color that the old browser reads, before another, is the author's own fallback and stays in force there.
    /** @type {Item[]} */
    const items = written.filter((text, at) =>
      !/[: ](#369|red)(!important)?;$|var\(/.test(text) || !written.slice(at + 1).some(later => later.startsWith(text.split(":")[0] + ":")));
    if (depth < 2 && !prelude.join().includes("::") && dice.chance(0.2)) items.push(rule(several("<nested>", 1), depth + 1), ...(dice.chance(0.3) ? ["z-index:6;"] : []));
    const own = { prelude, items };
    return dice.chance(0.25) ? { prelude: [`@media ${several("<query>", 2)}`], items: [own] } : own;
  };
  const rules = dice.several(2, 5, () => rule(several("<selector>", dice.pick([1, 1, 2])), 0));
  const theme = { prelude: [":root"], items: [`--theme:${dice.expand("<plain>|light-dark(<plain>,<plain>)")};`] };
  const logical = { prelude: several("<class>{||::before}", 2), items: several("<logical>", 4).map(text => `${text};`) };
  return [theme, ...rules, ...(dice.chance(0.3) ? [logical] : [])];
}

/** @param {number} seed */
export function generateMarkup(seed) {
  const dice = new Dice(~seed);
  /** @type {(depth: number) => string} */
  const element = depth => {
    const [tag, classes] = [dice.expand("div|b"), ["a", "b", "c"].filter(() => dice.chance(0.5))];
    const children = depth < 2 ? dice.several(depth + 1, 3, () => element(depth + 1)).join("") : "";
    return `<${tag} class="${classes.join(" ")}"${dice.chance(0.2) ? ' id="x"' : ""}>${children}</${tag}>`;
  };
  return `<section dir="${dice.expand("ltr|rtl")}">${element(0)}</section>`;
}
