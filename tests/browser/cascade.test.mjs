// On seeded random pages, `inspect cascade` must name the declaration whose value Chromium computes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Dice } from "./differential/generate/dice.mjs";
import { cssopt, withFolder, withPage, withServer } from "./harness/index.mjs";
import { LONGHANDS, randomPage } from "./site/random-page.mjs";
import { force } from "./site/states.mjs";

const PAGES = Number(process.env.CSSOPT_CASCADE_PAGES ?? 20);
const VIEWPORTS = [
  { width: 500, height: 800 },
  { width: 900, height: 600 },
];

/** Each longhand that does not have its initial value, as `#id name: value`. */
function computed(page, selector) {
  return page.$$eval(
    selector,
    (elements, names) =>
      elements.flatMap(element => {
        const style = getComputedStyle(element);
        const set = names.filter(name => !["0px", "normal"].includes(style.getPropertyValue(name)));
        return set.map(name => `#${element.id} ${name}: ${style.getPropertyValue(name)}`);
      }),
    LONGHANDS,
  );
}

/** The same, from the winners that cssopt names. */
function explained(cwd, selector, { width, height }, ...flags) {
  const command = ["inspect", "cascade", "index.html", "--json", "--select", selector, `--width=${width}`, `--height=${height}`];
  return JSON.parse(cssopt([...command, ...flags], { cwd })).elements.flatMap(({ element, properties }) =>
    LONGHANDS.flatMap(name => {
      const winner = properties.find(it => it.name === name)?.declarations.find(it => it.verdict === "wins");
      return winner ? [`${element.match(/#\w+/)} ${name}: ${winner.value}`] : [];
    }),
  );
}

const FONT_FORMATS = "collection embedded-opentype opentype svg truetype woff WOFF2 bogus 'woff' woff,woff2".split(" ");
const FONT_TECHNOLOGIES = [
  ..."opentype aat graphite".split(" ").map(name => `features-${name}`),
  ..."COLRv0 COLRv1 SVG sbix CBDT".split(" ").map(name => `color-${name}`),
  ..."variations palettes incremental bogus".split(" "),
];
const SELECTORS = [
  ..."a>b a,b >a & a|b *|b :bogus :has(>a) :has(:bogus) :not(a,b) :is(a,b) :is() :is(a,) :is(a,:bogus)".split(" "),
  ...":where(::before) :not(:is(:bogus)) ::before ::-webkit-scrollbar ::-webkit-bogus ::-moz-selection".split(" "),
  ..."::-webkit-slider-thumb ::-webkit-scrollbar-thumb ::part(a) :focus-visible :nth-child(2n+1)".split(" "),
];
const SUPPORTS_TESTS = [
  ...FONT_FORMATS.map(name => `font-format(${name})`),
  ...FONT_TECHNOLOGIES.map(name => `font-tech(${name})`),
  ...SELECTORS.map(selector => `selector(${selector})`),
  // Without `@charset`, for which Chromium drops the whole rule where the standard has a false test.
  ..."@layer @MEDIA @font-face @top-left @bogus layer".split(" ").map(name => `at-rule(${name})`),
  ..."(top:0) (TOP:0!important) (top:red) (top:0;) (top:) (top:var(--a)) (--a:) (--a:{b}) (bogus:0)".split(" "),
  ..."() (top) (a]) bogus(top:0) font-format() selector() ((top:0)) top:0".split(" "),
];

test("@supports holds where Chromium applies it", () =>
  withPage("chromium", async page => {
    const conditions = SUPPORTS_TESTS.flatMap(it => [
      it,
      `not ${it}`,
      `(top:0) and ${it}`,
      `${it} or (not (top:0))`,
      `(${it}) or/**/bogus()`,
      `(top:0) or ${it} and (top:0)`,
    ]);
    const rules = conditions.map((condition, index) => `<style>@supports ${condition}{p{--c${index}:1}}</style>`);
    const html = `<!doctype html>${rules.join("")}<p>`;
    await page.setContent(html);
    const applied = await page.$eval("p", element => [...element.computedStyleMap().keys()]);
    await withFolder({ "index.html": html }, async cwd => {
      const { elements } = JSON.parse(cssopt(["inspect", "cascade", "index.html", "--json", "--select=p"], { cwd }));
      const named = elements[0].properties.map(property => property.name);
      const wrong = conditions.filter((_, index) => applied.includes(`--c${index}`) !== named.includes(`--c${index}`));
      assert.deepEqual(wrong, []);
      assert.ok(named.length > SUPPORTS_TESTS.length);
    });
  }));

test("the winner is the one that Chromium computes", context =>
  withPage("chromium", async page => {
    let compared = 0;
    for (let seed = 1; seed <= PAGES; seed++) {
      const dice = new Dice(seed);
      const files = randomPage(() => dice.between(0, 2 ** 30 - 1) / 2 ** 30);
      const viewport = VIEWPORTS[seed % 2];
      await withFolder(files, folder =>
        withServer(folder, async origin => {
          const compare = async (selector, ...flags) => {
            const expected = await computed(page, selector);
            assert.deepEqual(explained(folder, selector, viewport, ...flags), expected, `seed ${seed} ${flags}`);
            compared += expected.length;
          };
          await page.setViewport(viewport);
          await page.goto(origin);
          await compare("body *");

          const session = await page.createCDPSession();
          await force(session, "#e2, :has(#e2)", ["hover"]);
          await compare("#e2", "--state=hover");
          await session.detach();
        }),
      );
    }
    context.diagnostic(`${compared} winners on ${PAGES} pages`);
    assert.ok(compared > PAGES * 10);
  }));
