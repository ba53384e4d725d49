"""Prints the time and memory of whole commands, as built by a plain `cargo install`.

It needs Linux or macOS and Python 3.10, and keeps its files under target/benchmark.
"""

import json
import os
import random
import shutil
import subprocess
import sys
import time
from pathlib import Path

from azgaar import azgaar_export

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "benchmark"
PROGRAM = WORK / "bin" / "islewright"
# A shared machine has slow spells, which one round might spend on one side of a ratio alone.
ROUNDS = 3

GRAPH = "--set mesh.points=jittered --only graph"
COMMANDS = [
    "generate --seed 42",
    "generate --seed 42 --preset continent",
    "generate --seed 42 --preset world",
    "generate --seed 42 --size 1638",
    "generate --seed 42 --size 4096",
    "generate --seed 42 --size 4096 --threads 1",
    "generate --seed 42 --size 5181",
    "generate --seed 42 --size 16384",
    f"generate --seed 42 --cells 100000 {GRAPH}",
    f"generate --seed 42 --cells 1000000 {GRAPH}",
    "generate --seed 42 edits.toml",
    "generate --import towns-800.json",
    "generate --import megabytes-40.json",
    "zoom world --region 0.4,0.4,0.525,0.525",
    "zoom world --region 0.45,0.45,0.4625,0.4625",
    "zoom world --around {capital}",
    "zoom continent --around {city}",
    "zoom continent --region 0.4,0.4,0.525,0.525",
    "zoom continent --region 0.45,0.45,0.48,0.48",
    "zoom continent --region 0.45,0.45,0.45025,0.45025",
    "render world --paper A0 --dpi 300",
    "export world --for unreal --size 4033",
    "export world --for gazetteer",
    "export world --for scene --around {capital} --extent 2km",
]


def install() -> None:
    subprocess.check_call(["cargo", "install", "--quiet", "--locked", "--force", "--path", ROOT, "--root", WORK])


def measured(program: Path, arguments: str) -> tuple[float, float]:
    """Seconds and peak megabytes of a command that writes into an empty folder."""
    folder = WORK / "written"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    output = folder / "map.png" if arguments.startswith("render") else folder
    start = time.perf_counter()
    child = subprocess.Popen([program, *arguments.split(), "-o", output], cwd=WORK, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    shutil.rmtree(folder)
    if status:
        sys.exit(f"{program.name} {arguments} failed")
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def edits() -> str:
    """A recipe of 100 curves and 1,000 strokes, each about a tenth of the map long."""
    draw = random.Random(1)

    def path() -> list[list[float]]:
        x, y = draw.uniform(0.2, 0.8), draw.uniform(0.2, 0.8)
        return [[x + draw.uniform(-0.05, 0.05), y + draw.uniform(-0.05, 0.05)] for _ in range(3)]

    def curve() -> str:
        points = ", ".join(f"{{ at = {at} }}" for at in path())
        return f"[[curve]]\nkind = '{draw.choice(['range', 'valley', 'plateau'])}'\npoints = [{points}]\n"

    def stroke() -> str:
        brush = draw.choice(["'land'", "'water'", "'height'\nchange_m = 200", "'moisture'\nchange = 0.3"])
        return f"[[stroke]]\nbrush = {brush}\nradius = 0.01\npoints = {path()}\n"

    return "format = 3\n" + "".join([curve() for _ in range(100)] + [stroke() for _ in range(1000)])


def greatest(folder: str) -> str:
    """The id of a world's most populous settlement."""
    settlements = json.loads((WORK / folder / "features.json").read_text("utf-8"))["settlements"]
    return str(max(settlements, key=lambda it: it["population"])["id"])


def main() -> None:
    install()
    (WORK / "edits.toml").write_text(edits())
    (WORK / "towns-800.json").write_text(azgaar_export(columns=133, towns=800))
    (WORK / "megabytes-40.json").write_text(azgaar_export(columns=280, towns=1500))
    for preset, folder in [("island", "world"), ("continent", "continent")]:
        flags = f"generate --seed 42 --preset {preset} --quiet --force -o {folder}"
        subprocess.check_call([PROGRAM, *flags.split()], cwd=WORK)
    commands = [command.format(capital=greatest("world"), city=greatest("continent")) for command in COMMANDS]
    rounds = [[measured(PROGRAM, f"{command} --quiet") for command in commands] for _ in range(ROUNDS)]
    print("| Command | Time | Peak memory |\n|---|---|---|")
    for command, runs in zip(commands, zip(*rounds, strict=True), strict=True):
        seconds, megabytes = zip(*runs, strict=True)
        print(f"| `{command}` | {min(seconds):.2f} s | {max(megabytes):,.0f} MB |")


if __name__ == "__main__":
    main()
