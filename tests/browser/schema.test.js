// The published schemas, in the validator that most JavaScript tools use.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import Ajv from "ajv/dist/2020.js";
import { ROOT, cek } from "./harness.js";

const SCHEMAS = [["schema"], ["schema", "--partial"]];

const validator = (words) => new Ajv({ strict: true }).compile(JSON.parse(cek(words).stdout));

for (const words of SCHEMAS) {
  for (const folder of ["tests/frozen/v1", "traces"]) {
    test(`cek ${words.join(" ")} loads in Ajv's strict mode, and accepts all of ${folder}`, () => {
      const validate = validator(words);
      const names = readdirSync(join(ROOT, folder), { recursive: true }).filter((name) => name.endsWith(".json"));
      assert.notEqual(names.length, 0);
      for (const name of names) {
        const trace = JSON.parse(readFileSync(join(ROOT, folder, name), "utf8"));
        assert(validate(trace), `${name}: ${JSON.stringify(validate.errors)}`);
        assert(!validate({ ...trace, steps: [{ ...trace.steps[0], step: -1 }] }), name);
      }
    });
  }
}

test("only the partial schema accepts a partial trace, and it still checks what is there", () => {
  const [whole, partial] = SCHEMAS.map(validator);
  const trace = { steps: ["start", { value: 1 }], result: { value: { text: "1" } } };
  assert(partial(trace) && !whole(trace));
  assert(partial(JSON.parse(cek(["trace", "--format", "json", "-e", "1 + 2"]).stdout)));
  assert(!partial({ result: { status: "done" } }));
});
