#!/usr/bin/env python3
"""Time and weigh resized copies of photos, with Marquetry and with Hugo.

    python3 benches/images.py PHOTOS --hugo HUGO [--marquetry PROGRAM] [--scratch DIR]

PHOTOS is a folder of JPEG files. Each gets a page, and copies at three widths. Times are of cold builds
at quality 80, with Hugo's default filter, which is its quickest. Quality is the mean SSIM of each copy's
three channels against a Lanczos reduction. For bytes Hugo uses Lanczos too, at several qualities, and its
size at our SSIM is interpolated. It needs Pillow and NumPy.
"""

import argparse
import importlib
import math
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

numpy = importlib.import_module("numpy")
pillow = importlib.import_module("PIL.Image")
operations = importlib.import_module("PIL.ImageOps")

WIDTHS = [480, 960, 1600]
QUALITY = 80
HUGO_QUALITIES = [60, 70, 80, 90]
BLOCK = 8
HUGO_LAYOUT = """{{ range .Resources }}{{ $photo := . }}{{ range slice %s }}
{{ ($photo.Resize (printf "%%dx %s" .)).RelPermalink }}{{ end }}{{ end }}"""


def make_site(site: Path, photos: list[Path]) -> None:
    for number, photo in enumerate(photos):
        folder = site / f"content/{number}"
        folder.mkdir(parents=True)
        shutil.copy(photo, folder / "photo.jpg")
        (folder / "index.md").write_text("![A photo](photo.jpg)\n")
    (site / "layouts").mkdir()
    (site / "hugo.toml").write_text('disableKinds = ["home", "taxonomy", "term", "rss", "sitemap"]\n')


def cold_build(command: list[str], site: Path) -> float:
    for name in ("public", "resources", ".marquetry"):
        shutil.rmtree(site / name, ignore_errors=True)
    started = time.perf_counter()
    subprocess.run(command, cwd=site, check=True, capture_output=True)
    return time.perf_counter() - started


def with_marquetry(program: str, site: Path, kind: str) -> float:
    images = f"{{widths: {WIDTHS}, format: {kind}, quality: {QUALITY}}}"
    (site / "marquetry.yaml").write_text(f"theme: none\noutput: public\nimages: {images}\n")
    (site / "layouts/page.html").write_text("{{ page.content }}")
    return cold_build([program, "build"], site)


def with_hugo(program: str, site: Path, options: str) -> float:
    (site / "layouts/page.html").write_text(HUGO_LAYOUT % (" ".join(map(str, WIDTHS)), options))
    return cold_build([program], site)


def ssim(first: Any, second: Any) -> float:
    """The mean over blocks that lie across those of the formats, so that their edges count."""

    def blocks(image: Any) -> Any:
        pixels = numpy.asarray(image, dtype=float)[BLOCK // 2 :, BLOCK // 2 :]
        rows, columns = pixels.shape[0] // BLOCK, pixels.shape[1] // BLOCK
        return pixels[: rows * BLOCK, : columns * BLOCK].reshape(rows, BLOCK, columns, BLOCK, 3)

    a, b, axes = blocks(first), blocks(second), (1, 3)
    mean_a, mean_b = a.mean(axes), b.mean(axes)
    covariance = (a * b).mean(axes) - mean_a * mean_b
    brightness = (2 * mean_a * mean_b + 6.5) / (mean_a**2 + mean_b**2 + 6.5)
    return float((brightness * (2 * covariance + 58.5) / (a.var(axes) + b.var(axes) + 58.5)).mean())


def weigh(site: Path, originals: list[Any]) -> tuple[float, int]:
    """The mean SSIM of the copies, and their bytes."""
    scores, size = [], 0
    for number, original in enumerate(originals):
        copies = [file for file in site.glob(f"public/{number}/photo*") if file.name != "photo.jpg"]
        if len(copies) != len(WIDTHS):
            sys.exit(f"photo {number} has {len(copies)} copies")
        for file in copies:
            copy = pillow.open(file).convert("RGB")
            scores.append(ssim(copy, original.resize(copy.size, pillow.LANCZOS)))
            size += file.stat().st_size
    return statistics.mean(scores), size


def size_at(score: float, curve: list[tuple[float, int]]) -> float:
    for (low, light), (high, heavy) in pairwise(curve):
        if low <= score <= high:
            return light * math.pow(heavy / light, (score - low) / (high - low))
    sys.exit(f"an SSIM of {score:.4f} lies outside Hugo's: {curve}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("photos", type=Path)
    parser.add_argument("--hugo", required=True, metavar="PROGRAM")
    parser.add_argument("--marquetry", type=Path, default="target/release/marquetry", metavar="PROGRAM")
    parser.add_argument("--scratch", type=Path, metavar="DIR", help="where the site is made")
    arguments = parser.parse_args()
    photos, program = sorted(arguments.photos.glob("*.jpg")), str(arguments.marquetry.resolve())
    originals = [operations.exif_transpose(pillow.open(photo)).convert("RGB") for photo in photos]
    print("| Format | Seconds, ours / Hugo's | Faster | SSIM | KB at that SSIM | Share |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=arguments.scratch) as scratch:
        site = Path(scratch)
        make_site(site, photos)
        for kind, hugos in (("webp", "webp"), ("jpeg", "jpg")):
            theirs = min(with_hugo(arguments.hugo, site, f"{hugos} q{QUALITY}") for _ in range(2))
            ours = min(with_marquetry(program, site, kind) for _ in range(2))
            score, size = weigh(site, originals)
            curve = []
            for quality in HUGO_QUALITIES:
                with_hugo(arguments.hugo, site, f"{hugos} q{quality} Lanczos")
                curve.append(weigh(site, originals))
            other = size_at(score, curve)
            print(f"| {kind} | {ours:.2f} / {theirs:.2f} | {theirs / ours:.1f} | {score:.4f} |", end=" ")
            print(f"{size / 1024:.0f} / {other / 1024:.0f} | {size / other:.2f} |", flush=True)


if __name__ == "__main__":
    main()
