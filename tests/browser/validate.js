// Validates the traces and trees that `src/tests` generates. It reads a file of `{schema, documents}`,
// and prints a list with what is wrong with each document, or "" if nothing is.

import { readFileSync } from "node:fs";
import Ajv from "ajv/dist/2020.js";

const { schema, documents } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const ajv = new Ajv({ strict: true });
const validate = ajv.compile(schema);
console.log(JSON.stringify(documents.map((each) => (validate(each) ? "" : ajv.errorsText(validate.errors)))));
