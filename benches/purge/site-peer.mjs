// PurgeCSS followed by cssnano, without comments. It reads PurgeCSS's options and writes the stylesheets, as JSON.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const withoutComments = { postcssPlugin: "without-comments", Comment: (/** @type {{ remove(): void }} */ comment) => comment.remove() };
const minifier = require("postcss")([withoutComments, require("cssnano")()]);
const sheets = [];
for (const { css } of await new (require("purgecss").PurgeCSS)().purge(JSON.parse(readFileSync(0, "utf8")))) {
  sheets.push((await minifier.process(css, { from: undefined, map: false })).css);
}
console.log(JSON.stringify(sheets));
