// Drives the system's Firefox and WebKit, which Playwright cannot. Both answer WebDriver's commands:
// WebKit over HTTP, and Firefox over a socket, in its own protocol, Marionette.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const HOST = "127.0.0.1";
const PATIENCE_MS = 60_000;
const POLL_MS = 50;

/** Each command's name in Marionette, and its path in WebDriver. */
const COMMANDS = {
  navigate: { name: "WebDriver:Navigate", path: "url" },
  execute: { name: "WebDriver:ExecuteScript", path: "execute/sync" },
  act: { name: "WebDriver:PerformActions", path: "actions" },
  resize: { name: "WebDriver:SetWindowRect", path: "window/rect" },
};

/** What `attempt` gives, once it no longer throws. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(POLL_MS);
    }
  }
}

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A folder that stands in for the user's home, so that a browser neither reads nor changes their settings. */
function emptyHome() {
  const home = mkdtempSync(join(tmpdir(), "cek-home-"));
  process.on("exit", () => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  return home;
}

/** Starts a program, and gives a function that ends it with all that it has started. */
async function start(program, words, home) {
  const child = spawn(program, words, { detached: true, stdio: "ignore", env: { PATH: process.env.PATH, HOME: home, LANG: "C.UTF-8" } });
  await once(child, "spawn").catch(() => assert.fail(`there is no ${program}: see docs/development.md`));
  const stop = () => child.exitCode === null && child.signalCode === null && process.kill(-child.pid);
  process.on("exit", stop);
  child.unref();
  return stop;
}

/** Each message is its length in bytes, a colon and JSON. */
async function* messages(socket) {
  let unread = Buffer.alloc(0);
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk]);
    for (let colon; (colon = unread.indexOf(":")) > 0; ) {
      const end = colon + 1 + Number(unread.subarray(0, colon));
      if (unread.length < end) break;
      yield JSON.parse(unread.subarray(colon + 1, end));
      unread = unread.subarray(end);
    }
  }
}

/** Gives `send(command, parameters)`, for one of `COMMANDS` at a time, and `stop()`. */
export async function launchFirefox() {
  const [home, port] = [emptyHome(), await freePort()];
  writeFileSync(join(home, "user.js"), `user_pref("marionette.port", ${port});\n`);
  const stop = await start(process.env.FIREFOX ?? "firefox-esr", ["--headless", "--marionette", "--no-remote", "--profile", home], home);
  const socket = await eventually(async () => {
    const opening = connect(port, HOST);
    await once(opening, "connect");
    return opening;
  });
  const answers = messages(socket);
  const call = async (name, parameters) => {
    const request = JSON.stringify([0, 0, name, parameters]);
    socket.write(`${Buffer.byteLength(request)}:${request}`);
    const [, , error, result] = (await answers.next()).value;
    assert(!error, error?.message);
    return result?.value;
  };
  await answers.next(); // Firefox speaks first.
  await call("WebDriver:NewSession", {});
  return {
    send: (command, parameters) => call(COMMANDS[command].name, parameters),
    stop: () => {
      socket.destroy();
      stop();
    },
  };
}

/** Likewise. WebKitGTK has no headless mode, so it gets a screen of its own from Xvfb. */
export async function launchWebKit() {
  const port = await freePort();
  const screen = ["--auto-servernum", "--server-args=-screen 0 1600x1200x24"];
  const stop = await start("xvfb-run", [...screen, "WebKitWebDriver", `--host=${HOST}`, `--port=${port}`], emptyHome());
  const call = async (path, parameters) => {
    const response = await fetch(`http://${HOST}:${port}/${path}`, parameters && { method: "POST", body: JSON.stringify(parameters) });
    const { value } = await response.json();
    assert(response.ok, value?.message);
    return value;
  };
  await eventually(() => call("status"));
  const { sessionId } = await call("session", { capabilities: {} });
  return { send: (command, parameters) => call(`session/${sessionId}/${COMMANDS[command].path}`, parameters), stop };
}
