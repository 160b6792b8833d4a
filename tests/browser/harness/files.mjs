// Temporary folders, and a loopback server for them.
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, extname, join, normalize } from "node:path";

/** @type {Record<string, string | undefined>} */
const CONTENT_TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * Calls `work` with a temporary folder that holds `files`, then removes it.
 * @template T
 * @param {Record<string, string | Uint8Array>} files contents by relative path
 * @param {(folder: string) => T | Promise<T>} work
 */
export async function withFolder(files, work) {
  const folder = mkdtempSync(join(tmpdir(), "cssopt-"));
  try {
    for (const [name, contents] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), contents);
    }
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Serves `folder` on loopback, uncached, for as long as `work` runs.
 * @template T
 * @param {string} folder
 * @param {(origin: string, requests: string[]) => Promise<T>} work gets an origin such as
 *   `http://127.0.0.1:4000`, and a live list of the paths that were asked for
 * @param {import("node:http").RequestListener} [onPost] answers what a page posts
 */
export async function withServer(folder, work, onPost) {
  /** @type {string[]} */
  const requests = [];
  const server = createServer(async (request, response) => {
    if (onPost && request.method === "POST") return onPost(request, response);
    try {
      const path = normalize(decodeURIComponent(new URL(request.url ?? "/", "http://127.0.0.1").pathname));
      requests.push(path);
      const file = join(folder, path.endsWith("/") ? `${path}index.html` : path);
      const body = await readFile(file);
      const type = CONTENT_TYPES[extname(file)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type, "cache-control": "no-store" }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
    return await work(`http://127.0.0.1:${port}`, requests);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}
