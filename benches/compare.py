#!/usr/bin/env python3
"""Time cold builds of the same pages with Marquetry, Hugo and Zola, in turn.

Give it a folder of markdown, or nothing for a generated site. Every tool gets one bare
layout, highlighting by classes, an empty output and no cache. A run counts only if it wrote
every page. Peak memory comes from GNU time, at /usr/bin/time.

So that every tool can read the pages and does the same work, they are changed in these ways:
- They all lie in one folder, under numbers.
- They keep their front matter, but the keys that move, hide or lay out a page get a prefix.
  A page without any gets a title.
- A fence keeps only its language.
- `{{`, `{%` and `{#` get a space, `@/` becomes `/`, and an empty link leads to `/`.

The line `default` is Marquetry on the folder as it stands, with nothing turned off.
"""

import argparse
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LAYOUT = "<!doctype html><html><head><title>%s</title></head><body>%s</body></html>"
FRONT_MATTER = re.compile(r"\A(---|\+\+\+)\n.*?\n\1\n", re.DOTALL)
STEERING_KEYS = re.compile(
    r"(?m)^(alias|aliases|build|cascade|draft|expiryDate|headless|kind|lang|layout|outputs|path|permalink"
    r"|published|publishDate|redirect_from|slug|template|type|url)(?= *[:=])"
)
WORDS = ["the", "a", "wood", "grain", "veneer", "cut", "glue", "press", "sand", "pattern", "dark", "thin"]
TOOLS = {
    "marquetry": ["build", "--no-cache"],
    "hugo": ["build", "--quiet", "--noBuildLock", "--ignoreCache"],
    "zola": ["build"],
}


def marquetry_files(math: bool, mapped: bool) -> dict[str, str]:
    files = {
        "marquetry.yaml": "theme: none\noutput: public\nsearch: false\nllms_txt: false\ndiagrams: false\n"
        f"links: {{check: false}}\nmarkdown: {{html: allow, math: {str(math).lower()}}}\n",
        "layouts/page.html": LAYOUT % ("{{ page.title }}", "{{ page.content }}"),
    }
    elements = {
        "elements/a.html": '<a class="mapped" href="{{ href }}">{{ children }}</a>',
        "elements/img.html": '<img loading="lazy" src="{{ src }}" alt="{{ alt }}">',
        "elements/blockquote.html": "<aside>{{ children }}</aside>",
        "elements/heading.html": '<h{{ level }} id="{{ id }}">{{ children }}'
        '<a href="#{{ id }}">#</a></h{{ level }}>',
    }
    return files | (elements if mapped else {})


def hugo_files(math: bool, mapped: bool) -> dict[str, str]:
    config = (
        'disableKinds = ["taxonomy", "term", "rss", "sitemap", "robotstxt", "404"]\n'
        "[markup.highlight]\nnoClasses = false\n[markup.goldmark.renderer]\nunsafe = true\n"
    )
    hooks = {}
    if math:
        config += "[markup.goldmark.extensions.passthrough]\nenable = true\n"
        config += "delimiters = {block = [['$$', '$$']], inline = [['$', '$']]}\n"
        hooks["passthrough"] = (
            '{{- $o := dict "output" "htmlAndMathml" "strict" "ignore" "throwOnError" false '
            '"displayMode" (eq .Type "block") }}'
            "{{- with try (transform.ToMath .Inner $o) }}{{ .Value }}{{ end -}}"
        )
    if mapped:
        hooks["link"] = '<a class="mapped" href="{{ .Destination }}">{{ .Text }}</a>'
        hooks["image"] = '<img loading="lazy" src="{{ .Destination }}" alt="{{ .PlainText }}">'
        hooks["blockquote"] = "<aside>{{ .Text }}</aside>"
        hooks["heading"] = (
            '<h{{ .Level }} id="{{ .Anchor }}">{{ .Text }}<a href="#{{ .Anchor }}">#</a></h{{ .Level }}>'
        )
    files = {"hugo.toml": config, "layouts/all.html": LAYOUT % ("{{ .Title }}", "{{ .Content }}")}
    return files | {f"layouts/_markup/render-{name}.html": text for name, text in hooks.items()}


def zola_files(math: bool, mapped: bool) -> dict[str, str]:
    if math or mapped:
        sys.exit("Zola has neither math during the build nor element templates")
    return {
        "config.toml": 'base_url = "https://example.org"\ngenerate_sitemap = false\n'
        'generate_robots_txt = false\n[link_checker]\ninternal_level = "warn"\n'
        '[markdown.highlighting]\ntheme = "github-dark"\nstyle = "class"\n',
        "templates/page.html": LAYOUT % ("{{ page.title }}", "{{ page.content | safe }}"),
        "templates/index.html": LAYOUT % ("", ""),
    }


