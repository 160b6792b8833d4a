import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { withPage, withServer } from "../../tests/browser/harness/index.mjs";
import { App, BROKEN, CSS, REWRITE } from "./project.mjs";

const FILES = {
  "index.html": `<!doctype html><style>${CSS.replaceAll("z-index", "order")}</style>
    <script type="module" src="/main.js"></script><p class="last"><b></b></p><p class="lazy"></p>`,
  "main.js": `import "./nested.css"; import "./main.css"; import text from "./inline.css?inline";
    window.inlined = text;
    import("./lazy.js");`,
  "nested.css": '@import "imported.css";\n.last {\n  & b { clear: both }\n}\n',
  "imported.css": "\n\nb { opacity: 0.5 }",
  "main.css": CSS,
  "inline.css": CSS,
  "lazy.js": 'import "./lazy.css"; window.isLoaded = true;',
  "lazy.css": `${CSS}.lazy { order: 3; background-image: url(dot.svg) }`,
  "dot.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
};

function build({ options = {}, build = {}, files = {}, status } = {}) {
  const app = new App({
    ...FILES,
    ...files,
    "vite.config.mjs": `import cssopt from "cssopt/vite";
      export default { plugins: [cssopt(${JSON.stringify(options)})], build: ${JSON.stringify(build)} };`,
  });
  const printed = app.run("vite build", { status });
  return { app, printed, main: () => app.find("dist/assets", /^(index|style).*\.css$/) };
}

test("minifies entries, split chunks and inline styles, and the page has them", async () => {
  const { app, main, printed } = build({ build: { sourcemap: true, assetsInlineLimit: 0 } });
  assert.doesNotMatch(printed, /incorrect|deprecated|warning/i);
  for (const name of [main(), app.find("dist/assets", /^lazy.*\.css$/), app.find("dist/assets", /^index.*\.js$/)]) {
    assert.match(app.read(name), REWRITE);
    assert.doesNotMatch(app.read(name), /cssopt:|\$vite\$/);
  }
  assert.match(app.read("dist/index.html"), /\.first,\.last\{order:7\}/);
  assert.equal(app.origin(main(), "float"), "../../main.css:6:3");
  assert.equal(app.origin(main(), "opacity"), "../../imported.css:3:5");

  await withServer(join(app.root, "dist"), origin =>
    withPage("chromium", async page => {
      await page.goto(origin);
      await page.waitForFunction("window.isLoaded");
      const style = (selector, name) => page.evaluate(`getComputedStyle(document.querySelector("${selector}")).${name}`);
      const found = [style(".last", "zIndex"), style(".last", "order"), style("b", "clear"), style(".lazy", "order")];
      assert.deepEqual(await Promise.all(found), ["7", "7", "both", "3"]);
      assert.equal(await style(".lazy", "backgroundImage"), `url("${origin}/${app.find("dist/assets", /svg$/).slice(5)}")`);
    }),
  );
});

test("lowers for cssTarget, and other options give another hash", () => {
  const old = build({ build: { cssTarget: "chrome90" } });
  const recent = build({ build: { cssTarget: "chrome130" } });
  const safe = build({ build: { cssTarget: "chrome130" }, options: { safe: true } });
  assert.match(old.app.read(old.main()), /\.last b\{clear:both\}/);
  assert.match(safe.app.read(safe.main()), /\{(& ?)?b\{clear:both\}/);
  assert.equal(new Set([old, recent, safe].map(({ main }) => main())).size, 3);
  assert.equal(build({ build: { cssTarget: "chrome130" } }).main(), recent.main());
});

test("covers one stylesheet for all chunks, and CSS inside a script", () => {
  const joined = build({ build: { cssCodeSplit: false } });
  assert.match(joined.app.read(joined.main()), REWRITE);
  const { app } = build({
    files: { "lib.js": 'import "./main.css"; export const one = 1;' },
    build: { cssCodeSplit: true, lib: { entry: "lib.js", name: "lib", fileName: "lib", formats: ["iife"] } },
  });
  assert.match(app.read("dist/lib.iife.js"), REWRITE);
});

test("leaves a build without minifying alone", () => {
  const { app, main } = build({ build: { minify: false } });
  assert.ok(app.read(main()).includes(CSS));
});

test("shows a syntax error with its file and line", () => {
  assert.match(build({ files: { "main.css": BROKEN } }).printed, /\bmain\.css:3:\d+: this bracket closes nothing/);
  const { printed } = build({ files: { "inline.css": BROKEN }, options: { strict: true }, status: 1 });
  assert.match(printed, /\binline\.css:3:\d+: this bracket closes nothing/);
});

test("purges against the build, and names a stylesheet by what is left", () => {
  const css = ":root{--used:1;--idle:2}.last{top:0}.late{top:1px}.served{top:2px}.kept{top:3px}";
  const purged = (purge, files) => {
    const lazy = { "lazy.js": 'import "./lazy.css"; document.body.className = "late";', "lazy.css": ".lazy{order:var(--used)}" };
    const { app, main } = build({ options: { purge }, files: { ...lazy, "main.css": css, "views/a.php": "served", ...files } });
    assert.ok(app.read("dist/index.html").includes(main().slice("dist".length)));
    return { name: main(), code: app.read(main()) };
  };
  const first = purged(true);
  assert.match(first.code, /--used:1.*\.late\{/);
  assert.doesNotMatch(first.code, /--idle|served|kept/);
  assert.deepEqual(purged(true, { "main.css": `${css}.unheard-of{left:0}` }), first);
  const more = purged({ content: ["views/**/*.{php,twig}"], safelist: ["kept"] });
  assert.match(more.code, /served.*kept/);
  assert.notEqual(more.name, first.name);
  assert.match(build({ options: { purge: ["nowhere/*.php"] }, status: 1 }).printed, /nowhere\/\*\.php matches no file/);
});
