// Whole projects, built with the oldest and the newest Vite that the plugin supports.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { computedStyles, styleDifferences, withPage, withServer } from "../../tests/browser/harness/index.mjs";
import { App, CSS, PROJECT, REWRITE } from "./project.mjs";

/** Calls `work` with a page that shows `path` of the app. */
const visit = (app, path, work) =>
  withServer(app.root, origin =>
    withPage("chromium", async page => {
      await page.goto(`${origin}/${path}`);
      return work(page, origin);
    }),
  );

for (const vite of ["vite-6", "vite"]) {
  const build = (app, flags = "", env = {}) => app.run(`node ${join(PROJECT, "node_modules", vite, "bin/vite.js")} build${flags}`, { env });

  test(`${vite}: a library whose CSS holds a URL that is known only at run time`, async () => {
    const app = new App({
      "lib.js": 'import "./lib.css"; export const one = 1;',
      "lib.css": `${CSS}p { background-image: url("dot.svg?no-inline"); mask-image: image-set(url(dot.svg?no-inline) 1x) }`,
      "dot.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
      "iife.html": '<script src="dist/lib.iife.js"></script><p>',
      "umd.html": '<script src="dist/lib.umd.js"></script><p>',
      "vite.config.mjs": `import cssopt from "cssopt/vite";
        const lib = { entry: "lib.js", name: "lib", formats: ["iife", "umd"], fileName: format => "lib." + format + ".js" };
        export default { base: "./", plugins: [cssopt()], build: { cssCodeSplit: true, lib } };`,
    });
    build(app);
    for (const format of ["iife", "umd"]) {
      assert.doesNotMatch(app.read(`dist/lib.${format}.js`), /cssopt|\$vite\$/);
      await visit(app, `${format}.html`, async (page, origin) => {
        assert.match(await page.evaluate("document.querySelector('style').textContent"), REWRITE);
        for (const property of ["backgroundImage", "maskImage"]) {
          const value = await page.evaluate(`getComputedStyle(document.querySelector("p")).${property}`);
          assert.ok(value.includes(`url("${origin}/${app.find("dist", /svg$/)}`), value);
        }
      });
    }
  });

  test(`${vite}: an app with Tailwind and daisyUI gets one line about lowering, and its styles`, async () => {
    const app = new App({
      "index.html": `<!doctype html><link rel="stylesheet" href="/main.css">
        <div class="card bg-base-200 p-4 md:grid"><button class="btn btn-primary">a</button><input class="input"><input class="toggle" type="checkbox">
        <ul class="menu"><li><a class="text-[clamp(1rem,3vw,2rem)]">b</a></li></ul><div class="modal tooltip dropdown"></div></div>`,
      "main.css": '@import "tailwindcss";\n@plugin "daisyui";\n',
      "vite.config.mjs": `import tailwind from "@tailwindcss/vite";
        import cssopt from "cssopt/vite";
        const options = JSON.parse(process.env.OPTIONS);
        export default { base: "./", plugins: [tailwind(), options && cssopt(options)], build: options ? {} : { cssMinify: false } };`,
    });
    const linesOf = options => build(app, "", { OPTIONS: JSON.stringify(options) }).split("\n").filter(line => line.includes("not-lowered"));
    const listed = linesOf({ verbose: true });
    assert.ok(listed.length > 1 && listed.every(line => /\.css:\d+:\d+: /.test(line)), listed.join("\n"));
    assert.deepEqual(linesOf({ ignore: ["not-lowered"] }), []);
    const summary = linesOf({});
    assert.equal(summary.length, 1);
    assert.match(summary[0], /\d+ features cannot be lowered.*verbose/);

    // For an older target, colors would be lowered and compute in another notation.
    linesOf({ targets: "chrome 120" });
    build(app, " --outDir plain", { OPTIONS: "null" });
    const [before, after] = [await visit(app, "plain/index.html", computedStyles), await visit(app, "dist/index.html", computedStyles)];
    assert.deepEqual(styleDifferences(before, after, name => !name.startsWith("--")), []);
  });
}
