#!/usr/bin/env python3
"""Times sweeps of systems beside a release's `system -` and a PARI/GP script.

    scripts/bench-families.py BINARY RELEASE [--scale X]

Times are of the processor, less that of starting, except where threads are compared. Each rival
must reach the sweep's checksum on its own, shorter range.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

SCRIPT = Path(__file__).parent.parent / "crates/systems/benches/families.gp"
Triple = tuple[int, int, int]


@dataclass
class Run:
    output: str
    seconds: float
    elapsed: float
    megabytes: float


def peak_megabytes(pid: int) -> float:
    """0 once the process has ended, or where there is no /proc."""
    status = Path(f"/proc/{pid}/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return sum(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024


def run(command: list[str], text: str = "") -> Run:
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as printed:
        given.write(text)
        given.seek(0)
        start = time.monotonic()
        child = subprocess.Popen(command, stdin=given, stdout=printed)
        # The peak that wait4 reports would include this script's own.
        megabytes = 0.0
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            megabytes = peak_megabytes(child.pid) or megabytes
            time.sleep(0.005)
        _, status, usage = ended
        elapsed = time.monotonic() - start
        if status != 0:
            sys.exit(f"{' '.join(command)} failed")
        printed.seek(0)
        seconds = usage.ru_utime + usage.ru_stime
        return Run(printed.read(), seconds, elapsed, megabytes)


def gp(call: str) -> Run:
    return run(["gp", "-q", "-f", str(SCRIPT)], call)


@dataclass
class Sweep:
    """`triples` along c, or the family along k, from one value of the axis on."""

    binary: str
    is_triples: bool
    first: int

    def over(self, length: int, threads: int = 1) -> Run:
        last = self.first + length - 1
        words = (
            f"triples --from {self.first} --to {last}"
            if self.is_triples
            else f"extend k-1 k+1 16k^3-4k --for k={self.first}..{last}"
        )
        return run([self.binary, *words.split(), "--threads", str(threads), "--json"])

    def instances(self, length: int) -> list[Triple]:
        if not self.is_triples:
            ks = range(self.first, self.first + length)
            return [(k - 1, k + 1, 16 * k**3 - 4 * k) for k in ks]
        lines = gp(f"triples({self.first}, {self.first + length - 1})").output.splitlines()
        return [(int(a), int(b), int(c)) for a, b, c in map(str.split, lines)]

    def confirm(self, length: int, checksum: int, rival: str) -> None:
        if int(json.loads(self.over(length).output)["checksum"]) != checksum % 2**63:
            sys.exit(f"{rival} and the sweep disagree")


def by_release(release: str, triples: list[Triple]) -> tuple[float, int]:
    """The seconds for one triple, and the sum of all extensions."""
    lines = [f"{b}x^2-{a}y^2={b - a}, {c}x^2-{a}z^2={c - a}\n" for a, b, c in triples]
    start, whole = (run([release, "system", "-", "--json"], "".join(t)) for t in (lines[:1], lines))
    total = 0
    for (a, _, _), line in zip(triples, whole.output.splitlines(), strict=True):
        multiples = [int(solution["x"]) ** 2 - 1 for solution in json.loads(line)["solutions"]]
        total += sum(m // a for m in multiples if m > 0 and m % a == 0)
    return (whole.seconds - start.seconds) / (len(lines) - 1), total


def compare(title: str, sweep: Sweep, release: str, length: int, sample: int) -> None:
    start, one, two = sweep.over(1), sweep.over(length), sweep.over(length, threads=2)
    ours = (one.seconds - start.seconds) / int(json.loads(one.output)["systems"])
    print(f"\n== {title}\n  the sweep: {ours * 1e6:.2f} µs an instance")

    def report(rival: str, seconds: float, checksum: int) -> None:
        sweep.confirm(sample, checksum, rival)
        print(f"  {rival}: {seconds * 1e6:.0f} µs, a ratio of {seconds / ours:.1f}")

    report("the release", *by_release(release, sweep.instances(sample)))
    if not sweep.is_triples:
        script = gp(f"family({sweep.first}, {sweep.first + sample - 1})")
        report("PARI/GP", (script.seconds - gp("").seconds) / sample, int(script.output))
    print(
        f"  one thread {one.elapsed:.1f} s, two {two.elapsed:.1f} s,"
        f" a ratio of {one.elapsed / two.elapsed:.2f}"
    )
    tenth = sweep.over(length // 10, threads=2)
    print(f"  peak memory {two.megabytes:.1f} MB, and {tenth.megabytes:.1f} MB for a tenth")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("release")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every range")
    args = parser.parse_args()
    for title, sweep, lengths in [
        ("triples from c = 10^6", Sweep(args.binary, True, 10**6), (1_000_000, 5000)),
        (
            "{k - 1, k + 1, 16k^3 - 4k} from k = 10^8",
            Sweep(args.binary, False, 10**8),
            (150_000, 3000),
        ),
    ]:
        length, sample = (max(10, round(n * args.scale)) for n in lengths)
        compare(title, sweep, args.release, length, sample)


if __name__ == "__main__":
    main()
