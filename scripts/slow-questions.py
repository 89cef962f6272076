#!/usr/bin/env python3
"""Searches for inputs on which `system` and `extend` are slow, large or long-winded.

    scripts/slow-questions.py BINARY [--against EARLIER] [--seed N] [--rounds N] [KIND ...]

It prints a line for each input, and exits with 1 if one is past a limit of docs/systems.md, or if
an earlier binary decided within those limits what this one does not.
"""

import argparse
import math
import os
import random
import resource
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass

SECONDS, MEMORY_MB, OUTPUT_MB = 10.0, 1000.0, 10.0
# The limits count steps, so they hold only roughly.
MARGIN = 1.3
PRIMES = [p for p in range(3, 2000) if all(p % q for q in range(2, math.isqrt(p) + 1))]


class Inputs(random.Random):
    """Each method whose name is in KINDS draws the arguments of one command."""

    def size(self, least: float, most: float) -> int:
        return round(math.exp(self.uniform(math.log(least), math.log(most))))

    def number(self, least: float, most: float) -> int:
        digits = self.size(least, most)
        return int(self.randrange(10 ** (digits - 1), 10**digits))

    def split(self, d: int, divisors: int) -> int:
        """A square with about so many divisors, whose primes split in the field of d."""
        primes = [p for p in PRIMES if pow(d, (p - 1) // 2, p) == 1]
        exponent = self.choice([2, 2, 4, 6, 20])
        count = max(1, round(math.log(divisors, exponent + 1)))
        return int(math.prod(primes[:count]) ** exponent)

    def pell(self, x: str, y: str, digits: float, classes: float) -> str:
        """With a short period, and a centre that may lie far off."""
        d = self.number(1, digits) ** 2 + self.choice([1, 2])
        shift = self.choice([0, 1, self.number(1, 400)])
        return f"({x}+{shift})^2-{d}{y}^2={self.split(d, self.size(1, classes))}"

    def pairs(self) -> list[str]:
        shift = self.choice([0, self.number(1, 400)])
        sides = [self.split(d, self.size(50, 1000)) for d in (2, 3)]
        return ["system", f"x^2-2y^2={sides[0]}", f"(x+{shift})^2-3z^2={sides[1]}"]

    def one_field(self) -> list[str]:
        a, b = self.number(20, 480), self.number(20, 480)
        second = f"{a}^2x^2+x-2*{b}^2z^2-z={self.number(1, 999)}"
        return ["system", f"x^2-2y^2={self.split(2, self.size(30, 3000))}", second]

    def units(self) -> list[str]:
        ds = {y: self.number(10, 13) for y in "yz"}
        equations = [f"x^2-{d}{y}^2={self.split(d, self.size(1, 300))}" for y, d in ds.items()]
        return ["system", *equations]

    def factoring(self) -> list[str]:
        x = self.number(15, 490)
        return ["system", *(f"x^2-{d}{y}^2={x * x - d}" for d, y in [(2, "y"), (3, "z")])]

    def small_primes(self) -> list[str]:
        factors = [self.number(5, 9) for _ in range(self.size(5, 100))]
        first = f"{self.number(1, 999)}x^2+x+{self.number(1, 999)}y^2+y={math.prod(factors)}"
        return ["system", self.choice([first, f"x^2-2y^2={math.prod(factors)}"]), "x^2-3z^2=1"]

    def divisors(self) -> list[str]:
        sign = self.choice("+-")
        c = self.split(-1, self.size(1000, 300_000)) * 3 ** (2 * self.size(1, 700))
        return ["system", f"(x+1)^2{sign}(y+1)^2={c}", self.choice(["z=x^2", "(z+1)^2=x^2"])]

    def families(self) -> list[str]:
        d = self.number(1, 12) + 2
        first = f"(x+1)^2-{d}(y+1)^2={self.split(d, self.size(1, 500))}"
        return ["system", first, self.choice(["(z+1)^2=(x+1)^2", f"z={self.number(1, 999)}x^2"])]

    def congruences(self) -> list[str]:
        m, big = self.size(1000, 2e6), self.number(1, 999)
        first = self.choice([self.pell("x", "y", 200, 100), f"x={big}y^2+y", f"{m}x={big}y^2"])
        return ["system", first, f"{big}x^2-{big}={self.choice([m, self.number(1, 500)])}z"]

    def triples(self) -> list[str]:
        elements = [self.number(1, self.choice([12, 30, 300])) + i for i in range(3)]
        return ["extend", *map(str, elements), "--n", str(self.split(1, self.size(1, 3000)))]

    def conics(self) -> list[str]:
        most = self.choice([5, 12, 999])
        terms = [
            f"{self.choice('+-')}{self.number(1, most)}{t}" for t in ["x^2", "x*y", "y^2", "x"]
        ]
        return ["system", "".join(terms) + f"+y={self.choice([0, self.number(1, most)])}"]

    def signs(self) -> list[str]:
        letters = "abcdefghijkl"[: self.randint(3, 12)]
        free = self.randint(0, 8)
        power, most = self.choice(["", "^2"]), self.choice([2, 6, 900])
        equations = [
            f"{self.number(1, most)}x{power}{'±' if i < free else '+'}1={y}^2"
            for i, y in enumerate(letters)
        ]
        return ["system", ",".join(equations)]

    def conditions(self) -> list[str]:
        first = self.choice([self.pell("x", "y", 20, 3000), "x=y^2+y", "3x=5y+1"])
        low, high = sorted(self.number(1, 999) for _ in "ab")
        last = self.choice([f"z<{high}", f"z*y>{high}", f"w^2<{high}"])
        return ["system", f"{first},z=x^2,w=z^2+z,x>{low},{last}"]

    def planted(self) -> list[str]:
        """Many equations with one solution in common, so that none fails at once."""
        digits = self.size(5, 300)
        x, lengths = self.number(digits, digits), self.choice([(1, 2), (12, 16)])
        ds = {y: self.number(*lengths) + 2 for y in "abcdefghijkl"[: self.randint(3, 12)]}
        sides = {y: x * x - d * self.number(digits, digits) ** 2 for y, d in ds.items()}
        return ["system", ",".join(f"x^2-{d}{y}^2={sides[y]}" for y, d in ds.items())]

    def tuples(self) -> list[str]:
        most = self.choice([5, 14, 300])
        elements = {self.number(1, most) for _ in range(self.randint(6, 12))} | {1, 2, 3}
        return ["extend", *map(str, sorted(elements)[-12:])]


KINDS: list[Callable[[Inputs], list[str]]] = [
    Inputs.pairs,
    Inputs.one_field,
    Inputs.units,
    Inputs.factoring,
    Inputs.small_primes,
    Inputs.divisors,
    Inputs.families,
    Inputs.congruences,
    Inputs.triples,
    Inputs.conics,
    Inputs.signs,
    Inputs.conditions,
    Inputs.planted,
    Inputs.tuples,
]


@dataclass
class Run:
    code: int
    seconds: float
    memory_mb: float
    output_mb: float

    def is_within(self, margin: float) -> bool:
        shares = [self.seconds / SECONDS, self.memory_mb / MEMORY_MB, self.output_mb / OUTPUT_MB]
        return max(shares) <= margin

    def __str__(self) -> str:
        memory, output = f"{self.memory_mb:5.0f} MB", f"{self.output_mb:5.1f} MB out"
        return f"exit {self.code:2} {self.seconds:5.1f} s {memory} {output}"


def run(binary: str, arguments: list[str], seconds: int) -> Run:
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    command, pipe = [binary, *arguments], subprocess.PIPE
    child = subprocess.Popen(command, stdout=pipe, stderr=subprocess.DEVNULL, preexec_fn=limit)
    stream = child.stdout
    assert stream
    output = sum(map(len, iter(lambda: stream.read(1 << 20), b"")))
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    time = usage.ru_utime + usage.ru_stime
    return Run(child.returncode, time, usage.ru_maxrss / 1000, output / 1e6)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("kinds", nargs="*")
    parser.add_argument("--against")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=10)
    options = parser.parse_intermixed_args()
    kinds = [kind for kind in KINDS if kind.__name__ in options.kinds or not options.kinds]
    faults = 0
    for seed in range(options.seed, options.seed + options.rounds):
        for kind in kinds:
            arguments = kind(Inputs(f"{kind.__name__} {seed}")) + ["--json"] * (seed % 2)
            now = run(options.binary, arguments, 60)
            line = f"{kind.__name__:12} {seed:3}  {now}"
            is_fault = now.code not in (0, 2, 4) or not now.is_within(MARGIN)
            if options.against and now.code != 0:
                before = run(options.against, arguments, int(SECONDS) + 1)
                line += f"   before: {before}"
                is_fault |= before.code == 0 and before.is_within(1)
            print(line + (f"\n  FAULT: {' '.join(arguments)}" if is_fault else ""), flush=True)
            faults += is_fault
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
