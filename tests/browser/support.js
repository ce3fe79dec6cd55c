// What the browser tests share: scratch sites, a loopback server, and a Chromium that reaches nothing else.
//
// MARQUETRY names the program (default target/release/marquetry) and CHROMIUM the browser. With
// MARQUETRY_THEMES=themes, sites use that folder's themes, so a theme can be tested without compiling.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

import axe from "axe-core";
import { chromium } from "playwright-core";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const MARQUETRY = path.resolve(REPOSITORY, process.env.MARQUETRY ?? "target/release/marquetry");
export const PHONE = { width: 390, height: 800 };
export const DESKTOP = { width: 1400, height: 900 };

const LOOPBACK = "127.0.0.1";
const MEDIA_TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".md": "text/markdown; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".xml": "application/xml",
};

const cleanups = [];
after(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
});

/** Writes `files`, a map from path to text, under `folder`. */
export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
}

/** Makes a temporary site from `files`, over a copy of the repository's folder `from` if one is given. */
export function createSite(files, { from } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "marquetry-"));
  cleanups.push(() => fs.rmSync(folder, { recursive: true, force: true }));
  const copy = (source, target) =>
    fs.cpSync(path.resolve(REPOSITORY, source), target, {
      recursive: true,
      filter: (file) => !["_site", ".marquetry"].includes(path.basename(file)),
    });
  if (from) copy(from, folder);
  if (process.env.MARQUETRY_THEMES) copy(process.env.MARQUETRY_THEMES, path.join(folder, "themes"));
  writeFiles(folder, files);
  return folder;
}

/** Builds the site in `folder` and returns the output's path. Throws the diagnostics if that fails. */
export function build(folder, args = []) {
  const run = spawnSync(MARQUETRY, ["build", folder, "--quiet", ...args], { encoding: "utf8" });
  if (run.status !== 0) throw new Error(`marquetry build failed: ${run.error ?? run.stderr}`);
  return path.join(folder, "_site");
}

/** Serves `output` under the path `base` as a static host would, and returns the site's URL. */
export async function serve(output, base = "/") {
  const server = http.createServer((request, response) => {
    const wanted = decodeURIComponent(new URL(request.url, `http://${LOOPBACK}`).pathname);
    const file = path.join(output, wanted.slice(base.length), wanted.endsWith("/") ? "index.html" : "");
    const isFound =
      wanted.startsWith(base) && file.startsWith(output) && fs.statSync(file, { throwIfNoEntry: false })?.isFile();
    const sent = isFound ? file : path.join(output, "404.html");
    const type = MEDIA_TYPES[path.extname(sent)] ?? "application/octet-stream";
    response.writeHead(isFound ? 200 : 404, { "content-type": type });
    response.end(fs.existsSync(sent) ? fs.readFileSync(sent) : "");
  });
  await new Promise((resolve) => server.listen(0, LOOPBACK, resolve));
  cleanups.push(() => server.close().closeAllConnections());
  return `http://${LOOPBACK}:${server.address().port}${base}`;
}

/** Creates, builds and serves a site, and returns its URL. */
export function publish(files, { from, base = "/", args = [] } = {}) {
  return serve(build(createSite(files, { from }), ["--base-url", `https://example.org${base}`, ...args]), base);
}

function findChromium() {
  const candidates = (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => path.join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
  if (!found) throw new Error("Chromium was not found: put it on PATH, or name it in CHROMIUM");
  return found;
}

let launching;
async function launch() {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--no-first-run",
      // Preconnects bypass request routing, so no name may resolve either.
      `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${LOOPBACK}`,
    ],
  });
  cleanups.push(() => browser.close());
  return browser;
}

/**
 * Opens `url` in a fresh profile that lasts as long as the test `t`; `options` are Playwright's for a context.
 * Requests to any other origin are refused and listed in `blocked`; uncaught exceptions are listed in `errors`.
 */
export async function visit(t, url, options = {}) {
  const browser = await (launching ??= launch());
  const context = await browser.newContext({ viewport: DESKTOP, reducedMotion: "reduce", ...options });
  t.after(() => context.close());
  context.setDefaultTimeout(15_000);
  const blocked = [];
  const errors = [];
  const { origin } = new URL(url);
  await context.route(
    (address) => address.origin !== origin,
    (route) => {
      blocked.push(route.request().url());
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(url);
  return { page, blocked, errors };
}

/** One line for each element of the page that breaks a rule of axe-core. */
export async function accessibilityViolations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}: ${node.failureSummary}`));
}
