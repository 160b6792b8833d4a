// Each side of a comparison lives in a frame, whose size is its viewport.

/** @typedef {{ frame: HTMLIFrameElement, page: Document, view: Window & typeof globalThis }} Frame */

/**
 * @param {HTMLIFrameElement} frame
 * @param {number[]} size
 */
export function resize(frame, [width, height]) {
  frame.style.cssText = `position:fixed;inset:0;border:0;background:Canvas;width:${width}px;height:${height}px`;
  // The frame learns its size in a layout.
  frame.getBoundingClientRect();
}

export function closeFrames() {
  document.body.replaceChildren();
}

/**
 * @param {{ src: string } | { srcdoc: string }} source
 * @param {number[]} size
 * @returns {Promise<Frame>}
 */
export async function openFrame(source, size) {
  localStorage.clear();
  sessionStorage.clear();
  const frame = Object.assign(document.createElement("iframe"), source);
  frame.sandbox.value = "allow-same-origin allow-scripts";
  resize(frame, size);
  await new Promise(resolve => {
    frame.addEventListener("load", resolve);
    document.body.append(frame);
  });
  const page = frame.contentDocument;
  if (!page?.defaultView) throw new Error("the page leads to another site");
  return { frame, page, view: page.defaultView };
}
