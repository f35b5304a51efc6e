// Starts coursekit's Python checker in a worker, and passes calls to it.

const here = (path) => new URL(path, import.meta.url).href;

const TOO_OLD =
  "This browser cannot run the checker. Please use a current Firefox, Chrome, Edge or Safari.";
const STOPPED = "The checker has stopped. Please reload the page.";
const notLoaded = (cause) =>
  new Error(
    `The checker could not be loaded (${cause}). Check your connection and reload the page. ` +
      "If that does not help, tell your instructor.",
  );

async function readSite() {
  try {
    const response = await fetch(here("site.json"), { cache: "no-cache" });
    return await response.json();
  } catch {
    throw notLoaded("site.json did not arrive");
  }
}

// Only a worker made from a blob inherits the page's Content-Security-Policy.
function newWorker() {
  const source = `import ${JSON.stringify(here("worker.js"))};`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return new Worker(url, { type: "module" });
}

function boot(worker, site, onProgress) {
  return new Promise((resolve, reject) => {
    worker.onerror = () => reject(notLoaded("worker.js did not start"));
    worker.onmessage = ({ data }) => {
      if (data.failure) reject(notLoaded(data.failure));
      else if (data.ready) resolve();
      else onProgress(data.fraction, data.words);
    };
    worker.postMessage({ runtime: here(site.runtime), checker: here("checker.zip") });
  });
}

// The worker answers calls one by one, in the order in which they were made.
function caller(worker) {
  const waiting = [];
  let hasStopped = false;
  const stop = () => {
    hasStopped = true;
    worker.terminate();
    for (const { reject } of waiting.splice(0)) reject(new Error(STOPPED));
  };
  worker.onerror = stop;
  worker.onmessage = ({ data }) => {
    if (data.isFatal) return stop();
    const { resolve, reject } = waiting.shift();
    if ("error" in data) reject(new Error(data.error));
    else resolve(data.result);
  };
  return (name, ...args) =>
    new Promise((resolve, reject) => {
      if (hasStopped) throw new Error(STOPPED);
      worker.postMessage({ request: JSON.stringify([name, args]) });
      waiting.push({ resolve, reject });
    });
}

async function launch(onProgress) {
  if (!globalThis.WebAssembly || !globalThis.Worker) throw new Error(TOO_OLD);
  onProgress(0, "Downloading the checker");
  const site = await readSite();
  const worker = newWorker();
  try {
    await boot(worker, site, onProgress);
  } catch (error) {
    worker.terminate();
    throw error;
  }
  const call = caller(worker);
  onProgress(1, "Ready");
  // A moment later, so that the page's first calls do not queue behind it.
  setTimeout(() => call("warm").catch(console.warn), 50);
  return { site, call };
}

let running = null;

/**
 * Gives {site, call}, where `await call(name, ...args)` runs coursekit.page.bridge.<name>.
 * A page has one checker, however often it asks. After a failure, asking again tries again.
 */
export async function start(onProgress = () => {}) {
  running ??= launch(onProgress).catch((error) => {
    running = null;
    throw error;
  });
  return running;
}
