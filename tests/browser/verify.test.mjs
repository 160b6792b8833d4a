// `cssopt verify` must see each kind of difference, and no respelling.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { BINARY } from "./harness/cssopt.mjs";
import { cssopt, runCssopt, withFolder } from "./harness/index.mjs";

/** For each: before, after, and the element, condition and property that must be named. */
const DIFFERENT = {
  value: ["a{top:1px}", "a{top:2px}", "a|1280x800|top"],
  "lost-reset": [".a{margin-top:0;color:red}", ".a{color:red}", ".a|1280x800|margin-top"],
  order: [".a{color:red}.b{color:tan}", ".b{color:tan}.a{color:red}", ".a.b|1280x800|color"],
  "order-in-query": ["@media(max-width:600px){.a .x{top:1px}}.b .x{top:2px}", ".b .x{top:2px}@media(max-width:600px){.a .x{top:1px}}", ".b .a .x|375x800|top"],
  "order-of-shorthand": [".a{margin:1px}.b{margin-inline-start:2px}", ".b{margin-inline-start:2px}.a{margin:1px}", ".a.b|1280x800|margin-left"],
  layers: ["@layer x,y;@layer y{.a{top:1px}}@layer x{.b{top:2px}}", "@layer y{.a{top:1px}}@layer x{.b{top:2px}}", ".b.a|1280x800|top"],
  specificity: [".a.a{top:1px}.b{top:2px}", ".a{top:1px}.b{top:2px}", ".b.a|1280x800|top"],
  breakpoint: ["@media(min-width:40em){a{top:0}}", "@media(width>640px){a{top:0}}", "a|640x800|top"],
  height: ["@media(max-height:500px){a{top:0}}", "@media(max-height:499px){a{top:0}}", "a|1280x500|top"],
  container: ["@container c (width>300px){a{top:0}}", "@container c (width>301px){a{top:0}}", "a|301x800|top"],
  dark: ["a{color:light-dark(red,tan)}", "a{color:red}", "a|1280x800, dark|color"],
  print: ["@media print{a{top:0}}", "@media print{a{top:1px}}", "a|1280x800, print|top"],
  touch: ["@media(hover:hover){a{top:0}}", "a{top:0}", "a|1280x800, touch|top"],
  motion: ["@media(prefers-reduced-motion){a{top:0}}", "a{left:0}", "a|1280x800, reduced motion|top"],
  resolution: ["@media(min-resolution:2x){a{top:0}}", "@media(min-resolution:3x){a{top:0}}", "a|1280x800, 2x|top"],
  starting: ["@starting-style{a{top:0}}", "@starting-style{a{top:1px}}", "a|1280x800, starting style|top"],
  "starting-order": ["a{top:0;@starting-style{top:1px}}", "@starting-style{a{top:1px}}a{top:0}", "a|1280x800, starting style|top"],
  direction: ["a{margin-inline-start:1px}", "a{margin-left:1px}", "a|1280x800, right to left|margin-left"],
  state: [":checked+a:hover{top:0}", ":checked+a:focus{top:0}", ":checked + a:hover|1280x800|top"],
  combinator: [".a .b{top:0}", ".a>.b{top:0}", ".a .b|1280x800|top"],
  negation: [".a:not(.b){top:0}", ".a{top:0}", ".a.b|1280x800|top"],
  nth: ["li:nth-child(3n+5){top:0}", "li:nth-child(3n+8){top:0}", "li:nth-child(3n+5)|1280x800|top"],
  has: ["p:has(>b){top:0}", "p:has(>i){top:0}", "p:has(> b)|1280x800|top"],
  placeholder: ["input::placeholder{color:red}", "input::placeholder{color:tan}", "input::placeholder|1280x800|color"],
  thumb: ["::-webkit-scrollbar-thumb:hover{width:1px}", "::-webkit-scrollbar-thumb{width:1px}", "*::-webkit-scrollbar-thumb|1280x800|width"],
  "pseudo-transform": ["a:after{transform:scale(2)}", "a:after{transform:scale(3)}", "a::after|1280x800|transform"],
  variable: ["a{--x:1}", "a{--x:1.0}", "a|1280x800|--x"],
  "undefined-variable": ["a{color:var(--a)}", "a{color:var(--b)}", "a|1280x800, with all variables set|color"],
  integer: ["a{order:16777219}", "a{order:16777220}", "a|1280x800|order"],
  keyframes: ["@keyframes k{50%{opacity:0}}", "@keyframes k{60%{opacity:0}}", "@keyframes k (50%)|1280x800|opacity"],
  easing: ["@keyframes k{0%{opacity:0;animation-timing-function:linear}}", "@keyframes k{0%{opacity:0}}", "@keyframes k (37.5%)|1280x800|opacity"],
  transition: ["a{transition:top 1s,transform 1s,-webkit-transform 2s}", "a{transition:top 1s,transform 1s}", "a|1280x800|transition-duration"],
  "pseudo-alias": ["::placeholder{top:0}::-webkit-input-placeholder{top:1px}", "::placeholder{top:0}", "*::placeholder|1280x800|top"],
  "position-try": ["@position-try --a{top:0}", "@position-try --a{top:1px}", "@position-try --a|1280x800|top"],
  font: ["@font-face{font-family:F;src:url(a.woff)}", "@font-face{font-family:F;src:url(b.woff)}", "@font-face f 400|1280x800|src"],
  image: ["a{background:url(a.png)}", "a{background:url(b.png)}", "a|1280x800|background-image"],
  "remote-import": ["@import 'https://fonts.invalid/a';a{top:0}", "a{top:0}", "@import|any size|not loaded"],
  "user-style": ["@-moz-document domain(a){a{top:0}}", "@-moz-document domain(a){a{top:1px}}", "a|1280x800|top"],
};

