// Every command must give a selector the specificity that Chromium does, and accept the same selectors.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cssopt, withFolder, withPage } from "./harness/index.mjs";

const SIMPLE = `* p #p .a [a] [a=b\ti] [a=b\ts] *|p |p x|p & 1 >p p>p p\t#p :hover :scope :root :unknown :-moz-focusring
  :focus-visible :host :lang(en) :lang(1) :dir(rtl) :state(a) :nth-child(2) :nth-child(x) :nth-of-type(2\tof\tp)
  :matches(#p) :-moz-any(#p) :has(#p) :is() :not() :is(#p,1) :not(#p,.a) :where(#p) :before ::after ::unknown
  ::-webkit-unknown ::-moz-selection ::part(a) ::slotted(#p) ::highlight(a) ::view-transition-old(*)
  ::view-transition-old(a)`;
const FUNCTIONS = [":is(_)", ":where(_)", ":not(_)", ":has(_)", ":-webkit-any(_)", ":nth-child(2 of _)", ":host(_)", "::slotted(_)"];
const PSEUDO_ELEMENTS = `::before ::marker ::selection ::placeholder ::file-selector-button ::part(a) ::slotted(a)
  ::details-content ::-webkit-scrollbar ::-webkit-slider-thumb ::view-transition-old(a)`;
const FOLLOWERS = `.a >p :hover :focus :disabled :first-child :only-child :horizontal :window-inactive :is(:hover,#p)
  :not(:hover) :not(.a) ::before ::marker ::part(b)`;

/** @param {string} text Entries between spaces, in which a tab stands for a space. */
const entries = text => text.split(/[ \n]+/).map(entry => entry.replaceAll("\t", " "));
/** @param {string[]} list */
const wrapped = list => FUNCTIONS.flatMap(call => list.map(inner => call.replace("_", inner)));

const simple = entries(SIMPLE);
const SELECTORS = [
  ...simple,
  ...wrapped(simple),
  ...wrapped(simple.map(inner => `${inner},b`)),
  ...wrapped(wrapped(["#p", "#p:unknown,.a", "#p p,.a", ":has(#p),.a", "#p::before,.a"])),
  ...entries(PSEUDO_ELEMENTS).flatMap(first => entries(FOLLOWERS).map(next => first + next)),
];

/** Chromium's specificity of each selector that it accepts, by index. */
function specificitiesInChromium() {
  return withPage("chromium", async page => {
    // Beside `*`, a selector is reported whether or not it matches.
    await page.setContent(`<!doctype html><style>${SELECTORS.map((it, index) => `${it},*{order:${index}}`).join("\n")}</style>`);
    const session = await page.createCDPSession();
    const { root } = await session.send("DOM.getDocument");
    await session.send("CSS.enable");
    const { nodeId } = await session.send("DOM.querySelector", { nodeId: root.nodeId, selector: "body" });
    const { matchedCSSRules } = await session.send("CSS.getMatchedStylesForNode", { nodeId });
    const rules = matchedCSSRules.map(it => it.rule).filter(rule => rule.origin === "regular");
    return new Map(
      rules.map(rule => {
        const { a, b, c } = rule.selectorList.selectors[0].specificity;
        return [Number(rule.style.cssProperties[0].value), [a, b, c]];
      }),
    );
  });
}

test("validity and specificity are those of Chromium", async context => {
  const expected = await specificitiesInChromium();
  context.diagnostic(`${expected.size} valid selectors of ${SELECTORS.length}`);
  assert.ok(expected.size > 300 && expected.size < SELECTORS.length - 300);

  const css = SELECTORS.map((it, index) => `${it},*{order:${index}}`).join("\n");
  const { elements } = await withFolder({ "index.html": `<!doctype html><style>${css}</style><body>` }, cwd =>
    JSON.parse(cssopt(["inspect", "cascade", "index.html", "--json", "--select", "body"], { cwd })),
  );
  const declarations = elements[0].properties.find(it => it.name === "order").declarations;
  const accepted = new Set(declarations.map(it => Number(it.value)));
  const misjudged = SELECTORS.flatMap((it, index) => (accepted.has(index) === expected.has(index) ? [] : `${it} is ${expected.has(index) ? "valid" : "invalid"}`));

  // Without a stylesheet, a namespace prefix is taken to be declared.
  const valid = [...expected.keys()].filter(index => !SELECTORS[index].includes("x|"));
  const counted = JSON.parse(cssopt(["inspect", "specificity", valid.map(index => SELECTORS[index]).join(",")]));
  const miscounted = valid.flatMap((index, at) => (`${counted[at]}` === `${expected.get(index)}` ? [] : `${SELECTORS[index]} is ${expected.get(index)}`));
  const misranked = declarations.flatMap(({ value, selector, specificity }) =>
    selector === "*" || `${specificity}` === `${expected.get(Number(value))}` ? [] : `${selector} ranks as ${expected.get(Number(value))}`,
  );
  assert.deepEqual([...misjudged, ...miscounted, ...misranked], []);
});
