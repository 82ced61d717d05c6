// The playground in a frame on a course site, which is at another origin.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { cek, launch, serve } from "./harness.js";
import { PLAYGROUND, SETTLED, editorText, expectText, hashOf } from "./playground.js";

const ADD = { lang: "lambda", code: "(λx. x + 1) 2" };
const MINE = "(λy. y * 7) 6";
const STRICT = "allow-scripts";
const GENEROUS = "allow-scripts allow-same-origin allow-downloads";
const COURSE = '<!doctype html><title>Course</title><textarea id="notes"></textarea>';

let browser, course, host;

before(async () => ([browser, course, host] = await Promise.all([launch(), serve(COURSE), serve(readFileSync(PLAYGROUND))])));
after(() => Promise.all([browser?.close(), course?.close(), host?.close()]));

/** Loads the course's page afresh, and gives the playground's frame in it. */
async function embed(page, attributes) {
  await page.goto(course.url);
  await page.focus("#notes");
  const element = await page.evaluateHandle((attributes) => {
    const frame = Object.assign(document.createElement("iframe"), { width: 1200, height: 740 });
    for (const [name, value] of Object.entries(attributes)) frame.setAttribute(name, value);
    document.body.append(frame);
    return new Promise((done) => frame.addEventListener("load", () => done(frame)));
  }, attributes);
  const frame = await element.contentFrame();
  await frame.waitForSelector(SETTLED);
  return frame;
}

async function inFrame(attributes, use) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 }, reducedMotion: "reduce" });
  page.setDefaultTimeout(20_000);
  const thrown = [];
  page.on("pageerror", (error) => thrown.push(error.stack));
  try {
    await use(await embed(page, { src: host.url + hashOf(ADD), ...attributes }), page);
  } finally {
    await page.close();
    assert.deepEqual(thrown, []);
  }
}

async function pasted(page) {
  await page.fill("#notes", "");
  await page.press("#notes", "ControlOrMeta+v");
  return page.inputValue("#notes");
}

for (const sandbox of [undefined, STRICT, GENEROUS]) {
  test(`a link is copied, an answer is typed and a dialog is closed, with ${sandbox ?? "no sandbox"}`, () =>
    inFrame(sandbox ? { sandbox } : {}, async (frame, page) => {
      assert.equal(await page.evaluate(() => document.activeElement.id), "notes");
      await frame.click("#share");
      await expectText(frame, "#notice", /copied/);
      const link = new URL(await pasted(page));
      assert.equal(`${link.origin}/`, host.url);
      assert.equal(decodeURIComponent(link.hash), `#lang=lambda&code=${ADD.code}&step=0`);

      await frame.click("#compare");
      await frame.locator("#comparison").getByRole("button", { name: "Close" }).click();
      await frame.click("#practise");
      await frame.fill("#answer", "app");
      await frame.press("#answer", "Enter");
      await expectText(frame, "#score", /1 of 1/);
      await frame.fill("#answer", "app");
      await frame.getByRole("button", { name: "Check" }).click();
      await expectText(frame, "#score", /1 of 2/);
    }));
}

test("where nothing may be copied, the link is shown, selected", () =>
  inFrame({ sandbox: STRICT }, async (frame, page) => {
    await frame.evaluate(() => (document.execCommand = () => false));
    await frame.click("#share");
    await expectText(frame, "#handover[open]", /does not let this page copy/);
    await page.keyboard.press("ControlOrMeta+c");
    assert((await pasted(page)).startsWith(`${host.url}#lang=lambda&code=`));
  }));

test("a playground with no address says that it has no link", () =>
  inFrame({ sandbox: STRICT, srcdoc: readFileSync(PLAYGROUND, "utf8") }, async (frame) => {
    await frame.click("#share");
    await expectText(frame, "#handover[open]", /no address of its own/);
    assert.match(await frame.inputValue("#handed"), /^#lang=scheme&code=/);
  }));

test("a trace is downloaded where that is allowed, and can be copied where it is not", async () => {
  const expected = cek(["trace", "--format", "markdown", "--lang", ADD.lang, "-e", ADD.code]).stdout;
  const download = async (frame) => {
    await frame.getByRole("button", { name: "Download" }).click();
    await frame.click('[data-format="markdown"]');
  };
  await inFrame({ sandbox: GENEROUS }, async (frame, page) => {
    const [file] = await Promise.all([page.waitForEvent("download"), download(frame)]);
    assert.equal(readFileSync(await file.path(), "utf8"), expected);
  });
  await inFrame({ sandbox: STRICT }, async (frame, page) => {
    await download(frame);
    await expectText(frame, "#handover[open]", /forbids downloads/);
    await frame.click("#copy");
    await expectText(frame, "#copied", /is copied/);
    assert.equal(await pasted(page), expected);
  });
});

test("with storage, a typed program outlasts the course's page", () =>
  inFrame({ sandbox: GENEROUS }, async (frame, page) => {
    await frame.fill(".cm-content", MINE);
    await expectText(frame, "#status", /: 42$/);
    assert.equal(await frame.textContent("#notice"), "");
    assert.equal(await editorText(await embed(page, { sandbox: GENEROUS, src: host.url })), MINE);
  }));

test("without storage, the page says so, and keeps programs while it is open", () =>
  inFrame({ sandbox: STRICT }, async (frame) => {
    await frame.click("#theme");
    await frame.fill(".cm-content", MINE);
    await expectText(frame, "#notice", /not saved: .*sandboxed frame/);
    await frame.selectOption("#examples", "fae/lazy.lfae");
    await frame.click("#recent");
    assert.match(await frame.innerText("#programs"), /only until you leave/);
    await frame.click("#program-list .open");
    await expectText(frame, "#status", /: 42$/);
  }));
