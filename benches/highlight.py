#!/usr/bin/env python3
"""Compare Marquetry's own lexers with the grammars that they stand in for.

The folders' markdown is built with `highlight.engine` set to `auto` and to `textmate`, with a bare
layout and no cache. For each language this prints the share of the characters, white space aside,
that both give the same class. Languages with no lexer of their own are left out.
"""

import argparse
import html
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from compare import marquetry_files, numbered_pages

BLOCK = re.compile(r'<code class="hl language-([^"]+)">(.*?)</code>', re.DOTALL)
PIECE = re.compile(r'<span class="(\w+)">([^<]*)</span>|([^<]+)')


def classes(block: str) -> Iterator[str]:
    """The class of each character that shows."""
    for name, marked, plain in PIECE.findall(block):
        yield from (name for letter in html.unescape(marked + plain) if not letter.isspace())


def build(program: Path, site: Path, engine: str) -> tuple[float, list[tuple[str, str]]]:
    """The seconds that it took, and each block's language and HTML."""
    command = [str(program), "build", "--no-cache", "--out", engine, "--set", f"highlight.engine={engine}"]
    started = time.perf_counter()
    run = subprocess.run(command, cwd=site, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - started
    if run.returncode:
        sys.exit(f"{program} failed:\n{run.stderr[-2000:]}")
    pages = sorted(site.glob(f"{engine}/p*/index.html"))
    return seconds, [block for page in pages for block in BLOCK.findall(page.read_text("utf-8"))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--marquetry", type=Path, required=True, metavar="PROGRAM")
    parser.add_argument("--scratch", help="where to build; /dev/shm keeps the disk's noise out")
    options = parser.parse_args()
    same: Counter[str] = Counter()
    seen: Counter[str] = Counter()
    differing = set()
    for folder in options.folders:
        with tempfile.TemporaryDirectory(dir=options.scratch) as scratch:
            for name, text in (numbered_pages(folder, 0) | marquetry_files(math=False, mapped=False)).items():
                Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
                Path(scratch, name).write_text(text, "utf-8")
            quick, ours = build(options.marquetry.resolve(), Path(scratch), "auto")
            slow, theirs = build(options.marquetry.resolve(), Path(scratch), "textmate")
        print(f"{folder.name:20} {slow / quick:4.1f} times as fast")
        for (language, one), (_, other) in zip(ours, theirs, strict=True):
            agreements = [a == b for a, b in zip(classes(one), classes(other), strict=True)]
            same[language] += sum(agreements)
            seen[language] += len(agreements)
            if one != other:
                differing.add(language)
    for language in sorted(differing, key=lambda language: -seen[language]):
        print(f"{language:20} {same[language] / seen[language]:6.1%} of {seen[language]}")
    total = sum(seen[language] for language in differing)
    print(f"{'all':20} {sum(same[language] for language in differing) / max(total, 1):6.1%} of {total}")


if __name__ == "__main__":
    main()
