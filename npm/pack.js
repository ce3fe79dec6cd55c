// Packs the npm packages: one for each system with its program, and `marquetry`, which depends on them all.
//
//   node npm/pack.js FOLDER SYSTEM=PROGRAM...
//
// A SYSTEM is Node's platform and architecture, like `linux-x64`. The archives are written to FOLDER.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const REPOSITORY = fileURLToPath(new URL("..", import.meta.url));
const NOTICES = ["LICENSE-APACHE", "LICENSE-MIT", "NOTICE.md", "licenses"];

/**
 * The first value of `key` in one of the repository's TOML files.
 * @param {string} file
 * @param {string} key
 */
function valueIn(file, key) {
  const manifest = fs.readFileSync(path.join(REPOSITORY, file), "utf8");
  const value = new RegExp(`^${key} = "(.+)"`, "m").exec(manifest)?.[1];
  if (!value) throw new Error(`${file} has no ${key}`);
  return value;
}

/**
 * @param {Record<string, unknown>} fields
 * @param {{name: string, source: string}} command
 * @param {string[]} documents
 * @param {string} destination
 */
function pack(fields, command, documents, destination) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "marquetry-npm-"));
  try {
    const shared = {
      version: valueIn("Cargo.toml", "version"),
      description: valueIn("Cargo.toml", "description"),
      // The crate's own licence leaves out what is compiled in.
      license: valueIn("pyproject.toml", "license"),
    };
    fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ ...fields, ...shared }, null, 2));
    for (const name of documents) fs.cpSync(path.join(REPOSITORY, name), path.join(folder, name), { recursive: true });
    fs.copyFileSync(command.source, path.join(folder, command.name));
    fs.chmodSync(path.join(folder, command.name), 0o755);
    execFileSync("npm", ["pack", "--silent", "--pack-destination", destination], { cwd: folder, stdio: "inherit" });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

const [folder, ...given] = process.argv.slice(2);
const programs = given.map((argument) => /^(\w+)-(\w+)=(.+)$/.exec(argument)).filter((match) => match !== null);
if (programs.length === 0 || programs.length < given.length) {
  console.error("usage: node npm/pack.js FOLDER SYSTEM=PROGRAM...");
  process.exit(2);
}
const destination = path.resolve(folder);
fs.mkdirSync(destination, { recursive: true });

/** @type {Record<string, string>} */
const optionalDependencies = {};
for (const [, platform, architecture, source] of programs) {
  const name = `marquetry-${platform}-${architecture}`;
  optionalDependencies[name] = valueIn("Cargo.toml", "version");
  const fields = { name, os: [platform], cpu: [architecture], preferUnplugged: true };
  const library = platform === "linux" ? { libc: ["glibc"] } : {};
  const command = { name: platform === "win32" ? "marquetry.exe" : "marquetry", source };
  pack({ ...fields, ...library }, command, NOTICES, destination);
}
const launcher = { name: "launcher.cjs", source: path.join(REPOSITORY, "npm/launcher.cjs") };
const fields = { name: "marquetry", bin: { marquetry: launcher.name }, optionalDependencies };
pack(fields, launcher, [...NOTICES, "README.md"], destination);
