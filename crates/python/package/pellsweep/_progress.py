"""Showing how far a sweep has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

Watcher: TypeAlias = Callable[[float], object]
Progress: TypeAlias = bool | Watcher | None
"""True shows a bar on standard error and False none; None shows it on a terminal or in a notebook.
A function is called several times a second with the share that is done, from 0 to 1."""

_QUIET_SECONDS = 0.5
_WIDTH = 30


class _Bar:
    def __init__(self) -> None:
        self.started = time.monotonic()
        self.shown = ""

    def __call__(self, share: float) -> None:
        elapsed = time.monotonic() - self.started
        text = f"[{'#' * int(share * _WIDTH):<{_WIDTH}}] {share:6.1%} in {elapsed:.0f} s"
        if elapsed >= _QUIET_SECONDS and text != self.shown:
            self.shown = text
            print(f"\r{text}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.shown:
            print(f"\r{' ' * len(self.shown)}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def watcher(progress: Progress) -> Iterator[Watcher | None]:
    """What the compiled part is to call."""
    if progress is None:
        progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if callable(progress):
        yield progress
    elif progress:
        bar = _Bar()
        try:
            yield bar
        finally:
            bar.clear()
    else:
        yield None
