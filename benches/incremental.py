#!/usr/bin/env python3
"""What an edit costs, as a share of a cold build of the same site in the same run.

    python3 benches/incremental.py FOLDER [--marquetry PROGRAM] [--before PROGRAM] [--scratch DIR]

FOLDER holds markdown, and is copied into a site with the docs theme. One page of median size is
added and edited. A cold build has no cache and no output. A second build is a new process after one
edit. An edit is served when a request over loopback returns the new text, counted from before the
file is written. With --before, another program's cold builds take turns with ours.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from edit import BASE_URL, ROUTE, Server, Site, copy_content, serving

COPIES = 10
REST_SECONDS = 0.3


class DocsSite(Site):
    def page_text(self, title: str = "Benchmark", ending: str = "") -> str:
        return f"---\ntitle: {title}\nurl: {ROUTE}\n---\n{self.body}\n\n{ending}\n"


def make_site(program: str, source: Path, folder: Path, copies: int) -> DocsSite:
    page, body = copy_content(source, folder)
    for number in range(1, copies):
        shutil.copytree(source, folder / f"content/copy-{number}")
    (folder / "marquetry.yaml").write_text(f"theme: docs\nbase_url: {BASE_URL}\n")
    subprocess.run([program, "eject", "layouts/page.html", str(folder), "--quiet"], check=True)
    layout = folder / "layouts/page.html"
    site = DocsSite("Marquetry", [program, "serve", str(folder)], page, body, layout, "{{ page.content }}")
    page.write_text(site.page_text(), encoding="utf-8")
    return site


def build(program: str, folder: Path) -> tuple[float, float]:
    """Milliseconds, and the peak of memory in MB."""
    started = time.perf_counter()
    process = subprocess.Popen([program, "build", str(folder), "--quiet"], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{program} failed; run it on the folder to see why")
    return (time.perf_counter() - started) * 1000, usage.ru_maxrss / 1024


def cold_builds(programs: list[str], folder: Path, rounds: int) -> list[tuple[float, float]]:
    """The medians of each program. The last program's cache and output stay."""
    runs: list[list[tuple[float, float]]] = [[] for _ in programs]
    for _ in range(rounds):
        for program, results in zip(programs, runs, strict=True):
            for name in ("_site", ".marquetry"):
                shutil.rmtree(folder / name, ignore_errors=True)
            os.sync()
            results.append(build(program, folder))
    return [(statistics.median(ms for ms, _ in own), statistics.median(mb for _, mb in own)) for own in runs]


def edits(site: Site) -> dict[str, tuple[Path, Callable[[str], str]]]:
    layout = site.layout.read_text(encoding="utf-8")
    return {
        "body": (site.page, lambda mark: site.page_text(ending=mark)),
        "title": (site.page, lambda mark: site.page_text(title=mark)),
        "layout": (site.layout, lambda mark: layout.replace(site.content_tag, site.content_tag + mark)),
    }


def median_after_first(kind: str, rounds: int, measure: Callable[[str], float]) -> float:
    """The first round also undoes the kind of edit before, and is not counted."""
    return statistics.median([measure(f"Mark{kind}{number}x") for number in range(rounds + 1)][1:])


def second_build(program: str, folder: Path, site: Site, kind: str, rounds: int) -> float:
    file, edited = edits(site)[kind]

    def measure(mark: str) -> float:
        file.write_text(edited(mark), encoding="utf-8")
        return build(program, folder)[0]

    return median_after_first(kind, rounds, measure)


def served(server: Server, site: Site, kind: str, rounds: int) -> float:
    file, edited = edits(site)[kind]

    def measure(mark: str) -> float:
        # Any file but a page waits for the whole build, so each edit finds the server at rest.
        server.connection.request("GET", "/robots.txt")
        server.connection.getresponse().read()
        time.sleep(REST_SECONDS)
        return server.milliseconds_to_serve(file, edited(mark), mark)

    return median_after_first(kind, rounds, measure)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="a folder of markdown")
    parser.add_argument("--marquetry", default="target/release/marquetry", metavar="PROGRAM")
    parser.add_argument("--before", metavar="PROGRAM", help="another version, for cold builds")
    parser.add_argument("--scratch", metavar="DIR", help="where the sites are made")
    parser.add_argument("--rounds", type=int, default=9, metavar="N", help="runs of each kind")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    program, rounds = arguments.marquetry, arguments.rounds

    with tempfile.TemporaryDirectory(dir=arguments.scratch) as scratch:
        folder = Path(scratch, "one")
        site = make_site(program, arguments.folder, folder, 1)
        *before, (cold, memory) = cold_builds([*filter(None, [arguments.before]), program], folder, rounds)
        print(f"| Case | Median ms | Of a cold build |\n|---|--:|--:|\n| Cold build | {cold:.0f} | 1 |")

        def report(case: str, milliseconds: float) -> None:
            print(f"| {case} | {milliseconds:.1f} | {milliseconds / cold:.3f} |", flush=True)

        for kind in ("body", "title"):
            report(f"Second build after a {kind} edit", second_build(program, folder, site, kind, rounds))
        with serving(site) as server:
            times = {kind: served(server, site, kind, rounds) for kind in edits(site)}
        for kind, milliseconds in times.items():
            report(f"A {kind} edit is served", milliseconds)
        site = make_site(program, arguments.folder, Path(scratch, "many"), COPIES)
        with serving(site) as server:
            among_many = served(server, site, "body", rounds)
        print(f"\nWith {COPIES} copies a body edit is served in {among_many:.1f} ms,", end=" ")
        print(f"{among_many / times['body']:.2f} times as long as with one.")
        for old_cold, old_memory in before:
            print(f"A cold build takes {cold / old_cold:.2f} of the other program's time", end=" ")
            print(f"and {memory / old_memory:.2f} of its memory ({memory:.0f} MB).")


if __name__ == "__main__":
    main()
