// The sites that purging and critical CSS are tested on, each as its files by relative path.
import { readFileSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";

const PROJECT = fileURLToPath(new URL("../../..", import.meta.url));

export const PHONE_AND_DESKTOP = [
  { width: 375, height: 667 },
  { width: 1300, height: 900 },
];

export function landingPage() {
  return {
    "index.html": readFileSync(join(PROJECT, "benches/purge/landing.html")),
    "bootstrap.css": readFileSync(fileURLToPath(import.meta.resolve("bootstrap/dist/css/bootstrap.css"))),
  };
}

/** @param {string} folder */
function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter(entry => entry.isFile());
  const paths = files.map(file => join(file.parentPath, file.name));
  return Object.fromEntries(paths.map(path => [relative(folder, path), readFileSync(path)]));
}

const corpus = readdirSync(join(PROJECT, "corpus"), { withFileTypes: true }).filter(entry => entry.isDirectory());

/** @type {Record<string, Record<string, Buffer>>} */
export const SITES = {
  landing: landingPage(),
  ...Object.fromEntries(corpus.map(({ name }) => [name, filesIn(join(PROJECT, "corpus", name))])),
};

/**
 * For each element and each `::before` and `::after` with content, its name and a hash of every
 * computed property but the custom ones. Hashes cross the protocol far sooner than the values do.
 * @param {import("puppeteer-core").Page} page
 */
export function styleDigests(page) {
  return page.evaluate(() => {
    // Chromium reports `margin:auto` as 0px for a box whose layout it took from its cache, so lay all out anew.
    const root = document.documentElement;
    root.style.display = "none";
    root.getBoundingClientRect();
    root.style.display = "";
    for (const animation of document.getAnimations()) animation.cancel();
    const properties = [...getComputedStyle(document.body)].filter(name => !name.startsWith("--"));
    return [...document.querySelectorAll("html, body, body *")].flatMap((element, index) =>
      ["", "::before", "::after"].flatMap(pseudo => {
        const style = getComputedStyle(element, pseudo);
        if (pseudo && ["none", "normal"].includes(style.content)) return [];
        const text = properties.map(name => style.getPropertyValue(name)).join(";");
        let hash = 0;
        for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
        return `${index} ${[element.localName, ...element.classList].join(".")}${pseudo} ${hash}`;
      }),
    );
  });
}
