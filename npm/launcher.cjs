#!/usr/bin/env node
// The command of the npm package. It runs the program from the package that npm chose for this system.

const { spawn } = require("node:child_process");

const system = `${process.platform}-${process.arch}`;
const file = process.platform === "win32" ? "marquetry.exe" : "marquetry";

/** @param {string} message @returns {never} */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function findProgram() {
  try {
    return require.resolve(`marquetry-${system}/${file}`);
  } catch {
    return fail(
      `the package marquetry-${system} is not installed\n` +
        "hint: install with optional dependencies; on a system that has no such package, use `cargo install`",
    );
  }
}

const program = spawn(findProgram(), process.argv.slice(2), { stdio: "inherit" });
program.on("error", (error) => fail(`the program could not be started: ${error.message}`));

// A preview must end with its launcher, and get the chance to tidy up first.
for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
  process.on(signal, () => program.kill(signal));
}
program.on("exit", (status, signal) => {
  if (!signal) process.exit(status ?? 1);
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
