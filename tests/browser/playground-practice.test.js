// Practice: what it keeps back, how it counts, how it fits a phone, how it ends, and what it accepts.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { audit } from "./audit.js";
import { PHONE, SIDEWAYS, SMALL_PHONE, currentStep, drawn, expectStep, outOfSight } from "./harness.js";
import { MARKUP_NOTATION, markdownSteps } from "./notations.js";
import { SETTLED, expectText, follow, replaceText } from "./playground.js";
import { play } from "./suite.js";

const ADD = { lang: "lambda", code: "(λx. x + 1) 2" };
const ADD_RULES = ["app", "lambda", "arg", "const", "call", "left", "var", "right", "const", "compute"];
const SUM = { lang: "lambda", code: "1 + 2" };
const SUM_RULES = ["left", "const", "right", "const", "compute"];
const ASSIGNMENT = { lang: "scheme", code: "(define x 1)\n(set! x 2)\nx" };

/** Longer than a double click. */
const READING_MS = 450;

function practise(link, use, options) {
  return play({ ...link, practice: 1 }, async (page) => {
    await page.waitForSelector("#choices button, #review:not([hidden])", { state: "attached" });
    return use(page);
  }, options);
}

function ruleButton(page, rule) {
  return page.locator("#choices").getByRole("button", { name: rule, exact: true });
}

async function submit(page, text) {
  await page.fill("#answer", text);
  await page.press("#answer", "Enter");
}

/** Types each answer, and waits for its step. */
async function answer(page, ...texts) {
  for (const text of texts) {
    const step = await currentStep(page);
    await submit(page, text);
    await expectStep(page, step + 1);
  }
}

async function press(page, name) {
  await page.waitForTimeout(READING_MS);
  await page.locator("#practice").getByRole("button", { name }).click();
}

async function reload(page) {
  await page.reload();
  await page.waitForSelector(SETTLED, { state: "attached" });
}

/** Gives time for a move that should not happen. */
async function expectToStay(page, step) {
  await page.waitForTimeout(300);
  assert.equal(await currentStep(page), step);
}

/** All that can be seen, heard or pointed at. */
async function perceivable(page) {
  const titles = await page.$$eval("[title]", (all) => all.filter((each) => each.checkVisibility()).map((each) => each.title));
  return [await page.innerText("body"), await page.locator("body").ariaSnapshot(), ...titles].join("\n");
}

