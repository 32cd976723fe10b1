"""Measures how long a Go kernel takes to answer a cell, through jupyter_client.

Prints one JSON object of median seconds from sending a cell to the kernel being idle again.
"""

import argparse
import json
import os
import re
import secrets
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from subprocess import DEVNULL
from typing import Any

from jupyter_client.manager import start_new_kernel

TIMEOUT = 900

# Go's build cache would otherwise know the "edited" cells from an earlier run.
SALT = secrets.randbelow(10**6) * 1000

Run = Callable[[str], float]


def declaration(n: int) -> str:
    return f"func square(x int) int {{ return x*x + {SALT + n} }}"


def hello(n: int) -> str:
    return f'%%\nfmt.Println("hello", {SALT + n})'


def plot(n: int) -> str:
    return f"""import (
    "bytes"
    "gonum.org/v1/plot"
    "gonum.org/v1/plot/plotter"
)
%%
p := plot.New()
p.Title.Text = "run {SALT + n}"
p.Add(plotter.NewFunction(func(x float64) float64 {{ return x * x }}))
p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 1, 0, 1
svg, err := p.WriterTo(300, 200, "svg")
if err != nil {{
    panic(err)
}}
var out bytes.Buffer
svg.WriteTo(&out)
fmt.Println(out.Len())"""


def growing(n: int) -> str:
    return f"func step{n}(x int) int {{ return x + {SALT + n} }}\n%%\nfmt.Println(step{n}(1))"


def set_up(folder: Path) -> str:
    """Returns the cell that gives GoNB the enclosing module's versions."""
    root = next((d for d in (folder, *folder.parents) if (d / "go.mod").exists()), None)
    module = root and re.search(r"^module\s+(\S+)", (root / "go.mod").read_text(), re.M)
    if not root or not module:
        sys.exit(f"{folder} must be inside a module that requires gonum.org/v1/plot")
    place = f"$GONB_DIR/{os.path.relpath(root, folder)}"
    return f'!*go mod edit -require={module[1]}@v0.0.0 "-replace={module[1]}={place}" && cp "{place}/go.sum" .\nimport "fmt"'


@contextmanager
def kernel(name: str, folder: Path) -> Iterator[Run]:
    """Starts a kernel, and yields a function that runs a cell and returns its time."""
    manager, client = start_new_kernel(TIMEOUT, name, cwd=str(folder), stdout=DEVNULL, stderr=DEVNULL)

    def run(code: str) -> float:
        outputs: list[dict[str, Any]] = []
        start = time.perf_counter()
        reply = client.execute_interactive(code, timeout=TIMEOUT, allow_stdin=False, output_hook=outputs.append)
        elapsed = time.perf_counter() - start
        printed = any(message["content"].get("name") == "stdout" for message in outputs)
        if reply["content"]["status"] != "ok" or "%%" in code and not printed:
            sys.exit(f"{name} failed on\n{code}\n{[message['content'] for message in outputs]}")
        return elapsed

    try:
        run(set_up(folder))
        yield run
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def median(run: Run, cells: Iterable[str]) -> float:
    return statistics.median(map(run, cells))


def latencies(run: Run, repeats: int, setting: str) -> dict[str, float]:
    result = {}
    for name, cell in (("declaration", declaration), ("hello", hello), ("plot", plot)):
        run("%autoget\n" + cell(0))  # The first finds and compiles the packages that it imports.
        run(setting)
        edited = median(run, map(cell, range(1, repeats + 1)))
        if cell is declaration:
            result[name] = edited
        else:
            result[name + "_edited"] = edited
            result[name + "_unchanged"] = median(run, [cell(repeats)] * repeats)
    return result


def growth(run: Run, cells: int, setting: str) -> dict[str, float]:
    """Times the first and the last tenth of a session in which every cell adds a function."""
    run(hello(0))
    run(setting)
    times = [run(growing(n)) for n in range(cells)]
    tenth = max(1, cells // 10)
    return {"early": statistics.median(times[:tenth]), "late": statistics.median(times[-tenth:])}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kernel", help="the name of an installed kernelspec")
    parser.add_argument("dir", type=Path, help="a folder inside this repository, such as notebooks")
    parser.add_argument("--repeats", type=int, default=11, help="runs of each kind of cell (default 11)")
    parser.add_argument("--session", type=int, nargs="?", const=200, metavar="CELLS",
                        help="also report early and late in a session of that many cells (default 200)")
    parser.add_argument("--noautoget", action="store_true", help="spare GoNB its default go get in every cell")
    args = parser.parse_args()
    setting = "%noautoget" if args.noautoget else "%autoget"
    folder = args.dir.resolve()
    with kernel(args.kernel, folder) as run:
        result = latencies(run, args.repeats, setting)
    if args.session:
        with kernel(args.kernel, folder) as run:
            result |= growth(run, args.session, setting)
    print(json.dumps(result))


if __name__ == "__main__":
    main()
