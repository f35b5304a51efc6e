// Runs Python off the page's thread, so that typing never waits for it. See runtime.js.

const EXPECTED_BYTES = 14e6; // for the progress bar only: servers that compress give no length
const STALLED_MS = 60_000;

const DISPATCH = `
import json, sys
sys.dont_write_bytecode = True
sys.path.insert(0, "/checker")
from coursekit.page import bridge

def dispatch(request):
    name, args = json.loads(request)
    return json.dumps(getattr(bridge, name)(*args))

dispatch
`;

const fail = (failure) => postMessage({ failure });
const lastLine = (error) => String(error?.message ?? error).trim().split("\n").pop();

let received = 0;
let watchdog;

function arrived(bytes) {
  received += bytes;
  clearTimeout(watchdog);
  watchdog = setTimeout(fail, STALLED_MS, "the download has stalled");
  const fraction = 0.6 * Math.min(received / EXPECTED_BYTES, 1);
  postMessage({ fraction, words: "Downloading the checker" });
}

// The type is ours to give, since many web spaces know neither .mjs nor .wasm.
async function download(url, type, cache = "default") {
  try {
    const response = await fetch(url, { cache, referrerPolicy: "no-referrer" });
    if (!response.ok) throw new Error(response.statusText);
    const reader = response.body.getReader();
    const chunks = [];
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      chunks.push(part.value);
      arrived(part.value.length);
    }
    return new Blob(chunks, { type });
  } catch {
    throw new Error(`${url.split("/").pop()} did not arrive`);
  }
}

// Left to itself, Pyodide fetches in several rounds, and waits for ever if a file is missing.
async function loadPython(runtime, [loader, glue, wasm, library, lock]) {
  const fetched = { [`${runtime}pyodide.asm.wasm`]: wasm, [`${runtime}python_stdlib.zip`]: library };
  self.fetch = async (url) => new Response(fetched[url]); // nothing else is ever needed
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = (...args) =>
    instantiate(...args).catch((error) => {
      fail("pyodide.asm.wasm is damaged, or this browser is too old for it");
      throw error;
    });
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(
    [loader, glue].map((blob) => import(URL.createObjectURL(blob))),
  );
  const lockFileContents = await lock.text();
  return loadPyodide({ indexURL: runtime, createPyodideModule, lockFileContents });
}

async function boot({ runtime, checker }) {
  arrived(0);
  const [archive, ...files] = await Promise.all([
    download(checker, "application/zip", "no-cache"),
    download(`${runtime}pyodide.mjs`, "text/javascript"),
    download(`${runtime}pyodide.asm.mjs`, "text/javascript"),
    download(`${runtime}pyodide.asm.wasm`, "application/wasm"),
    download(`${runtime}python_stdlib.zip`, "application/zip"),
    download(`${runtime}pyodide-lock.json`, "application/json"),
  ]);
  clearTimeout(watchdog);
  postMessage({ fraction: 0.65, words: "Starting Python" });
  const python = await loadPython(runtime, files);
  postMessage({ fraction: 0.85, words: "Starting the checker" });
  python.unpackArchive(await archive.arrayBuffer(), "zip", { extractDir: "/checker" });
  return python.runPython(DISPATCH);
}

function answer(dispatch, request) {
  try {
    return { result: JSON.parse(dispatch(request)) };
  } catch (error) {
    console.error(error);
    return { error: lastLine(error), isFatal: Boolean(error?.pyodide_fatal_error) };
  }
}

onmessage = async ({ data }) => {
  try {
    const dispatch = await boot(data);
    onmessage = ({ data }) => postMessage(answer(dispatch, data.request));
    postMessage({ ready: true });
  } catch (error) {
    console.error(error);
    fail(lastLine(error));
  }
};
