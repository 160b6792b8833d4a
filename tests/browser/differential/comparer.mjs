// Sends trials to the comparing page, and goes on when a stylesheet crashes the browser's tab.

/**
 * @typedef {import("./page/compare.mjs").Trial} Trial
 * @typedef {(trials: Trial[]) => Promise<(string | null)[][]>} Compare for each output, how it differs
 */

/**
 * @param {import("puppeteer-core").Browser} browser
 * @param {string} origin where the page is served
 * @returns {Promise<Compare>}
 */
export async function comparerIn(browser, origin) {
  const open = async () => {
    const page = await browser.newPage();
    await page.goto(`${origin}/`);
    return page;
  };
  let page = await open();

  /** @type {(trials: Trial[]) => Promise<(string | null)[][] | undefined>} nothing if the tab crashes */
  const attempt = async trials => {
    const crashed = new Promise(resolve => page.once("error", () => resolve(undefined)));
    const answered = page.evaluate(
      async (module, json) => JSON.stringify(JSON.parse(json).map((await import(module)).compare)),
      `${origin}/compare.mjs`,
      JSON.stringify(trials),
    );
    const answer = await Promise.race([answered, crashed]);
    page.removeAllListeners("error");
    if (answer) return JSON.parse(answer);
    await page.close();
    page = await open();
  };

  /** @type {Compare} */
  const compare = async trials => {
    const differences = await attempt(trials);
    if (differences) return differences;
    if (trials.length > 1) {
      const half = trials.length >> 1;
      return [...(await compare(trials.slice(0, half))), ...(await compare(trials.slice(half)))];
    }
    const [{ input, outputs }] = trials;
    if (await attempt([{ ...trials[0], outputs: [`${input}\n`] }])) return [outputs.map(() => "an output crashes the browser")];
    console.log(`not compared, since the input crashes the browser: ${JSON.stringify(input)}`);
    return [outputs.map(() => null)];
  };
  return compare;
}
