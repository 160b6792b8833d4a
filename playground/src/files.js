// Files in and out: opening, dropping, downloading and copying.
import { byId, element, toast } from "./dom.js";

/**
 * By the byte-order mark, or as UTF-8 if the bytes fit that, or else by `@charset` or as windows-1252.
 * @param {Uint8Array} bytes
 */
function decode(bytes) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  const declared = /^@charset "(.+?)";/.exec(new TextDecoder().decode(bytes.subarray(0, 1024)))?.[1];
  for (const label of [marked ?? "utf-8", declared]) {
    try {
      return new TextDecoder(label, { fatal: true }).decode(bytes);
    } catch {
      // The label is unknown, or the bytes do not fit it.
    }
  }
  return new TextDecoder("windows-1252").decode(bytes);
}

/**
 * Calls `open` with each file that is chosen, or dropped anywhere on the page.
 * @param {(css: string, name: string) => void} open
 */
export function connectFiles(open) {
  /** @param {File | undefined} file */
  async function read(file) {
    if (!file) return;
    const css = await file.arrayBuffer().then(buffer => decode(new Uint8Array(buffer)), () => undefined);
    if (css === undefined) toast(`${file.name} cannot be read.`);
    else if (css.includes("\0")) toast(`${file.name} is not a stylesheet.`);
    else open(css, file.name);
  }

  const chooser = /** @type {HTMLInputElement} */ (byId("file"));
  byId("open").onclick = () => chooser.click();
  chooser.onchange = async () => {
    await read(chooser.files?.[0]);
    // Or the same file could not be opened twice in a row.
    chooser.value = "";
  };

  // These come before the editor's own listeners, which would insert the file at the pointer.
  for (const type of /** @type {const} */ (["dragover", "drop"])) {
    const listener = (/** @type {DragEvent} */ event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      byId("drop").hidden = type === "drop";
      if (type === "drop") read(event.dataTransfer.files[0]);
    };
    addEventListener(type, listener, { capture: true });
  }
  byId("drop").ondragleave = () => (byId("drop").hidden = true);
}

/**
 * @param {string} css
 * @param {string} name
 */
export function download(css, name) {
  const href = URL.createObjectURL(new Blob([css], { type: "text/css" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Call it during the click: Safari refuses later, so a text that is not ready goes in as a promise.
 * @param {string | Promise<string>} text a rejection's message is shown
 * @param {string} what such as `the link`
 */
export async function copy(text, what) {
  try {
    if (typeof text === "string" || !globalThis.ClipboardItem) await navigator.clipboard.writeText(await text);
    else await navigator.clipboard.write([new ClipboardItem({ "text/plain": text.then(it => new Blob([it], { type: "text/plain" })) })]);
    toast(`Copied ${what}.`);
  } catch {
    toast(await Promise.resolve(text).then(() => `The browser did not allow copying ${what}.`, error => error.message));
  }
}
