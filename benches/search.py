#!/usr/bin/env python3
"""What the search index costs, as a share of a cold build.

    python3 benches/search.py FOLDER... [--marquetry PROGRAM] [--scratch DIR]

Each FOLDER holds markdown, and is built with the docs theme and `lenient`, with `search` on and off in turn.
The share is the difference, so it counts gathering the text, storing it for the next build,
and writing the index.
"""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

from incremental import build


def cold_build(program: str, site: Path, has_search: bool) -> float:
    for name in ("_site", ".marquetry"):
        shutil.rmtree(site / name, ignore_errors=True)
    settings = f"theme: docs\nbase_url: https://example.org/\nsearch: {str(has_search).lower()}\n"
    (site / "marquetry.yaml").write_text(settings + "lenient: true\n", encoding="utf-8")
    return build(program, site)[0]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--marquetry", default="target/release/marquetry", metavar="PROGRAM")
    parser.add_argument("--scratch", metavar="DIR", help="where the sites are made")
    parser.add_argument("--rounds", type=int, default=11, metavar="N")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    print("| Site | Cold build, ms | Of that, search |\n|---|--:|--:|")
    for folder in arguments.folders:
        with tempfile.TemporaryDirectory(dir=arguments.scratch) as scratch:
            site = Path(scratch)
            shutil.copytree(folder, site / "content")
            rounds = [
                [cold_build(arguments.marquetry, site, has_search) for has_search in (True, False)]
                for _ in range(arguments.rounds)
            ]
        on, off = (statistics.median(times) for times in zip(*rounds, strict=True))
        print(f"| {folder.name} | {on:.0f} | {1 - off / on:.0%} |", flush=True)


if __name__ == "__main__":
    main()