describe("the next step is kept back", () => {
  test("the Term pane is away until Practice ends", () =>
    practise(ADD, async (page) => {
      assert(!(await page.isVisible("#term")));
      await page.click("#practise");
      assert(await page.isVisible("#term"));
    }));

  test("nothing tells the run's length or its answer", () =>
    practise({ lang: "lambda", code: `${"1 + ".repeat(30)}700` }, async (page) => {
      assert.doesNotMatch(await perceivable(page), /730|121|Finishes/);
    }));

  test("the rules on offer do not tell which branch is taken", () =>
    practise({ lang: "lambda", code: "if 1 < 2 then 3 else 4" }, async (page) => {
      const offered = await page.locator("#choices button").allTextContents();
      assert(offered.includes("if-true") && offered.includes("if-false"));
      await replaceText(page, "if 2 < 1 then 3 else 4");
      await answer(page, "if");
      assert.deepEqual(await page.locator("#choices button").allTextContents(), offered);
    }));

  test("the same rules are on offer throughout a long run", async () => {
    const code = "(define (f n) (if (= n 0) (display n) (f (- n 1)))) (f 100)";
    const offered = (step) => practise({ lang: "scheme", code, step }, (page) => page.locator("#choices button").allTextContents());
    assert.deepEqual(await offered(0), await offered(1000));
  });

  test("far into an endless run, the true rule is on offer", () =>
    practise({ lang: "scheme", code: "(define (f n) (if (> n 20000) (let loop ((m 0)) (loop (+ m 1))) (f (+ n 1)))) (f 0)", step: 900_000 }, async (page) => {
      await answer(page, "const");
      assert(await ruleButton(page, await page.textContent("#rule-name")).isVisible());
    }, { ready: 'body[data-step="900000"]' }));

  test("an error is neither underlined nor told until its step is reached", () =>
    practise({ lang: "lambda", code: "1 + y" }, async (page) => {
      await answer(page, "left", "const");
      assert.equal(await page.locator(".cm-lintRange").count(), 0);
      assert.doesNotMatch(await perceivable(page), /error/);
      await page.click("#practise");
      await page.waitForSelector(".cm-lintRange");
      await page.click("#practise");
      await page.waitForSelector(".cm-lintRange", { state: "detached" });
      await answer(page, "right");
      await page.waitForSelector(".cm-lintRange");
      await expectText(page, "#status", /error\[/);
    }));

  test("a syntax error is still underlined", () =>
    practise(SUM, async (page) => {
      await replaceText(page, "1 + ) 2");
      await page.waitForSelector(".cm-lintRange");
    }));

  test("no key, line number or cell moves the run, and Compare and Download are out of use", () =>
    practise({ ...ASSIGNMENT, step: 4 }, async (page) => {
      for (const key of ["ArrowRight", "End", "n", "f", "]", "p"]) await page.keyboard.press(key);
      await page.locator(".cm-lineNumbers .cm-gutterElement", { hasText: /^3$/ }).click();
      await page.click("#cells .label");
      await expectToStay(page, 4);
      await expectText(page, "#notice", /only an answer moves/);
      for (const name of ["Compare", "Download"]) assert(await page.getByRole("button", { name, exact: true }).isDisabled());
    }));
});

describe("the score", () => {
  test("each answer is marked and counted, by keyboard alone", () =>
    practise(ADD, async (page) => {
      await ruleButton(page, "app").press("Enter");
      await expectText(page, "#score", /1 of 1/);
      await answer(page, "[(_ 2, p0) : Show, (\\x. x + 1, p0)]");
      await expectText(page, "#score", /2 of 2/);
      await answer(page, "<2, p0, Show>");
      await expectText(page, "#score", /2 of 3/);
      await expectText(page, "#verdict", /^✗ Not quite\. (?!Your)[A-Z].*arg.*You answered <2, p0, Show>/);
      await submit(page, "what?");
      await expectText(page, "#verdict", /Not marked/);
      assert.deepEqual([await currentStep(page), await page.textContent("#score")], [3, "Score: 2 of 3"]);
    }));

  test("a double click answers one step", () =>
    practise(ADD, async (page) => {
      await ruleButton(page, "app").dblclick({ delay: 80 });
      await expectToStay(page, 1);
      await press(page, "app");
      await expectText(page, "#score", /1 of 2/);
    }));

  test("a double tap answers one step, though each tap counts as a single one", () =>
    practise(ADD, async (page) => {
      const { x, y } = await ruleButton(page, "app").boundingBox();
      await page.mouse.click(x + 10, y + 10);
      await page.mouse.click(x + 12, y + 11, { delay: 100 });
      await expectToStay(page, 1);
    }));

  test("a held Enter answers one step, and a second Enter does not repeat a wrong answer", () =>
    practise(ADD, async (page) => {
      await ruleButton(page, "app").focus();
      await page.keyboard.down("Enter");
      await page.waitForTimeout(READING_MS);
      await page.keyboard.down("Enter");
      await page.keyboard.up("Enter");
      await expectToStay(page, 1);
      await answer(page, "var");
      await page.keyboard.press("Enter");
      await expectToStay(page, 2);
    }));

  test("it outlasts a reload, Run, and a visit to another notation", () =>
    practise(ADD, async (page) => {
      await answer(page, "app", "var");
      await reload(page);
      await expectText(page, "#score", /1 of 2/);
      await expectText(page, "#question", /step 3/);
      await page.click("#run");
      await page.waitForSelector(SETTLED);
      await answer(page, "arg");
      await expectText(page, "#score", /2 of 3/);
      await page.selectOption("#notation", "eopl");
      await expectText(page, "#score", /^$/);
      await page.selectOption("#notation", "");
      await expectText(page, "#score", /2 of 3/);
    }));

  test("it outlasts one Enter too many at the end, and only Start again clears it", () =>
    practise(SUM, async (page) => {
      await answer(page, ...SUM_RULES);
      await page.keyboard.press("Enter");
      await expectToStay(page, 5);
      await expectText(page, "#summary", /missed nothing/);
      await page.click("#practise");
      await page.click("#practise");
      await expectToStay(page, 5);
      await expectText(page, "#score", /5 of 5/);
      await press(page, "Start again");
      await expectStep(page, 0);
      await reload(page);
      await expectText(page, "#question", /step 1/);
      assert.equal(await page.textContent("#score"), "");
    }));

  test("only the first answer for a step counts", () =>
    practise(SUM, async (page) => {
      await answer(page, "var");
      await follow(page, { ...SUM, step: 0, practice: 1 });
      await answer(page, "left");
      await expectText(page, "#verdict", /Right.*first answer/);
      await expectText(page, "#score", /0 of 1/);
    }));

  test("garbage in storage does no harm", () =>
    practise(SUM, async (page) => {
      await answer(page, "left");
      const key = await page.evaluate(() => Object.keys(sessionStorage).find((each) => each.endsWith("scores")));
      const [[program]] = JSON.parse(await page.evaluate((key) => sessionStorage.getItem(key), key));
      const cards = [null, 7, { marks: "abc", queue: {} }, { marks: { "-1": "right", 1.5: "right", 2: "<b>" } }];
      for (const garbage of ["{", "null", "[1]", ...cards.map((card) => JSON.stringify([[program, card]]))]) {
        await page.evaluate(([key, garbage]) => sessionStorage.setItem(key, garbage), [key, garbage]);
        await reload(page);
        await expectText(page, "#question", /What is step 2/);
        assert.equal(await page.textContent("#score"), "");
      }
    }));

  test("where storage is forbidden, it still outlasts Run", () =>
    practise(SUM, async (page) => {
      await page.waitForURL(/practice=1/);
      await page.addInitScript(() => Object.defineProperty(window, "sessionStorage", { get: () => { throw new Error("forbidden"); } }));
      await reload(page);
      await answer(page, "left");
      await page.click("#run");
      await page.waitForSelector(SETTLED);
      await answer(page, "const");
      await expectText(page, "#score", /2 of 2/);
    }));
});

describe("on a phone", () => {
  const TOGETHER = ["#configuration", "#verdict", "#question", "#answer", "#check"];
  const SCREENS = [
    { viewport: PHONE, keyboard: 340 },
    { viewport: SMALL_PHONE, keyboard: 255 },
    { viewport: SIDEWAYS, keyboard: 170 },
  ];

  for (const { viewport, keyboard } of SCREENS) {
    test(`at ${viewport.width} by ${viewport.height}, the step, the verdict, the question and the field are seen together`, () =>
      practise(ADD, async (page) => {
        await ruleButton(page, "var").tap();
        await expectStep(page, 1);
        await drawn(page);
        assert.deepEqual(await outOfSight(page, [...TOGETHER, "#choices"]), []);
        assert.equal(await page.$eval("html", (root) => root.scrollWidth), viewport.width);

        await page.tap("#answer");
        await page.setViewportSize({ ...viewport, height: viewport.height - keyboard });
        await drawn(page);
        assert.deepEqual(await outOfSight(page, TOGETHER), []);
        await answer(page, "[(_ 2, p0) : Show, 1]");
        await drawn(page);
        assert.deepEqual(await outOfSight(page, TOGETHER), []);
      }, { viewport, hasTouch: true }));
  }

  test("a symbol goes in at the cursor, and the field never loses the focus", () =>
    practise(ADD, async (page) => {
      await page.fill("#answer", "12");
      await page.keyboard.press("ArrowLeft");
      await page.$eval("#answer", (field) => field.addEventListener("blur", () => (field.value = "lost")));
      await page.locator("#symbols button", { hasText: "⟩" }).dblclick();
      assert.equal(await page.inputValue("#answer"), "1⟩⟩2");
    }, { viewport: PHONE }));
});

describe("the review", () => {
  test("it gives each missed rule with its statement, and asks just those steps again", () =>
    practise(ADD, async (page) => {
      await answer(page, ...ADD_RULES.with(2, "call").with(3, "var").with(8, "var"));
      await expectText(page, "#missed", /^const at steps 4, 9⟨n, env, k⟩ → \[k, n\]arg at step 3\[/);
      await audit(page);

      await press(page, "Try the 3 missed steps again");
      await expectText(page, "#question", /step 3\?/);
      assert(!(await page.isVisible("#missed")));
      await answer(page, "arg", "const");
      await reload(page);
      await press(page, "Next missed step");
      await expectText(page, "#question", /step 9\?/);
      await answer(page, "app");
      await expectText(page, "#missed", /4 \(now right\), 9⟨/);
      await expectText(page, "#score", /7 of 10/);

      await press(page, "Try the missed step again");
      await expectStep(page, 8);
      await answer(page, "const");
      await expectText(page, "#summary", /put right every step/);
      assert(!(await page.isVisible("#retry")));
    }));

  test("Finish gives it at any step, and Go on returns to the furthest", () =>
    practise(ADD, async (page) => {
      await answer(page, "var", "lambda", "arg");
      await press(page, "Finish");
      await press(page, "Try the missed step again");
      await expectStep(page, 0);
      await answer(page, "app");
      await press(page, "Go on");
      await expectText(page, "#question", /^What is step 4/);
      assert(await page.$eval("#practice", (panel) => panel.contains(document.activeElement)));
    }));

  test("it uses the course's names and statements", () =>
    practise({ lang: "fae", code: "1 + 2", notation: "korea" }, async (page) => {
      await ruleButton(page, "Add1").click();
      await expectText(page, "#verdict", /Right/);
      await press(page, "Add2");
      await expectText(page, "#verdict", /Not quite.*Num/);
      await press(page, "Finish");
      await expectText(page, "#missed", /^Num at step 2⟨\(. ⊢ n\) :: k \|\| s⟩/);
    }));

  test("a notation's markup stays text", () =>
    practise({ ...ADD, "notation-text": MARKUP_NOTATION }, async (page) => {
      assert(await ruleButton(page, "<img src=x>").isVisible());
      await answer(page, "var");
      await press(page, "Finish");
      await expectText(page, "#missed", /<img src=x>.*<b>/);
      assert.equal(await page.locator("img, b").count(), 0);
    }));
});

const OWN_NOTATION = '[state]\neval = "($expr, $env) ▹ $k"\napply = "$value ◃ $k"\n[k]\nother = "$frame · $k"';

describe("the aids to typing", () => {
  const NOTATIONS = [
    { link: {}, symbols: "⟨⟩□ρλ", form: "⟨e, ρ, k⟩" },
    { link: { notation: "korea" }, symbols: "⟨⊢⟩λ↦×•□∅■ρ", form: "⟨(ρ ⊢ e) :: k || s⟩" },
    { link: { "notation-text": OWN_NOTATION }, symbols: "▹◃·□ρλ", form: "(e, ρ) ▹ k" },
  ];

  for (const { link, symbols, form } of NOTATIONS) {
    test(`they suit the notation that writes ${form}`, () =>
      practise({ ...ADD, ...link }, async (page) => {
        assert.deepEqual(new Set(await page.locator("#symbols button").allTextContents()), new Set(symbols));
        assert((await page.getAttribute("#answer", "placeholder")).startsWith(form));
        await press(page, "Copy this step");
        assert.equal(await page.inputValue("#answer"), await page.textContent("#configuration"));
      }));
  }
});

describe("the judge", () => {
  const expectVerdict = (link, text, verdict) =>
    practise(link, async (page) => {
      await submit(page, text);
      await expectText(page, "#verdict", verdict);
    });

  for (const notation of ["textbook", "birmingham", "korea", "utah", "eopl"]) {
    test(`it accepts every true configuration in ${notation}, and no repeated one`, () =>
      practise({ ...ADD, notation }, async (page) => {
        const [start, , ...steps] = markdownSteps(["--lang", ADD.lang, "-e", ADD.code, "--notation", notation]);
        await answer(page, start.text);
        await expectText(page, "#verdict", /Not quite\. Step 1 is wrong/);
        await answer(page, ...steps.map(({ text }) => text));
        await expectText(page, "#score", new RegExp(`${steps.length} of ${steps.length + 1}$`));
      }));
  }

  test("it accepts a rule with its configuration in one's own notation", () =>
    expectVerdict({ ...SUM, "notation-text": OWN_NOTATION }, "left (1, ρ0) ▹ (□ + 2, ρ0) · Show", /Right/));

  test("it refuses an answer that is only dots, and does not count it", () =>
    practise({ ...ADD, step: 1 }, async (page) => {
      await submit(page, "[(...), (...)]");
      await expectText(page, "#verdict", /Not marked/);
      assert.deepEqual([await currentStep(page), await page.textContent("#score")], [1, ""]);
    }));

  test("it does not accept an answer without the store that the step has changed", () =>
    expectVerdict({ ...ASSIGNMENT, step: 6 }, "[Show, (void)]", /Not (marked|quite)/));

  test("it accepts a true store that lists garbage", () =>
    expectVerdict({ lang: "explicit-refs", code: "begin newref(1); newref(2) end", step: 7 }, "[Show, a1, [a0 ↦ 1, a1 ↦ 2]]", /Right/));

  test("it accepts s2 for σ2", () =>
    expectVerdict({ ...ASSIGNMENT, step: 7 }, "<x, p1, Show, s2>", /Right/));

  test("it accepts '() in Scheme", () =>
    expectVerdict({ lang: "scheme", code: "(null? '())", step: 1 }, "[(null? _) : Show, '()]", /Right/));

  test("it accepts \\x y. x in Lambda", () =>
    practise({ lang: "lambda", code: "(\\x y. x) 1" }, async (page) => {
      await answer(page, "<\\x y. x, p0, (_ 1, p0) : Show>", "[(_ 1, p0) : Show, (\\x y. x, p0)]");
      await expectText(page, "#score", /2 of 2/);
    }));

  for (const [text, verdict] of [
    ["<x + 1, p1, Show>", /Right/],
    ["<x + 1, p2, Show>", /Not quite/],
    ["<x + 1, E, Show> where E = (x, 2) : p0", /Right/],
    ["<x + 1, p1, Show> where p1 = (x, 3) : p0", /Not quite/],
    ["<x + 1, E, Show>", /Not marked/],
  ]) {
    test(`a new environment is the next in number, or is defined: ${text}`, () => expectVerdict({ ...ADD, step: 4 }, text, verdict));
  }
});
