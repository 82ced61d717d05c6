// The playground, as a visitor uses it.

import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { GALLERY, switchesIn } from "./gallery.js";
import { ROOT, cek, expectStep, launch, serve } from "./harness.js";
import { PLAYGROUND, SETTLED, downloaded, editorText, expectText, follow, hashOf, replaceText } from "./playground.js";
import { play } from "./suite.js";

const ADD = { lang: "lambda", code: "(λx. x + 1) 2" };
const SCOPE = "(let ([x 1])\n  (let ([f (lambda () x)])\n    (let ([x 2]) (f))))";

test("it is one small file", () => assert(statSync(PLAYGROUND).size <= 3e6));

test("it opens on an example that is stepping, and lists the whole gallery", () =>
  play(undefined, async (page) => {
    await page.waitForSelector('body[data-step="2"]');
    const listed = await page.$$eval("#examples optgroup option", (options) => options.map(({ value }) => `traces/${value}`));
    assert.deepEqual(new Set(listed), new Set(GALLERY.map(([file]) => file)));
    await page.selectOption("#examples", "fae/lazy.lfae");
    await expectText(page, "#status", new RegExp(`: ${cek(["run", "traces/fae/lazy.lfae"]).stdout.trim()}$`));
  }));

test("it works from a static host", async () => {
  const server = await serve(readFileSync(PLAYGROUND));
  const browser = await launch();
  try {
    const page = await browser.newPage();
    await page.goto(server.url + hashOf(ADD));
    await expectText(page, "#status", /Finishes after 10 steps: 3/);
  } finally {
    await browser.close();
    server.close();
  }
});

test("every gallery program's JSON trace is the command's, byte for byte", () =>
  play(ADD, async (page) => {
    for (const [file, , scope, , passing, ...flags] of GALLERY) {
      const link = { lang: file.split("/")[1], scope, passing, ...switchesIn(flags, 1), code: readFileSync(join(ROOT, file), "utf8") };
      await follow(page, link, 'body:not([data-state=""])');
      const expected = cek(["trace", "--format", "json", file, "--scope", scope, "--passing", passing, ...Object.keys(switchesIn(flags)).map((name) => `--${name}`)]).stdout;
      assert(expected === (await downloaded(page, "json")), `${file} ${scope} ${passing}`);
    }
  }));

test("so are its other formats", () =>
  play({ code: SCOPE }, async (page) => {
    for (const format of ["csv", "markdown", "latex"]) {
      const expected = cek(["trace", "--format", format, "-e", SCOPE]).stdout;
      assert.equal(await downloaded(page, format), format === "csv" ? `\ufeff${expected}` : expected);
    }
  }));

test("typing runs the program, guesses its language, and survives a reload", () =>
  play(ADD, async (page) => {
    await page.selectOption("#lang", "");
    await replaceText(page, "(+ 1 2");
    await expectText(page, "#status", /error\[syntax\]/);
    await page.keyboard.type(" 39)");
    await expectText(page, "#status", /: 42$/);
    await expectText(page, "#guess", /Scheme/);
    await page.reload();
    await expectText(page, "#status", /: 42$/);
    await page.goto(page.url().split("#")[0]);
    await expectText(page, "#status", /: 42$/);
    assert.equal(await editorText(page), "(+ 1 2 39)");
  }));

test("a syntax error is underlined in place, with its hint, and the old picture is put aside", () =>
  play({ lang: "fun", code: "1" }, async (page) => {
    const code = "val x = 1;; -- 😀\nif x == 1 then 2 else 3";
    await replaceText(page, code);
    const said = cek(["run", "--lang", "fun", "-e", code]).stderr;
    await expectText(page, "#status", new RegExp(`error\\[syntax\\] at ${/:(2:\d+)/.exec(said)[1]}`));
    assert.equal(await page.textContent("#status .hint"), /hint: (.*)/.exec(said)[1].replaceAll("`", ""));
    assert.match(await page.textContent(".cm-lintRange-error"), /^==?$/);
    assert(await page.$eval("nav", (nav) => nav.inert));
  }));

test("the editor marks the step's expression, matches brackets and colours keywords", () =>
  play({ lang: "scheme", code: '(if "😀" (+ 1 2) 0)', step: 3 }, async (page) => {
    assert.equal((await page.locator("#source mark.current").allTextContents()).join(""), "(+ 1 2)");
    assert.equal(await page.textContent("#source .keyword"), "if");
    await page.focus(".cm-content");
    await page.waitForSelector(".cm-matchingBracket");
  }));

test("a link opens its step, or the last, and a plus in it is a plus", () =>
  play("#lang=scheme&code=(+%201%202)&step=3", async (page) => {
    await expectStep(page, 3);
    await expectText(page, "#status", /: 3$/);
    await follow(page, { ...ADD, step: 1e15 });
    await expectStep(page, 10);
    await follow(page, { code: SCOPE, scope: "dynamic" });
    await expectText(page, "#status", /: 2$/);
  }));

test("a copied link brings back the same step", () =>
  play({ code: SCOPE, passing: "need", step: 5 }, async (page) => {
    const configuration = await page.textContent("#configuration");
    await page.click("#share");
    await expectText(page, "#notice", /copied/);
    const link = await page.evaluate(() => navigator.clipboard.readText());
    assert.match(link, /#lang=scheme&passing=need&code=[\w%]+&step=5$/);
    await page.goto("about:blank");
    await page.goto(link);
    await page.waitForSelector(SETTLED);
    assert.equal(await page.textContent("#configuration"), configuration);
  }, { permissions: ["clipboard-read", "clipboard-write"] }));

test("a stranger's link stays text", () =>
  play(ADD, async (page) => {
    const markup = "</script><img src=x onerror=alert(1)>";
    for (const link of [
      { lang: "scheme", code: `(display "${markup}") (error "${markup}")`, step: 99 },
      { lang: markup, code: "1" },
      { scope: markup, code: markup },
      `#code=%E0%A4%A%zz${markup}&step=-3&passing=__proto__`,
    ]) {
      await follow(page, link);
      await expectText(page, "#status", /error\[/);
      assert.equal(await page.locator("img[src]").count(), 0);
    }
  }));

test("Compare has the command's rows, and each opens its run where it parts", () =>
  play({ code: SCOPE }, async (page) => {
    const { rows } = JSON.parse(cek(["compare", "--format", "json", "-e", SCOPE]).stdout);
    await page.click("#compare");
    await page.waitForSelector("#rows tr");
    const shown = await page.$$eval("#rows tr", (all) => all.map((row) => [...row.cells].slice(0, 5).map((cell) => cell.textContent)));
    assert.deepEqual(shown, rows.map(({ scope, passing, answer, steps, cells }) => [scope, passing, answer, `${steps}`, `${cells}`]));
    await page.locator("#rows .differs button").first().click();
    await expectText(page, "#status", /: 2$/);
    // The read of x is the run's last step.
    await expectStep(page, rows.find((row) => row.why).steps);
    assert.equal(await page.inputValue("#scope"), "dynamic");
  }));
