// Runs `marquetry serve` for the tests of the preview and of the editor.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import readline from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

import { MARQUETRY } from "./support.js";

/** Only a test that fails waits this long. */
const PATIENCE_MILLISECONDS = 60_000;

/** Serves `folder` until the test `t` ends, and returns the addresses that were printed. */
export async function startPreview(t, folder, { port = 0, edit = false } = {}) {
  const args = ["serve", folder, "--port", String(port), ...(edit ? ["--edit"] : [])];
  const child = spawn(MARQUETRY, args, { stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(child, "exit");
  const stop = () => {
    child.kill();
    return exited;
  };
  t.after(stop);
  const lines = readline.createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextAddress = async () => (await lines.next()).value.split(" ").at(-1);
  const url = await nextAddress();
  const editor = edit ? await nextAddress() : undefined;
  await fetch(url, { method: "HEAD" });
  return { url, editor, stop };
}

/** Waits until `read` gives `expected`. It may throw meanwhile, as it does while a page reloads. */
export async function eventually(read, expected) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(25);
  }
}

/** Numbered paragraphs, to make a page scroll. */
export function paragraphs(from, to) {
  return Array.from({ length: to - from + 1 }, (_, index) => `Paragraph ${from + index}.\n\n`).join("");
}
