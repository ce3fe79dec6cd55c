#!/usr/bin/env python3
"""Time cold builds of MDX pages with five React components each, with Marquetry and Astro, in turn.

    python3 benches/react.py PACKAGES [--pages N] [--marquetry PROGRAM] [--node PROGRAM]

PACKAGES is a node_modules that has astro, @astrojs/mdx, @astrojs/react, react and react-dom. Both
tools get the same pages and components, one bare layout, an empty output and no cache. Two of the five
components are hydrated. A run counts only if every page shows all five. Memory is the peak of the sum
over a tool's processes, sampled from /proc.
"""

import argparse
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from compare import LAYOUT, WORDS

SAMPLE_SECONDS = 0.02
COMPONENTS = {
    "Note": """export default function Note({ title, children }: { title: string; children: React.ReactNode }) {
  return <aside data-shown="Note"><strong>{title}</strong>{children}</aside>;
}""",
    "Label": """export default function Label({ text, tone }: { text: string; tone: "new" | "old" }) {
  return <span data-shown="Label" className={`label ${tone}`}>{text}</span>;
}""",
    "Prices": """export default function Prices({ rows }: { rows: number[] }) {
  return <table data-shown="Prices"><tbody>
    {rows.map((price, index) => <tr key={index}><th>Sheet {index + 1}</th><td>{price.toFixed(2)}</td></tr>)}
  </tbody></table>;
}""",
    "Counter": """import { useState } from "react";
export default function Counter({ start }: { start: number }) {
  const [count, setCount] = useState(start);
  return <button data-shown="Counter" onClick={() => setCount(count + 1)}>Clicked {count} times</button>;
}""",
    "Chooser": """import { useId, useState } from "react";
export default function Chooser({ options }: { options: string[] }) {
  const [chosen, choose] = useState(0);
  const id = useId();
  return <div data-shown="Chooser" role="tablist">
    {options.map((option, index) => (
      <button key={index} id={id + index} aria-selected={index === chosen} onClick={() => choose(index)}>
        {option}
      </button>
    ))}
  </div>;
}""",
}
FILES = {
    "package.json": '{"type": "module", "dependencies": {"react": "*", "react-dom": "*"}}',
    "marquetry.yaml": "theme: none\ncontent: src/pages\ncomponents: [src/components]\noutput: dist\n"
    "search: false\nllms_txt: false\n",
    "layouts/page.html": LAYOUT % ("{{ page.title }}", "{{ page.content }}"),
    "astro.config.mjs": 'import mdx from "@astrojs/mdx";\nimport react from "@astrojs/react";\n'
    'export default { integrations: [mdx(), react()], cacheDir: ".astro/cache" };',
    "src/Page.astro": LAYOUT % ("{Astro.props.frontmatter.title}", "<slot />"),
}


def page(number: int, for_astro: bool) -> str:
    chance = random.Random(number)

    def words(count: int) -> str:
        return " ".join(chance.choices(WORDS, k=count))

    layout = "layout: ../Page.astro\n" if for_astro else ""
    imports = "".join(f'import {name} from "../components/{name}";\n' for name in COMPONENTS)
    calls = [
        f'<Note title="{words(3)}">\n\n**{words(2)}** {words(30)}.\n\n</Note>',
        f'{words(8)} <Label text="{words(1)}" tone="new" /> {words(8)}.',
        f"<Prices rows={{{[chance.randrange(100) for _ in range(8)]}}} />",
        f"<Counter start={{{number}}} client:load />",
        f"<Chooser options={{{[words(2) for _ in range(4)]}}} client:visible />",
    ]
    body = "".join(f"## {words(3)}\n\n{words(40)} *{words(2)}* {words(40)}.\n\n{call}\n\n" for call in calls)
    return f"---\ntitle: Page {number}\n{layout}---\n{imports}\n{body}"


def make_site(site: Path, packages: Path, pages: int, for_astro: bool) -> None:
    files = FILES | {f"src/components/{name}.tsx": code for name, code in COMPONENTS.items()}
    files |= {f"src/pages/page-{number}.mdx": page(number, for_astro) for number in range(pages)}
    for name, text in files.items():
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_text(text, encoding="utf-8")
    shutil.copytree(packages, site / "node_modules", symlinks=True)


def resident_megabytes(process: int) -> float:
    """Of a process and all below it."""
    try:
        own = int(Path(f"/proc/{process}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
        lists = [task.read_text() for task in Path(f"/proc/{process}/task").glob("*/children")]
    except OSError:
        return 0
    return own + sum(resident_megabytes(int(child)) for children in lists for child in children.split())


def cold_build(command: list[str], site: Path, pages: int) -> tuple[float, float]:
    """Seconds, and the peak of memory in MB."""
    for name in ("dist", ".astro", ".marquetry", "node_modules/.vite"):
        shutil.rmtree(site / name, ignore_errors=True)
    started, peak = time.perf_counter(), 0.0
    environment = os.environ | {"ASTRO_TELEMETRY_DISABLED": "1"}
    process = subprocess.Popen(command, cwd=site, env=environment, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        peak = max(peak, resident_megabytes(process.pid))
        time.sleep(SAMPLE_SECONDS)
    seconds = time.perf_counter() - started
    built = [file.read_text(encoding="utf-8") for file in site.glob("dist/page-*/index.html")]
    whole = sum(all(f'data-shown="{name}"' in html for name in COMPONENTS) for html in built)
    if process.returncode or whole != pages:
        sys.exit(f"{command[0]} wrote {whole} of {pages} pages")
    return seconds, peak


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("packages", type=Path, help="a node_modules folder")
    parser.add_argument("--pages", type=int, default=1000, metavar="N")
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="runs of each tool")
    parser.add_argument("--marquetry", type=Path, default="target/release/marquetry", metavar="PROGRAM")
    parser.add_argument("--node", default="node", metavar="PROGRAM")
    arguments = parser.parse_args()
    if min(arguments.rounds, arguments.pages) < 1:
        parser.error("--rounds and --pages must be at least 1")
    commands = {
        "Marquetry": [str(arguments.marquetry.resolve()), "build", "--quiet"],
        "Astro": [arguments.node, "node_modules/.bin/astro", "build", "--silent"],
    }
    runs: dict[str, list[tuple[float, float]]] = {tool: [] for tool in commands}
    with tempfile.TemporaryDirectory() as scratch:
        for tool in commands:
            make_site(Path(scratch, tool), arguments.packages, arguments.pages, tool == "Astro")
        for _ in range(arguments.rounds):
            for tool, command in commands.items():
                runs[tool].append(cold_build(command, Path(scratch, tool), arguments.pages))
    medians = {
        tool: [statistics.median(column) for column in zip(*own, strict=True)] for tool, own in runs.items()
    }
    print("| Tool | Median s | Peak MB |\n|---|--:|--:|")
    for tool, (seconds, megabytes) in medians.items():
        print(f"| {tool} | {seconds:.2f} | {megabytes:.0f} |")
    ours, theirs = medians["Marquetry"], medians["Astro"]
    speed, memory = theirs[0] / ours[0], ours[1] / theirs[1]
    print(f"\nMarquetry is {speed:.1f} times as fast, in {memory:.2f} of the memory.")


if __name__ == "__main__":
    main()
