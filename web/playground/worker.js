// The worker, which holds the machine. Its first message is the compiled core, and the rest are requests.

import { Core, initSync } from "cek-wasm";

/** @type {Core | undefined} */
let core;

addEventListener("message", (/** @type {MessageEvent<WebAssembly.Module | {request: object, slice: number}>} */ { data }) => {
  if (data instanceof WebAssembly.Module) {
    initSync({ module: data });
    core = new Core();
  } else {
    // JSON.stringify would escape half of a surrogate pair, which no Rust string can hold.
    const request = JSON.stringify(data.request, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
    postMessage(core?.answer(request, data.slice));
  }
});