const SAME = {
  spelling: ["a { background-position: 0% 0%; color: #FF0000; width: 1in; --x: rgb( 0, 0, 0.5 ) }", "a{background-position:0 0;color:red;width:96px;--x:rgb(0,0,.5)}"],
  grouping: [".a{top:0}.b{left:0}.c{top:0}", ".b{left:0}.a,.c{top:0}"],
  "order-of-types": ["p{color:red}b{color:tan}", "b{color:tan}p{color:red}"],
  nesting: [".a{&:hover>b{top:0}@media(width>=30em){left:0}}", ".a:hover>b{top:0}@media(min-width:480px){.a{left:0}}"],
  starting: ["a{top:0;@starting-style{top:1.0px}}", "a{top:0}@starting-style{a{top:1px}}"],
  "prefixed-transition": ["a{transition:top 2s,transform 1s,-webkit-transform 1s,-moz-transform 3s}", "a{transition:top 2s,transform 1s}"],
  "prefixed-pseudo": [
    "::-webkit-input-placeholder{top:0}::-webkit-file-upload-button:hover{top:1px}::-webkit-backdrop{top:2px}",
    "::placeholder{top:0}::file-selector-button:hover{top:1px}",
  ],
  shorthand: ["a{margin-top:0;margin-right:1px;margin-bottom:0;margin-left:1px}", "a{margin:0 1px}"],
  selectors: ["li:nth-child(1):link,li:nth-child(1):visited{top:0}", "li:first-child:any-link{top:0}"],
  keyframes: ["@keyframes k{from{rotate:0deg}to{rotate:360deg}}", "@keyframes k{0%{rotate:0deg}to{rotate:1turn}}"],
  "data-url": [`a{background:url(data:image/svg+xml;base64,${btoa("<svg fill='#3e4637'/>")})}`, `a{background:url("data:image/svg+xml,<svg fill='%233e4637'/>")}`],
  attributes: ["[a~=b][a~=c]{top:0}[d\\@e^=f]{top:0}", "[a~=c][a~=b],[d\\@e^=f]{top:0}"],
  "moved-image": ["a{background:url(a.png)}b{background:url(b.png)}", "a{background:url(a.png)}b{background:url(../before/b.png)}"],
  font: ["@font-face{font-family:'F';font-weight:bold;src:url(a.woff);unicode-range:U+0-7F,U+80-FF}", "@font-face{font-family:F;font-weight:700;src:url(a.woff);unicode-range:U+??}"],
};

/** The files of two folders, `before` and `after`. */
const folders = (cases, extension) =>
  Object.fromEntries(Object.entries(cases).flatMap(([name, [before, after]]) => [[`before/${name}.${extension}`, before], [`after/${name}.${extension}`, after]]));

function verify(cwd, ...flags) {
  const { status, stdout, stderr } = runCssopt(["verify", "before", "after", "--json", ...flags], { cwd });
  assert.notEqual(status, 2, stderr);
  return { status, ...JSON.parse(stdout) };
}

/** The cases that are not reported as they should be. */
function unreported(cases, extension, differences) {
  const named = name => differences.filter(it => it.files.some(file => file.endsWith(`${name}.${extension}`))).map(it => [it.element, it.condition, it.property].join("|"));
  return Object.entries(cases).filter(([name, [, , wanted]]) => !named(name).includes(wanted)).map(([name]) => [name, named(name)]);
}

