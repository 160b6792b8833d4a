// Runs in Chromium for `cssopt verify`. A comparison is a generator, which yields whatever it needs
// from outside the page, and is resumed with the reply.
import { comparePages } from "./pages.mjs";
import { compareStylesheets } from "./stylesheets.mjs";

/**
 * @typedef {object} Job
 * @property {string | null} page its address, which is the same on both sides
 * @property {string[][]} stylesheets the addresses for each side
 * @property {number[][]} viewports
 * @property {boolean} takesScreenshots
 */

/**
 * `Request` in `verifier.rs` is the same.
 * @typedef {{ serve: number } | { emulate: object } | { progress: number } | { areEqual: string[] } | { screenshot: number }
 *   | { source: { side: number, path: string, inline: string | null } }} Request
 */

/**
 * @template [T=void]
 * @typedef {AsyncGenerator<Request, T, any>} Steps
 */

/** @type {Steps<import("./comparison.mjs").Findings>} */
let steps;

/** @param {Job} job */
export function start(job) {
  steps = job.page ? comparePages(job) : compareStylesheets(job);
  return resume(null);
}

/** @param {unknown} reply */
export async function resume(reply) {
  const { done, value } = await steps.next(reply);
  return done ? { done: value } : value;
}
