//! The playground's core, as the worker sees it: a request in, and a reply out.

use cek::playground::Playground;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Core(Playground);

#[wasm_bindgen]
impl Core {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Core {
        Core::default()
    }

    /// Both texts are JSON. Work that can be done in slices takes about `slice` milliseconds.
    pub fn answer(&mut self, request: &str, slice: f64) -> String {
        let deadline = milliseconds() + slice;
        self.0.answer(request, &|| milliseconds() < deadline)
    }
}
