// Serves playground/dist/ to this machine alone. Usage: node playground/serve.mjs [PORT]
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT, fail } from "../npm/build/run.mjs";

const servedir = join(ROOT, "playground/dist");
if (!existsSync(servedir)) fail("the playground is not built: run `node playground/build.mjs`");

const { context } = await import("esbuild");
const server = await context({});
// Without a port, esbuild takes the first free one from 8000.
const wanted = process.argv[2] ? { port: Number(process.argv[2]) } : {};
const { port } = await server.serve({ servedir, host: "127.0.0.1", ...wanted }).catch(error => fail(error.message));
console.log(`http://127.0.0.1:${port}/`);
