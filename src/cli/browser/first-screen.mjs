// Runs in Chromium for `cssopt critical --viewport`: loads each page in a frame of the viewport's
// size, and reports which elements its first screen depends on.

/** @typedef {{ url: string, width: number, height: number, runsScripts: boolean }} Job */

/** How near an element is to the first screen. `Need` in `src/site/fold.rs` has the same numbers. */
const [SEEN, BESIDE, BELOW] = [0, 1, 2];
const PLAIN_FLOW = /^(block|inline|flow-root|list-item|contents)$/;
const REPLACED = /^(img|svg|video|canvas|iframe|object|embed)$/;

/**
 * @param {Document} page
 * @param {number} fold the viewport's height
 */
function needs(page, fold) {
  /** @type {Map<Element, number>} */
  const need = new Map();
  /** @type {Set<Element>} */
  const holdsSeen = new Set();
  /** @param {Element} element */
  const topOf = element => (element.getClientRects().length ? element.getBoundingClientRect().top : NaN);

  for (const element of page.querySelectorAll("*")) {
    const pins = ["::before", "::after"].some(pseudo => getComputedStyle(element, pseudo).position === "fixed");
    // `<use>` draws what is inside these, wherever they stand.
    const isSeen = topOf(element) < fold || pins || element.closest("symbol, defs");
    /** @type {Element | null} */
    let holder = isSeen ? element : null;
    for (; holder && !holdsSeen.has(holder); holder = holder.parentElement) holdsSeen.add(holder);
  }

  /**
   * @param {Element} element
   * @param {number} otherwise the need of what is inside it and past the fold
   */
  function visit(element, otherwise) {
    need.set(element, SEEN);
    const style = getComputedStyle(element);
    const isColumn = style.display === "flex" && style.flexDirection === "column";
    const stacks = (PLAIN_FLOW.test(style.display) || isColumn) && style.columnCount === "auto" && style.float === "none";
    const rest = stacks || !(topOf(element) < fold) ? otherwise : BESIDE;
    // What comes before the fold needs its rules even when they hide it. So does the first box
    // after the fold, whose margin keeps all the others down.
    let isPast = style.display === "none";
    for (const child of element.children) {
      if (!isPast || holdsSeen.has(child)) visit(child, rest);
      else for (const inner of [child, ...child.querySelectorAll("*")]) need.set(inner, rest);
      isPast ||= topOf(child) >= fold && /^(static|relative)$/.test(getComputedStyle(child).position);
    }
  }
  visit(page.documentElement, BELOW);
  return need;
}

/**
 * The places of the boxes and the lines of text on the first screen.
 * @param {Document} page
 * @param {Job} job
 */
function layout(page, { width, height }) {
  const root = page.scrollingElement ?? page.documentElement;
  const places = [`${root.scrollWidth > width} ${root.scrollHeight > height}`];
  const range = page.createRange();
  const walker = page.createTreeWalker(page, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const element = node.nodeType === Node.ELEMENT_NODE ? /** @type {Element} */ (node) : null;
    range.selectNodeContents(node);
    for (const box of (element ?? range).getClientRects()) {
      if (box.top >= height || box.bottom <= 0 || box.left >= width || box.right <= 0) continue;
      const bottom = element && isPaintedToSize(element) ? box.bottom : Math.min(box.bottom, height);
      places.push([node.nodeName, box.left, box.top, box.right, bottom].join(" "));
    }
  }
  return places.join("\n");
}

/**
 * Whether the top of an element looks different when only its height changes.
 * @param {Element} element
 */
function isPaintedToSize(element) {
  const style = getComputedStyle(element);
  const drawn = [style.backgroundImage, style.maskImage, style.clipPath, style.borderImageSource];
  const pseudos = ["::before", "::after"].map(pseudo => getComputedStyle(element, pseudo));
  return (
    REPLACED.test(element.localName) ||
    style.borderRadius.includes("%") ||
    drawn.some(value => value !== "none") ||
    pseudos.some(pseudo => pseudo.content !== "none" && pseudo.position === "absolute")
  );
}

/** @param {number} milliseconds */
const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

/** @param {Job} job */
export async function measure(job) {
  localStorage.clear();
  sessionStorage.clear();
  const frame = document.createElement("iframe");
  frame.sandbox.value = job.runsScripts ? "allow-same-origin allow-scripts" : "allow-same-origin";
  frame.style.cssText = `position:fixed;inset:0;border:0;width:${job.width}px;height:${job.height}px`;
  frame.src = job.url;
  await new Promise(resolve => {
    frame.addEventListener("load", resolve);
    document.body.replaceChildren(frame);
  });
  await frame.contentDocument?.fonts.ready;
  await pause(job.runsScripts ? 50 : 0);
  const page = frame.contentDocument;
  if (!page) throw new Error("the page leads to another site");
  for (const animation of page.getAnimations()) {
    if (animation.effect?.getComputedTiming().endTime === Infinity || !animation.playbackRate) animation.cancel();
    else animation.finish();
  }
  const need = needs(page, job.height);
  const all = [...page.querySelectorAll("*")];
  const indexes = new Map(all.map((element, index) => [element, index]));
  const elements = all.map(element => ({
    parent: element.parentElement && indexes.get(element.parentElement),
    name: [element.namespaceURI ?? "", element.localName],
    attributes: Array.from(element.attributes, it => [[it.namespaceURI ?? "", it.localName], it.value]),
    hasText: [...element.childNodes].some(node => node.nodeType === Node.TEXT_NODE && node.nodeValue),
    need: need.get(element) ?? BELOW,
  }));
  return { elements, isQuirky: page.compatMode === "BackCompat", layout: layout(page, job) };
}
