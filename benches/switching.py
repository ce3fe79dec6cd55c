#!/usr/bin/env python3
"""Time cold builds of another generator's project, with Marquetry and with that generator, in turn.

    python3 benches/switching.py PROJECT --peer "mkdocs build" [--peer ...] [--marquetry PROGRAM]

Every run has a fresh copy of PROJECT, so no tool has a cache or an output. Marquetry runs with no
flags: its theme, sanitising, link checks, search, feeds and resized images are all on. A peer's command
runs in the copy, without a shell. The table counts each tool's pages, so that unequal work shows.
"""

import argparse
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Run:
    seconds: float
    pages: int


def pages_in(folder: Path) -> int:
    return sum(name.endswith(".html") for _, _, names in os.walk(folder) for name in names)


def cold_build(command: list[str], project: Path, scratch: Path | None) -> Run:
    with tempfile.TemporaryDirectory(dir=scratch) as temporary:
        copy = Path(temporary, project.name)
        shutil.copytree(project, copy, symlinks=True)
        before = pages_in(copy)
        started = time.perf_counter()
        done = subprocess.run(command, cwd=copy, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - started
        if done.returncode:
            sys.exit(f"`{shlex.join(command)}` failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        return Run(seconds, pages_in(copy) - before)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("project", type=Path)
    parser.add_argument("--peer", action="append", required=True, metavar="COMMAND")
    parser.add_argument("--marquetry", type=Path, default="target/release/marquetry", metavar="PROGRAM")
    parser.add_argument("--rounds", type=int, default=3, metavar="N")
    parser.add_argument("--scratch", type=Path, metavar="DIR", help="where the copies are made")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    commands = [[str(arguments.marquetry.resolve()), "build"], *map(shlex.split, arguments.peer)]
    project = arguments.project.resolve()
    rounds = [
        [cold_build(command, project, arguments.scratch) for command in commands]
        for _ in range(arguments.rounds)
    ]
    medians = [statistics.median(run.seconds for run in own) for own in zip(*rounds, strict=True)]
    print("| Tool | HTML files | Median s | Times Marquetry's |\n|---|--:|--:|--:|")
    for command, run, seconds in zip(commands, rounds[0], medians, strict=True):
        print(f"| {Path(command[0]).name} | {run.pages} | {seconds:.3f} | {seconds / medians[0]:.1f} |")


if __name__ == "__main__":
    main()
