// Fetches what the page cannot do without, for as long as it takes.

const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [500, 8000];
const PATIENCE_MS = 60000;

/**
 * @template T
 * @param {string} path
 * @param {(response: Response) => Promise<T>} read which may fail too, on a file that was cut short
 * @returns {Promise<T>}
 */
export async function download(path, read) {
  for (let wait = FIRST_WAIT_MS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    const stopper = new AbortController();
    const timer = setTimeout(() => stopper.abort(), PATIENCE_MS);
    try {
      const response = await fetch(path, { signal: stopper.signal });
      if (!response.ok) throw new Error(`status ${response.status}`);
      return await read(response);
    } catch (error) {
      console.info(`${path} did not load, and will be tried again: ${error}`);
    } finally {
      clearTimeout(timer);
    }
    await new Promise((resolve) => setTimeout(resolve, wait));
  }
}