test("it names each kind of difference between stylesheets", () =>
  withFolder(folders(DIFFERENT, "css"), cwd => {
    const { status, differences } = verify(cwd);
    assert.deepEqual(unreported(DIFFERENT, "css", differences), []);
    assert.equal(status, 1);
  }));

test("respellings are no difference", () =>
  withFolder(folders(SAME, "css"), cwd => {
    const { status, differences, covered } = verify(cwd);
    assert.deepEqual(differences, []);
    assert.deepEqual([status, covered.stylesheets, covered.matched_selectors], [0, Object.keys(SAME).length, covered.selectors]);
  }));

test("a difference has both values and the lines that set them", () => {
  const files = { "a.css": "@import 'i.css';\n.a { top: 1px }\n", "i.css": "\n\n.a {\n  top: 2px !important;\n  top: 4px;\n}", "b.css": ".a{top:3px;top:nonsense}" };
  return withFolder(files, cwd => {
    const { status, stdout } = runCssopt(["verify", "a.css", "b.css"], { cwd });
    const summary = "1 difference: 1 stylesheet, 1 element, 1 condition; 1 of 1 selector matched";
    assert.equal(stdout, `a.css: .a at 1280x800\n  top\n    before  2px  i.css:4:3\n    after   3px  b.css:1:4\n${summary}\n`);
    assert.equal(status, 1);
  });
});

test("comparing nothing is an error", () =>
  withFolder({ "a.css": "/* none */", "b.css": "" }, cwd => {
    const { status, stderr } = runCssopt(["verify", "a.css", "b.css"], { cwd });
    assert.match(stderr, /nothing to compare/);
    assert.equal(status, 2);
  }));

const page = (css, body = "<p class=a>Text</p>") => `<!doctype html><meta charset=utf-8>\n<style>${css}</style>${body}`;
const THEME = "<p class=a>Text</p><script>if (matchMedia('(prefers-color-scheme: dark)').matches) document.body.className = 'dark'</script>";
const BOX = "<input type=checkbox><p class=a>Text</p>";
const CONTAINED = "<div style=container-type:inline-size><p class=a>Text</p></div>";

const DIFFERENT_PAGES = {
  hover: [page(".a:hover{top:1px}"), page(".a:hover{top:2px}"), "p.a|1280x800, :hover|top"],
  checked: [page(":checked+.a{top:3px}", BOX), page("", BOX), "p.a|1280x800, :checked|top"],
  narrow: [page("@media(width<600px){.a::before{content:'a'}}"), page(".a::before{top:auto}"), "p.a::before|375x800|content"],
  variable: [page("@media print{body{--c:red}}.a{color:var(--c)}"), page(".a{color:var(--c)}"), "p.a|1280x800, print|color"],
  theme: [page(".dark .a{top:4px}", THEME), page("", THEME), "p.a|1280x800, dark|top"],
  container: [page("@container(width<400px){.a{top:5px}}", CONTAINED), page("", CONTAINED), "div > p.a|375x800|top"],
  attribute: [page("", "<p style=top:6px>"), page("", "<p style=top:7px>"), "p|1280x800|top"],
  keyframes: [page(".a{animation:k 1s}@keyframes k{to{top:8px}}"), page(".a{animation:k 1s}"), "@keyframes k (100%)|1280x800|top"],
  markup: [page("", "<p></p><b></b>"), page("", "<p></p>"), "body|1280x800|child elements"],
};

test("it names each kind of difference between pages, and takes their pictures", () =>
  withFolder({ ...folders(DIFFERENT_PAGES, "html"), "before/gone.html": page("") }, cwd => {
    const { status, differences, missing } = verify(cwd, "--screenshots", "shots");
    assert.deepEqual(unreported(DIFFERENT_PAGES, "html", differences), []);
    assert.deepEqual([status, missing], [1, ["gone.html"]]);
    const hover = differences.find(it => it.files[0] === "hover.html");
    assert.deepEqual(hover.after, { value: "2px", file: join("after", "hover.html"), line: 2, column: 17 });
    const [before, after] = ["before", "after"].map(side => readFileSync(join(cwd, `shots/narrow.html.${side}.png`)));
    assert.equal(before.readUInt32BE(16), 375);
    assert.notDeepEqual(before, after);
  }));