def generated_bodies(count: int) -> list[str]:
    """Pages of prose, lists and code, the same in every run."""
    rng = random.Random(1)

    def words(length: int) -> str:
        return " ".join(rng.choices(WORDS, k=length))

    def section() -> str:
        code = f"fn {rng.choice(WORDS)}(n: u32) -> u32 {{\n    n * {rng.randrange(10**6)}\n}}"
        return (
            f"## {words(3)}\n\n{words(60)} *{words(2)}* [{words(2)}](https://example.org/).\n\n"
            f"- {words(8)}\n- `{words(1)}`\n\n```rust\n{code}\n```\n"
        )

    return ["\n".join(section() for _ in range(5)) for _ in range(count)]


def portable(page: str) -> str:
    """A page, free of any one tool's own syntax."""
    found = FRONT_MATTER.match(page)
    head = found[0] if found else ""
    body = re.sub(r"\{(?=[{%#])", "{ ", page[len(head) :]).replace("@/", "/")
    body = re.sub(r"(?m)^([ \t]*```+)[ \t]*\{?\.?([\w+]*)[^`\n]*$", r"\1\2", body)
    return STEERING_KEYS.sub(r"x_\1", head) + re.sub(r"\]\(\s*\)", "](/)", body)


def numbered_pages(folder: Path | None, count: int) -> dict[str, str]:
    """The folder's pages, or else `count` generated ones, by their paths in a site."""
    if folder:
        paths = sorted(path for path in folder.rglob("*.md*") if path.is_file())
        texts = [portable(path.read_text("utf-8-sig", "replace")) for path in paths]
    else:
        texts = generated_bodies(count)
    return {
        f"content/p{n:06}.md": text if FRONT_MATTER.match(text) else f"---\ntitle: Page {n}\n---\n{text}"
        for n, text in enumerate(texts)
    }


def timed(command: list[str], site: Path, pages: int | None) -> tuple[float, float]:
    """The seconds and the peak megabytes of one cold build, which must write that many numbered pages."""
    for made in ("public", "resources"):
        shutil.rmtree(site / made, ignore_errors=True)
    peak = site.with_suffix(".peak")
    timer = ["/usr/bin/time", "-f", "%M", "-o", str(peak)]
    started = time.perf_counter()
    run = subprocess.run(timer + command, cwd=site, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - started
    if run.returncode or pages not in (None, len(list(site.glob("public/p*/index.html")))):
        sys.exit(f"{command[0]} did not write every page:\n{run.stderr[-2000:]}")
    return seconds, int(peak.read_text()) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--pages", type=int, default=1000, help="the size of the generated site")
    parser.add_argument("--math", action="store_true", help="render formulas")
    parser.add_argument("--mapped", action="store_true", help="render four elements through templates")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--scratch", help="where to build; /dev/shm keeps the disk's noise out")
    for tool in TOOLS:
        parser.add_argument(f"--{tool}", metavar="PROGRAM", required=tool == "marquetry")
    options = parser.parse_args()
    programs = {tool: Path(found).resolve() for tool in TOOLS if (found := getattr(options, tool))}
    pages = numbered_pages(options.folder, options.pages)
    files_of = {"marquetry": marquetry_files, "hugo": hugo_files, "zola": zola_files}

    samples: dict[str, list[tuple[float, float]]] = {tool: [] for tool in programs}
    with tempfile.TemporaryDirectory(dir=options.scratch) as scratch:
        for tool in programs:
            for name, text in (pages | files_of[tool](options.math, options.mapped)).items():
                Path(scratch, tool, name).parent.mkdir(parents=True, exist_ok=True)
                Path(scratch, tool, name).write_text(text, "utf-8")
        as_it_stands = Path(scratch, "default")
        if options.folder:
            shutil.copytree(options.folder, as_it_stands)
        for _ in range(options.runs):
            if options.folder:
                command = [str(programs["marquetry"]), *TOOLS["marquetry"], "--out", "public"]
                samples.setdefault("default", []).append(timed(command, as_it_stands, None))
            for tool, program in programs.items():
                samples[tool].append(timed([str(program), *TOOLS[tool]], Path(scratch, tool), len(pages)))

    medians = {tool: statistics.median(seconds for seconds, _ in runs) for tool, runs in samples.items()}
    print(f"{len(pages)} pages, median of {options.runs} runs")
    for tool, seconds in medians.items():
        peak = max(megabytes for _, megabytes in samples[tool])
        print(f"{tool:10} {seconds:7.3f} s {seconds / medians['marquetry']:6.1f} x {peak:6.0f} MB")


if __name__ == "__main__":
    main()
