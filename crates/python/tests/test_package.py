"""The installed package. scripts/check/python runs this in a new environment."""

import ctypes
import doctest
import json
import os
import pickle
import platform
import signal
import tempfile
import threading
import unittest
import warnings
from collections.abc import Callable
from fractions import Fraction
from importlib import import_module, resources
from pathlib import Path
from typing import Any

import pellsweep


class ForeignInteger:
    """Like Sage's integers, no subclass of int."""

    def __init__(self, value: int) -> None:
        self.value = value

    def __index__(self) -> int:
        return self.value


class Mallinfo(ctypes.Structure):
    """The statistics of glibc's allocator. The eighth is the bytes in use."""

    _fields_ = [("counts", ctypes.c_size_t * 10)]


class Package(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.file = Path(folder.name, "file")

    def test_the_examples_hold(self) -> None:
        self.assertEqual(doctest.testmod(pellsweep), (0, 5))
        manual = Path(__file__).parents[3] / "docs" / "python.md"
        self.assertEqual(doctest.testfile(str(manual), module_relative=False), (0, 7))

    def test_it_ships_its_types(self) -> None:
        for name in ["py.typed", "_native.pyi"]:
            self.assertTrue(resources.files(pellsweep).joinpath(name).is_file())

    def test_each_annotation_is_a_key(self) -> None:
        results: list[pellsweep.results.Result] = [
            pellsweep.solve(24),
            pellsweep.pair(2, 24),
            pellsweep.sweep(100, out=self.file),
            pellsweep.verify(self.file),
            pellsweep.system("x^2 = 2y^2 + 1, z^2 = 3x^2 + 1"),
            pellsweep.extend(1, 3, 8),
        ]
        for result in results:
            for name in type(result).__annotations__:
                self.assertTrue(hasattr(result, name) and name in dir(result), name)
            self.assertFalse(hasattr(result, "no_such_key"))
            copy = pickle.loads(pickle.dumps(result))
            self.assertEqual((copy, str(copy)), (result, str(result)))

    def test_integers_are_pythons(self) -> None:
        self.assertEqual(pellsweep.pair(2, 24).solutions, [{"x": 99, "y": 70, "z": 485}])
        self.assertEqual(pellsweep.solve(24).candidates[0].x, 10)
        self.assertEqual(pellsweep.solve(10**30 - 1, "gap").b, 10**30 - 1)
        self.assertEqual(pellsweep.extend(1, 5, 12, n=4).extensions, [96])
        negative = pellsweep.system("n(n+1)/2 = m^2", "k(3k-1)/2 = m^2").solutions
        self.assertIn({"m": 1, "n": -2, "k": 1}, negative or [])

    def test_an_integer_may_have_thousands_of_digits(self) -> None:
        answer = pellsweep.system("x^2 - (10^998 - 1)y^2 = 1", "x^2 = z^2")
        x, y, _ = answer.families[0].members[-1].values()
        self.assertTrue(x > 10**4400 and x * x - (10**998 - 1) * y * y == 1)
        self.assertIn(f"{x % 10**50:050}, 'y': ", repr(answer))
        small = pellsweep.solve(24)
        self.assertEqual(repr(small), dict.__repr__(small))

    def test_numbers_come_in_many_types(self) -> None:
        numbers: list[Any] = [ForeignInteger(1000), 1e3, "10^3", Fraction(2000, 2)]
        for b in numbers:
            self.assertEqual(pellsweep.solve(b).b, 1000)

    def test_a_short_float_is_refused_where_it_skips_integers(self) -> None:
        numpy = import_module("numpy")
        for exact in [numpy.float32(2**24), numpy.float16(1000), numpy.float64(1e12), 2.0**53]:
            self.assertEqual(pellsweep.solve(exact, "gap").b, int(exact))
        for rounded in [numpy.float32(1e12), numpy.float32(2**24 + 2), numpy.float16(5001)]:
            with self.assertRaisesRegex(ValueError, "rounded"):
                pellsweep.solve(rounded, "gap")

    def test_every_shape_of_question_has_the_same_call(self) -> None:
        [family] = pellsweep.system("x^2 - 2y^2 = 1").families
        expected = {"start": [1, 3], "coefficients": [6, -1], "constant": 0}
        self.assertEqual(family.recurrences.x, expected)
        linked = ["n+1 = x^2", "3n+1 = y^2", "8n+1 = z^2", "n > 0"]
        for answer in pellsweep.system(*linked), pellsweep.system(linked):
            self.assertEqual(answer.solutions, [{"n": 120, "x": 11, "y": 19, "z": 31}])
        hinted = pellsweep.system("x*y = (2^521-1)(2^607-1)", factors=[2**521 - 1])
        self.assertEqual(len(hinted.solutions or []), 8)
        self.assertEqual(pellsweep.extend([1, 33, 105, 320], n=256).regular, [18240])

    def test_a_note_on_the_reading_is_a_warning(self) -> None:
        with self.assertWarnsRegex(UserWarning, "±"):
            answer = pellsweep.system("5x^2 +- 4 = y^2", "2x^2 +- 1 = z^2")
        self.assertTrue(answer.notes)

    def test_extend_warns_of_what_is_no_triple(self) -> None:
        with self.assertWarnsRegex(UserWarning, r"no D\(1\)-triple, since 2·5\+1 is no square"):
            pellsweep.extend(2, 5, 13)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            pellsweep.extend(2, 5, 13, n=-1)

    @unittest.skipUnless(hasattr(ctypes.CDLL(None), "mallinfo2"), "it needs glibc")
    def test_no_thread_leaves_memory_behind(self) -> None:
        mallinfo = ctypes.CDLL(None).mallinfo2
        mallinfo.restype = Mallinfo

        def on_a_thread_of_pythons() -> None:
            thread = threading.Thread(target=pellsweep.solve, args=[24])
            thread.start()
            thread.join()

        def in_use_after(call: Callable[[], object]) -> int:
            for _ in range(200):
                call()
            return int(mallinfo().counts[7])

        pellsweep.sweep(100, out=self.file)
        calls: list[Callable[[], object]] = [
            lambda: pellsweep.extend(1, 3, 8),
            lambda: pellsweep.sweep(30, method="paper", threads=2),
            lambda: pellsweep.verify(self.file, samples=9, threads=2),
            on_a_thread_of_pythons,
        ]
        for index, call in enumerate(calls):
            with self.subTest(index):
                before = in_use_after(call)
                self.assertLess(in_use_after(call) - before, 50_000)

    def test_the_rounding_mode_is_neither_felt_nor_changed(self) -> None:
        libc, b = ctypes.CDLL(None), 61053237666554322
        upward = 0x800 if platform.machine() == "x86_64" else 0x400000
        self.addCleanup(libc.fesetround, 0)
        for mode, out in [(0, self.file), (upward, self.file.with_name("upward"))]:
            self.assertEqual(libc.fesetround(mode), 0)
            third = 1 / float(3)
            self.assertEqual(pellsweep.sweep(b, b, out=out).near_misses.count, 1)
            self.assertEqual(pellsweep.verify(out).verdict, "settled")
            self.assertEqual((1 / float(3), out.read_text()), (third, self.file.read_text()))

    def test_a_sweep_refuses_saved_lines_with_too_few_near_misses(self) -> None:
        pellsweep.sweep(100, out=self.file)
        idle = json.loads(self.file.read_text()) | {"to": str(10**12), "candidates": "162948876"}
        self.file.write_text(json.dumps(idle))
        with self.assertRaisesRegex(ValueError, "too few near misses"):
            pellsweep.sweep(10**12, out=self.file)

    def test_the_name_of_a_file_holds_no_escape_in_a_message(self) -> None:
        file = self.file.with_name("\x1b[2J")
        file.write_text("My run\n")
        with self.assertRaisesRegex(ValueError, r"\\u\{1b\}"):
            pellsweep.verify(file)
        pellsweep.sweep(100, out=self.file)
        file.write_text(self.file.read_text() + '{"from":"101","to')
        with self.assertWarnsRegex(UserWarning, r"\\u\{1b\}"):
            pellsweep.sweep(100, out=file)

    def test_an_undecided_system_has_no_list(self) -> None:
        answer = pellsweep.system("x^2 - 2y^2 = 1", "x = z^2")
        self.assertEqual((answer.verdict, answer.solutions), ("undecided", None))

    def test_the_proof_is_printed_and_saved(self) -> None:
        self.assertIn("Matveev", str(pellsweep.extend(1, 3, 8, certificate=self.file)))
        self.assertIn("extension 120\n", self.file.read_text())
        pellsweep.solve(24, certificate=str(self.file))
        self.assertIn("b 24\n", self.file.read_text())

    def test_a_sweep_is_saved_and_verified(self) -> None:
        swept = pellsweep.sweep(to=10**6, out=self.file)
        self.assertEqual((swept.from_, swept.to, swept.candidates), (2, 10**6, 118_206))
        self.assertEqual(pellsweep.sweep(50, 60, "paper").from_, 50)
        self.assertEqual(pellsweep.verify(self.file, samples=50).verdict, "settled")
        short = pellsweep.verify(self.file, to=10**7, samples=50)
        self.assertEqual((short.verdict, short.problems[0].kind), ("rejected", "hole"))
        self.file.write_text("My run\n" + self.file.read_text())
        with self.assertWarnsRegex(UserWarning, "skipped line 1"):
            pellsweep.sweep(10**6, out=self.file)

    def test_bad_input_is_a_value_error(self) -> None:
        self.file.write_text("1, 2, 3\n")
        cases: list[tuple[Callable[..., Any], list[Any], str]] = [
            (pellsweep.solve, [0], "at least 1"),
            (pellsweep.solve, [-24], "negative"),
            (pellsweep.solve, [2.5], "must be an integer"),
            (pellsweep.solve, [float("nan")], "must be an integer"),
            (pellsweep.solve, [1e18], "rounded"),
            (pellsweep.solve, [None], "must be an integer"),
            (pellsweep.solve, [True], "must be an integer"),
            (pellsweep.solve, [10**31, "gap"], "limit"),
            (pellsweep.solve, [10**100_000], "limit"),
            (pellsweep.solve, [24, "guess"], "guess"),
            (pellsweep.pair, [2, 10**19], "limit"),
            (pellsweep.sweep, [9, 3], "9"),
            (pellsweep.sweep, [], "to must be an integer"),
            (pellsweep.system, ["x^3 = y^2", "x = z"], "column 3"),
            (pellsweep.extend, [1, 3, 3], "twice"),
            (pellsweep.extend, [1, 3, 10**5000], "1000 digits"),
            (pellsweep.verify, [self.file], "cannot read results"),
        ]
        for index, (function, arguments, cause) in enumerate(cases):
            with self.subTest(index), self.assertRaisesRegex(ValueError, cause):
                function(*arguments)
        with self.assertRaises(FileNotFoundError):
            pellsweep.verify(self.file.with_name("absent"))

    def assert_stops_on_ctrl_c(self, endless: Callable[[], object]) -> None:
        # The timer's thread needs the GIL to send the signal.
        timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
        self.addCleanup(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            timer.start()
            endless()

    def test_ctrl_c_stops_a_sweep(self) -> None:
        self.assert_stops_on_ctrl_c(lambda: pellsweep.sweep(9 * 10**18, threads=1))

    def test_ctrl_c_stops_a_check(self) -> None:
        pellsweep.sweep(100, method="paper", out=self.file)
        self.file.write_text(self.file.read_text().replace('"100"', f'"{10**15}"'))
        self.assert_stops_on_ctrl_c(lambda: pellsweep.verify(self.file, full=True, threads=1))


if __name__ == "__main__":
    unittest.main()
