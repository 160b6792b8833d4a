// The functions other than `minify`, each beside the command that does the same.
import assert from "node:assert/strict";
import { test } from "node:test";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { App, BROKEN, CSS, origin, requireInstalled } from "./project.mjs";

const { CssoptError, check, diff, format, minify, passes, purge, purgeAsync, sanitize, sizes } = requireInstalled("cssopt");
const app = new App({});

test("format lays out as `cssopt fmt` does", () => {
  const input = "a>b{color:#F00;c{top:0}}";
  assert.deepEqual(format("a>b{top:0}"), { code: "a > b {\n  top: 0;\n}\n", warnings: [] });
  for (const indent of [0, 4, "tab"]) assert.equal(format(input, { indent }).code, app.run(`cssopt fmt --indent ${indent}`, { input }));
  assert.deepEqual(format(Buffer.from(BROKEN), { filename: "a.css" }).warnings.map(({ file, line }) => [file, line]), [["a.css", 3]]);
  assert.throws(() => format("", { indent: 17 }), /"indent"/);
  assert.throws(() => format("a{".repeat(200), { filename: "a.css" }), error => error instanceof CssoptError && error.file === "a.css");
});

test("check gives each finding its code, severity and place", () => {
  const css = "a {\n  colr: red;\n  inset: 0 }";
  const brief = options => check(css, options).map(({ code, severity, line, column }) => `${code} ${severity} ${line}:${column}`);
  assert.deepEqual(brief(), ["unknown-property error 2:3"]);
  assert.deepEqual(brief({ targets: ["chrome 80"], ignore: ["unknown-property:colr"] }), ["unsupported warning 3:3"]);
  assert.deepEqual(check("top: 0", { styleAttribute: true }), []);
  assert.throws(() => check(css, { targets: "nonsense 1" }), /"targets"/);
  assert.throws(() => check(css, { preset: "safe" }), /unknown option "preset"/);
});

test("sanitize takes a policy as an object or as TOML", () => {
  const css = "@font-face { font-family: a } p { position: fixed; background: url(https://example.com/a.png) }";
  const { code, removed } = sanitize(css);
  assert.deepEqual([code, removed.length], ["p{position:fixed}", 2]);
  const object = { extends: "default", atRules: ["font-face"], protocols: ["https"], deny: { properties: ["position"] } };
  const toml = 'extends = "default"\nat-rules = ["font-face"]\nprotocols = ["https"]\ndeny.properties = ["position"]';
  app.write("policy.toml", toml);
  const expected = app.run("cssopt sanitize -q --policy policy.toml", { input: css }).trim();
  assert.match(expected, /^@font-face.*p\{background:url/);
  for (const policy of [object, toml]) assert.equal(sanitize(css, { policy }).code, expected);
  assert.equal(sanitize("top: 0; behavior: url(a)", { styleAttribute: true }).code, "top:0");
  assert.throws(() => sanitize(css, { policy: { protocols: ["javascript"] } }), /"policy".*can run code/);
  assert.throws(() => sanitize(css, { policy: { deny: { propertys: [] } } }), /"propertys"/);
});

test("purge keeps what the content, the safelist and other stylesheets use", async () => {
  const css = ".a{top:1px}\n.b{top:2px}\n.is-c{top:3px}\n#my-intro{top:4px}\n@keyframes k{to{top:0}}";
  const options = { content: ['<p class="a">'] };
  const result = purge(css, options);
  assert.equal(result.code, ".a{top:1px}");
  assert.deepEqual(result.rejected.map(({ text, line }) => `${line} ${text}`), ["2 .b", "3 .is-c", "4 #my-intro", "5 @keyframes k"]);
  assert.deepEqual(await purgeAsync(Buffer.from(css), options), result);
  const content = [Buffer.from("a"), { name: "page.md", content: "# My Intro\n\nb" }];
  assert.deepEqual(purge(css, { content, safelist: [/^IS-/gi], stylesheets: [".a{animation:k 1s}"] }).rejected, []);
  const { code, map } = purge(CSS, { content: ["last"], sourceMap: true, filename: "a.css" });
  assert.equal(origin(code, map, ".last"), "a.css:8:1");
  assert.equal(result.changes, undefined);
  const { changes } = purge(css, { ...options, explain: true });
  assert.equal(changes.find(change => change.pass === "purge").before, ".b{top:2px}");
  assert.throws(() => purge(css), /"content"/);
  assert.throws(() => purge(css, { ...options, safelist: ["/(/"] }), /"safelist"/);
  assert.throws(() => purge(css, { ...options, targets: "nonsense 1" }), /option "targets"/);
});

test("diff compares by meaning", () => {
  assert.deepEqual(diff(CSS, Buffer.from(minify(CSS).code)), []);
  const [{ kind, conditions, selector, property, before, after }, ...others] = diff("@media print{a{margin:0}}", "\n@media print{a{margin:1px 0 0}}");
  assert.deepEqual([kind, conditions, selector, property, others], ["changed", ["@media print"], "a", "margin-top", []]);
  assert.deepEqual([before.line, before.value, after.line, after.value], [1, "0", 2, "1px"]);
  const sheets = ["a{height:100vh;height:100dvh}", "a{height:100dvh}"];
  assert.deepEqual([diff(...sheets).length, diff(...sheets, { targets: "chrome 120" }).length], [1, 0]);
  assert.throws(() => diff("", "a{".repeat(200)), error => error instanceof CssoptError && error.file === "after");
  assert.throws(() => diff(""), /a string or a Buffer/);
});

test("explain lists changes that add up to the bytes saved", () => {
  const css = "a {\n  top: 0px\n}";
  const { code, changes } = minify(css, { explain: true });
  assert.equal(code, minify(css).code);
  assert.deepEqual(changes.find(({ pass }) => pass === "zero-units"), { pass: "zero-units", line: 2, column: 3, before: "top:0px", after: "top:0", saved: 2 });
  assert.equal(changes.reduce((sum, { saved }) => sum + saved, 0), css.length - code.length);
});

test("passes lists what `cssopt passes` does", () => {
  const rows = app.run("cssopt passes").split("\n\n")[0].split("\n").slice(1);
  assert.deepEqual(passes().map(({ name, preset, summary }) => [name, preset, summary]), rows.map(row => row.split(/ {2,}/)));
});

test("sizes agree with Node.js's compressors", () => {
  const css = Array.from({ length: 500 }, (_, index) => `.é${index}{top:${index * 37}px}`).join("");
  const { raw, gzip, brotli } = sizes(css);
  assert.equal(raw, Buffer.byteLength(css));
  // Each has its own build of zlib and of brotli.
  assert.ok(Math.abs(gzip / gzipSync(css, { level: 9 }).length - 1) < 0.05, `gzip ${gzip}`);
  assert.ok(Math.abs(brotli / brotliCompressSync(css).length - 1) < 0.02, `brotli ${brotli}`);
});
