// Runs before the scripts of each page, so that two loads of it give the same elements.
if (window !== top) {
  let seed = 1;
  Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;

  // A page that redirects is compared as it is.
  Reflect.get(window, "navigation")?.addEventListener("navigate", (/** @type {any} */ event) => {
    if (!event.destination.sameDocument) event.preventDefault();
  });

  const ask = window.matchMedia;
  window.matchMedia = query => {
    if (String(query).includes("prefers-color-scheme")) Reflect.set(window, "cssoptAsksForScheme", true);
    return ask.call(window, query);
  };
}