test("a site may be minified, purged and renamed", () => {
  const random = "<p class=a>Text</p><script>document.body.append(Object.assign(document.createElement('b'), { style: `order:${Math.random() * 1e6 | 0}` }))</script>";
  const renamed = [":root{--long:red}.a{color:var(--long);animation:long 1s}.unused{top:0}@keyframes long{to{top:1px}}", ":root{--a:red}.a{color:var(--a);animation:a 1s}@keyframes a{to{top:1px}}"];
  const linked = page("", "<link rel=stylesheet href=/docs/renamed.css>" + random);
  return withFolder({ ...folders({ renamed }, "css"), ...folders({ linked: [linked, linked] }, "html") }, cwd => {
    for (const side of ["before", "after"]) cpSync(new URL("../../corpus", import.meta.url), join(cwd, side), { recursive: true });
    cssopt(["build", "after", "--in-place"], { cwd });
    const { status, differences, covered, warnings } = verify(cwd, "--base", "/docs/");
    assert.deepEqual([differences, warnings, status], [[], [], 0]);
    assert.ok(covered.pages >= 4 && covered.matched_selectors > 100 && covered.keyframes > 0, JSON.stringify(covered));
  });
});

test("build --verify writes a bundle that is the same", () => {
  const files = {
    "src/a.css": "@import 'parts/b.css';@import 'kit';\n.a { color: #ff0000 }",
    "src/c.css": "@import 'parts/b.css';",
    "src/parts/b.css": ".b { background: url(dot.svg) }",
    "src/parts/dot.svg": "<svg/>",
    "node_modules/kit/package.json": '{ "style": "kit.css" }',
    "node_modules/kit/kit.css": ".kit { top: 0 }",
  };
  return withFolder(files, cwd => {
    for (const flags of [[], ["--copy-assets"]]) {
      const { status, stderr } = runCssopt(["build", "src/a.css", "src/c.css", "-o", "dist", "--bundle", "--verify", ...flags], { cwd });
      assert.match(stderr, /same: 2 stylesheets, 4 elements/);
      assert.equal(status, 0);
    }
  });
});

test("build --verify accepts the fallback for light-dark()", () =>
  withFolder({ "a.css": ":root{color-scheme:light dark}a{color:light-dark(red,tan)}" }, cwd => {
    cssopt(["build", "a.css", "-o", "dist", "--verify", "--lower", "--targets", "safari 14"], { cwd });
    assert.match(readFileSync(join(cwd, "dist/a.css"), "utf8"), /--cssopt-dark/);
  }));

test("build --verify --purge does not write what a page needs more of", () => {
  const files = {
    "src/a.css": ".a { top: 0 } .unused { top: 1px }",
    "src/b.css": "\n.xyz { top: 2px }",
    "site/index.html": "<link rel=stylesheet href=/dist/a.css><link rel=stylesheet href=../dist/b.css><p class=a></p><script>document.body.className = atob('eHl6')</script>",
  };
  return withFolder(files, cwd => {
    const { status, stderr } = runCssopt(["build", "src", "-o", "dist", "--purge", "site", "--verify"], { cwd });
    assert.match(stderr, /body\.xyz at 1280x800\n {2}top\n {4}before {2}2px +src.b\.css:2:8/);
    assert.deepEqual([status, readdirSync(join(cwd, "dist"))], [1, ["a.css"]]);
  });
});

/** The processes whose command line names `folder`. */
function processesIn(folder) {
  const names = pid => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, "utf8").includes(folder);
    } catch {
      return false;
    }
  };
  return readdirSync("/proc").filter(name => /^\d+$/.test(name) && names(name));
}

for (const [signal, command] of [["SIGINT", "critical"], ["SIGTERM", "verify"], ["SIGKILL", "verify"]]) {
  const files = { "site/index.html": "<link rel=stylesheet href=a.css><script>for (;;);</script>", "site/a.css": "p{top:0}", "tmp/.keep": "" };
  test(`${command} says that a page is slow to load, and ${signal} leaves no browser`, { skip: !existsSync("/proc") }, () =>
    withFolder(files, async cwd => {
      const temporary = join(cwd, "tmp");
      const args = command === "verify" ? ["site", "site"] : ["site", "--css-only", "--viewport", "800x600"];
      const child = spawn(BINARY, [command, ...args], { cwd, env: { ...process.env, TMPDIR: temporary } });
      const [[line], ended] = [await once(child.stderr, "data"), once(child, "exit")];
      const profiles = () => readdirSync(temporary).filter(name => statSync(join(temporary, name), { throwIfNoEntry: false })?.isDirectory());
      const wasRunning = profiles().length > 0 && processesIn(temporary).length > 0;
      child.kill(signal);
      assert.deepEqual([wasRunning, (await ended)[1]], [true, signal]);
      assert.match(String(line), /still waiting for .*index\.html to load; the limit is 120 seconds/);
      if (signal !== "SIGKILL") assert.deepEqual(profiles(), []);
      for (let tries = 0; tries < 600 && (processesIn(temporary).length || profiles().length); tries++) await pause(100);
      assert.deepEqual([processesIn(temporary), profiles()], [[], []]);
    }));
}
