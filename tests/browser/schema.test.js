// The published schemas, in the validator that most JavaScript tools use.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import Ajv from "ajv/dist/2020.js";
import { ROOT, cek } from "./harness.js";

const FROZEN = join(ROOT, "tests/frozen/v1");

for (const words of [["schema"], ["schema", "--partial"]]) {
  test(`cek ${words.join(" ")} loads in Ajv's strict mode, and accepts the frozen traces`, () => {
    const validate = new Ajv({ strict: true }).compile(JSON.parse(cek(words).stdout));
    for (const name of readdirSync(FROZEN).filter((name) => name.endsWith(".json"))) {
      const trace = JSON.parse(readFileSync(join(FROZEN, name), "utf8"));
      assert(validate(trace), `${name}: ${JSON.stringify(validate.errors)}`);
      assert(!validate({ ...trace, steps: [{ ...trace.steps[0], step: -1 }] }), name);
    }
  });
}
