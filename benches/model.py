#!/usr/bin/env python3
"""Time what versions and generated pages cost, beside the same pages without them.

    python3 benches/model.py FOLDER [--marquetry PROGRAM] [--scratch DIR]

FOLDER holds markdown, and becomes one version and then ten. The generated pages are compared with
written ones that give the same text. Every build is cold, has the docs theme, and must write every page.
"""

import argparse
import json
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from compare import WORDS

VERSIONS = 10
PAGES = 10_000
PAGE = '---\ntitle: "%s"\ntags: ["%s"]\n---\n## About\n\n%s\n\n**Sheets:** %s\n'


def write(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, encoding="utf-8")


def make_versions(site: Path, folder: Path, count: int) -> None:
    versions = [{"name": f"v{number}", "content": f"v{number}"} for number in range(count)]
    for version in versions:
        shutil.copytree(folder, site / version["content"])
    write(site / "marquetry.yaml", json.dumps({"versions": versions}))


def make_pages(site: Path, is_generated: bool) -> None:
    chance = random.Random(1)
    rows = [
        [f"Entry {number}", chance.choice(WORDS), " ".join(chance.choices(WORDS, k=60)), str(number)]
        for number in range(PAGES)
    ]
    if is_generated:
        write(site / "marquetry.yaml", "generate: [{data: rows, page: rows/_row.md}]")
        write(site / "data/rows.json", json.dumps(rows))
        write(site / "content/rows/_row.md", PAGE % tuple(f"{{{{ item[{at}] }}}}" for at in range(4)))
    else:
        write(site / "marquetry.yaml", "")
        for number, row in enumerate(rows):
            write(site / f"content/rows/entry-{number}.md", PAGE % tuple(row))


def cold_build(program: Path, site: Path) -> tuple[float, int]:
    """Seconds, and the number of pages."""
    for name in ("_site", ".marquetry"):
        shutil.rmtree(site / name, ignore_errors=True)
    started = time.perf_counter()
    subprocess.run([program, "build", site], check=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - started, len(list(site.glob("_site/**/index.html")))


def compare(program: Path, sites: list[Path], rounds: int, times_the_pages: int) -> None:
    runs = [[cold_build(program, site) for site in sites] for _ in range(rounds)]
    (_, few), (_, many) = runs[0]
    if many != few * times_the_pages:
        sys.exit(f"{sites[1].name} has {many} pages, and {sites[0].name} {few}")
    first, second = (statistics.median(run[side][0] for run in runs) for side in (0, 1))
    print(f"| {sites[1].name} / {sites[0].name} | {second:.2f} / {first:.2f} | {second / first:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rounds", type=int, default=5, metavar="N")
    parser.add_argument("--marquetry", type=Path, default="target/release/marquetry", metavar="PROGRAM")
    parser.add_argument("--scratch", type=Path, metavar="DIR", help="where the sites are made")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=arguments.scratch) as scratch:
        sites = [Path(scratch, name) for name in ("one version", "ten versions", "written", "generated")]
        make_versions(sites[0], arguments.folder, 1)
        make_versions(sites[1], arguments.folder, VERSIONS)
        make_pages(sites[2], is_generated=False)
        make_pages(sites[3], is_generated=True)
        print("| Sites | Median s | Ratio |\n|---|--:|--:|")
        compare(arguments.marquetry.resolve(), sites[:2], arguments.rounds, VERSIONS)
        compare(arguments.marquetry.resolve(), sites[2:], arguments.rounds, 1)


if __name__ == "__main__":
    main()
