// A link holds the settings and the stylesheet in its fragment, which a browser never sends to a server.
import { fromParameters, toParameters } from "./settings.js";

/** Chromium opens no address of more than 2 MiB. */
const LONGEST_FRAGMENT = 2_000_000;
/** A short link can hold a text that would fill the memory. */
const LARGEST_INPUT = 64 << 20;

/**
 * `undefined` if the stylesheet is too large for a link.
 * @param {import("./settings.js").Settings} settings
 * @param {string | undefined} css none for the sample
 */
export async function toFragment(settings, css) {
  const parameters = toParameters(settings);
  if (css !== undefined) {
    const stream = new Blob([css]).stream().pipeThrough(new CompressionStream("deflate-raw"));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    const base64 = btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(""));
    parameters.set("css", base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""));
  }
  const fragment = parameters.toString();
  return fragment.length <= LONGEST_FRAGMENT ? fragment : undefined;
}

/** @param {string} packed */
async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), it => it.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const decoder = new TextDecoder();
  let css = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    css += decoder.decode(part.value, { stream: true });
    if (css.length > LARGEST_INPUT) throw new RangeError("the stylesheet is too large");
  }
  return css;
}

/**
 * `isDamaged` says that the link has a stylesheet that cannot be read, as when it was cut short.
 * @param {string} fragment
 */
export async function fromFragment(fragment) {
  const parameters = new URLSearchParams(fragment.replace(/^#/, ""));
  const packed = parameters.get("css");
  const css = packed === null ? undefined : await unpack(packed).catch(() => undefined);
  return { settings: fromParameters(parameters), css, isDamaged: packed !== null && css === undefined };
}
