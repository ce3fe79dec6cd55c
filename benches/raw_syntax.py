#!/usr/bin/env python3
"""Count the pages of a built site that still show some tool's raw syntax.

Usage: raw_syntax.py OUTPUT. It reads the prose outside code, and also looks for component
bodies that have become code blocks: those without a language that start with a tag.
"""

import re
import sys
from collections import defaultdict
from html.parser import HTMLParser
from pathlib import Path

IN_PROSE = {
    "container": r"(?m)^\s*:::",
    "statement": r"(?m)^(import .* from ['\"]|export (const|default) )",
    "component tag": r"</[A-Z]\w*>|<[A-Z]\w*( \w+=[\"'{][^>]*)?\s*/>|<[A-Z]\w* \w+=[\"'{]",
    "admonition or tab": r"(?m)^\s*(!!!|\?\?\?\+?) \w|^\s*=== \"",
    "include": r"\{\{#\w|--8<--|(?m:^<<< )|@include:",
    "attribute list": r"(?m)\{:? ?[#.][\w-]+[^}\n]*\}$|\{ ?data-[\w-]+=",
    "wikilink": r"\[\[[^\]\n]+\]\]",
    "expression": r"\{\{ [^}\n]+ \}\}|\{/\*",
}
IN_PLAIN_CODE = {"body as code": r"\A\s*(</?[A-Z]\w*[ >]|```|!!! |:::)"}
NOT_PROSE = {"pre", "code", "script", "style", "math", "nav", "title"}


class Reader(HTMLParser):
    """Splits a page into its prose and its code blocks that name no language."""

    def __init__(self) -> None:
        super().__init__()
        self.prose = ""
        self.plain_code: list[str] = []
        self.open: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "code" and self.open == ["pre"] and not attrs:
            self.plain_code.append("")
            self.open.append("plain")
        elif tag in NOT_PROSE:
            self.open.append(tag)
        self.prose += "\n" if tag in {"p", "li", "div", "td"} else ""

    def handle_endtag(self, tag: str) -> None:
        if tag in NOT_PROSE and self.open:
            self.open.pop()

    def handle_data(self, data: str) -> None:
        if not self.open:
            self.prose += data
        elif self.open[-1] == "plain":
            self.plain_code[-1] += data


def main(output: Path) -> None:
    found: dict[str, list[tuple[Path, str]]] = defaultdict(list)
    for path in sorted(output.rglob("*.html")):
        reader = Reader()
        reader.feed(path.read_text("utf-8"))
        for patterns, texts in ((IN_PROSE, [reader.prose]), (IN_PLAIN_CODE, reader.plain_code)):
            for kind, pattern in patterns.items():
                if match := next(filter(None, (re.search(pattern, text) for text in texts)), None):
                    found[kind].append((path.relative_to(output), match.string[match.start() :][:60]))
    print(f"{len({path for places in found.values() for path, _ in places})} pages show raw syntax")
    for kind, places in found.items():
        print(f"  {kind}: {len(places)}", *(f"{path}: {seen!r}" for path, seen in places[:3]), sep="\n    ")


if __name__ == "__main__":
    main(Path(sys.argv[1])) if len(sys.argv) == 2 else sys.exit(__doc__)
