// What the page remembers across a reload. Storage may be barred, as in some iframes, and then it remembers nothing.

/** @typedef {"sessionStorage" | "localStorage"} Shelf */

/** @type {(shelf: Shelf, name: string) => any} null if there is none */
export function recall(shelf, name) {
  try {
    return JSON.parse(window[shelf].getItem(`millpond-${name}`) || "null");
  } catch (_) {
    return null;
  }
}

/** @type {(shelf: Shelf, name: string, value: unknown) => void} null forgets it */
export function remember(shelf, name, value) {
  try {
    if (value === null) window[shelf].removeItem(`millpond-${name}`);
    else window[shelf].setItem(`millpond-${name}`, JSON.stringify(value));
  } catch (error) {
    console.info(`"${name}" is not kept: ${error}`);
  }
}
