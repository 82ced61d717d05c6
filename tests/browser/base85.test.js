// How the playground holds its core.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode } from "../../web/playground/base85.js";

test("bytes come back as they were, whatever their number, from a text with no `<`", () => {
  for (let length = 0; length < 300; length++) {
    for (const byte of [() => 0, () => 255, (_, index) => (index * 151 + length * 37) % 256]) {
      const bytes = Uint8Array.from({ length }, byte);
      assert.match(encode(bytes), /^[%-;=-z]*$/);
      assert.deepEqual(decode(encode(bytes)), bytes);
    }
  }
});
