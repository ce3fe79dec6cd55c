// The npm packages, packed around the program and installed from their archives.

import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { MARQUETRY, REPOSITORY, createSite } from "./browser/support.js";

const system = `${process.platform}-${process.arch}`;
const folder = createSite({ "package.json": "{}" });
const command = path.join(folder, "node_modules/.bin/marquetry");
const run = (...args) => spawnSync(command, args, { cwd: folder, encoding: "utf8" });

execFileSync("node", [path.join(REPOSITORY, "npm/pack.js"), folder, `${system}=${MARQUETRY}`]);
const archives = fs.readdirSync(folder).filter((name) => name.endsWith(".tgz"));
execFileSync("npm", ["install", "--offline", "--no-audit", ...archives.map((name) => `./${name}`)], { cwd: folder });

test("the installed command makes and builds a site, and passes on a failure", () => {
  assert.equal(run("new", "my site").status, 0);
  assert.equal(run("build", "my site").status, 0);
  assert.ok(fs.existsSync(path.join(folder, "my site/_site/index.html")));
  assert.equal(run("build", "--no-such-flag").status, 2);
});

test("each package declares every licence that the notices name, and carries the texts that they link", () => {
  const notices = fs.readFileSync(path.join(REPOSITORY, "NOTICE.md"), "utf8").split("## Licence texts")[0];
  const named = new Set(notices.match(/\b([A-Z][A-Za-z0]+(-BY)?-\d(\.\d|-Clause)|MIT|ISC|IJG|Zlib)\b/g));
  const linked = notices.match(/licenses\/[\w.-]+\.txt/g);
  assert.ok(named.has("LGPL-3.0") && linked.includes("licenses/GPL-3.0.txt"));
  for (const name of ["marquetry", `marquetry-${system}`]) {
    const read = (file) => fs.readFileSync(path.join(folder, "node_modules", name, file), "utf8");
    const declared = JSON.parse(read("package.json")).license.replaceAll("-only", "").split(/[ ()]+/);
    assert.deepEqual([...named].filter((licence) => !declared.includes(licence)), []);
    for (const file of linked) assert.equal(read(file), fs.readFileSync(path.join(REPOSITORY, file), "utf8"));
  }
});

test("a preview ends with its launcher", async () => {
  const site = createSite({ "index.md": "# Served\n" });
  const preview = spawn(command, ["serve", site, "--port", "0"], { stdio: ["ignore", "pipe", "pipe"] });
  const url = await new Promise((resolve, reject) => {
    preview.on("exit", reject);
    for (const stream of [preview.stdout, preview.stderr]) {
      stream.on("data", (text) => /http:\S+/.exec(text)?.forEach(resolve));
    }
  });
  assert.match(await (await fetch(url)).text(), /Served/);
  preview.kill();
  await once(preview, "exit");
  await assert.rejects(fetch(url));
});

test("without its system's package the command says so", () => {
  fs.rmSync(path.join(folder, `node_modules/marquetry-${system}`), { recursive: true });
  const { status, stderr } = run("--version");
  assert.equal(status, 1);
  assert.match(stderr, new RegExp(`marquetry-${system} is not installed`));
});
