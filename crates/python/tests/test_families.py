"""Sweeps of families, of triples and of the system with a common z."""

import contextlib
import io
import os
import signal
import tempfile
import unittest
from pathlib import Path

import pellsweep

ENDLESS = "k=2..1e12"


class Families(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.file = Path(folder.name) / "file"

    def test_triples_have_their_true_counts_and_a_statement(self) -> None:
        swept = pellsweep.triples(1500, out=self.file)
        self.assertEqual(
            (swept.verdict, swept.systems, swept.solutions, swept.checksum),
            ("settled", 2282, 2294, 356457198040),
        )
        self.assertEqual(pellsweep.triples(1, "1.5e3", out=self.file), swept)
        self.assertIn("2282 systems", str(pellsweep.verify(self.file).statement))

    def test_a_finding_names_a_triple_that_extends_irregularly(self) -> None:
        swept = pellsweep.triples(300, n=256)
        self.assertEqual((swept.verdict, len(swept.findings)), ("exception", 38))
        alone = pellsweep.extend(**swept.findings[0].parameters, n=256)
        self.assertNotEqual(alone.extensions, alone.regular)
        self.assertIn("EXCEPTION", str(swept))

    def test_ranges_may_be_texts_or_python_objects(self) -> None:
        equations = "x^2-a*z^2=1", "y^2-b*z^2=1"
        as_text = pellsweep.sweep_system(*equations, for_=["b=3..9", "a=2..b-1"], expect="z=0")
        as_objects = pellsweep.sweep_system(
            *equations, for_={"b": range(3, 10), "a": (2, "b-1")}, expect=["z=0"]
        )
        self.assertEqual((as_text, as_text.systems), (as_objects, 28))
        self.assertIn({"a": 3, "b": 8}, [found.parameters for found in as_text.findings])

    def test_an_expectation_is_counted(self) -> None:
        swept = pellsweep.sweep_extend(["k-1", "k+1", "16k^3-4k"], for_="k=2..100", expect="4k")
        self.assertEqual((swept.verdict, swept.solutions), ("settled", 198))
        self.assertIn({"expect": "d=4k", "met": 99}, swept.expectations)

    def test_a_common_z_has_a_known_finding(self) -> None:
        swept = pellsweep.sweep(1000, problem="common-z")
        self.assertEqual((swept.verdict, swept.candidates), ("settled", 2680))
        pair = {"parameters": {"a": 3, "b": 783}, "z1": 1, "z2": 56, "known": True}
        self.assertEqual(swept.findings, [pair])

    def test_bad_input_is_a_value_error(self) -> None:
        with self.assertRaisesRegex(ValueError, "reversed"):
            pellsweep.triples(9, 2)
        with self.assertRaisesRegex(ValueError, "step 1"):
            pellsweep.sweep_extend("k-1", "k+1", "4k", for_={"k": range(2, 9, 2)})
        with self.assertRaisesRegex(ValueError, "m"):
            pellsweep.sweep_extend("k-1", "k+1", "4m", for_="k=2..9")

    def test_ctrl_c_stops_a_sweep_that_shows_its_progress(self) -> None:
        self.addCleanup(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT))
        signal.signal(signal.SIGINT, signal.default_int_handler)

        def interrupt(share: float) -> None:
            if 0 < share < 1:
                os.kill(os.getpid(), signal.SIGINT)

        with self.assertRaises(KeyboardInterrupt):
            pellsweep.sweep_extend(
                "k-1", "k+1", "4k", for_=ENDLESS, out=self.file, progress=interrupt
            )
        self.assertEqual(pellsweep.verify(self.file, samples=0).problems[0].kind, "hole")

    def test_the_bar_goes_to_standard_error(self) -> None:
        class Screen(io.StringIO):
            def flush(self) -> None:
                if self.getvalue().count("\r") == 1:
                    raise KeyboardInterrupt

        screen = Screen()
        with contextlib.redirect_stderr(screen), self.assertRaises(KeyboardInterrupt):
            pellsweep.sweep_extend("k-1", "k+1", "4k", for_=ENDLESS, progress=True)
        self.assertRegex(screen.getvalue(), r"^\r\[ +\] +0\.0% in \d+ s\r +\r$")


if __name__ == "__main__":
    unittest.main()
