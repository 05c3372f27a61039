"""Real lessons, with their parameters edited and their cells rerun at random. JupyterTests runs this."""
import json
import os
import random
import re
import unittest
from pathlib import Path

from test_kernel import Kernel

LESSONS = Path(os.environ.get("DIRACGRID_LESSONS", Path(__file__).resolve().parents[3] / "notebooks"))
SAMPLES = os.environ.get("DIRACGRID_SAMPLES", "")
MOVES = int(SAMPLES) if SAMPLES.isdigit() else 40
EDITS = [(r'"132Sn"', '"48Ca"'), (r"\bbox = 20\b", "box = 16"), (r"\bn = 500\b", "n = 300"), (r"\bkappa = -?1\b", "kappa = -2")]


def code_cells(path):
    """Each cell's source and tags."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [("".join(c["source"]), c["metadata"].get("tags", [])) for c in cells if c["cell_type"] == "code"]


def show(kernel, code, id):
    """What a cell shows, and whether it is marked as out of date."""
    reply, outputs = kernel.run(code, id=id)
    text = "".join(m["content"].get("text", "") for m in outputs)
    data = [m["content"]["data"] for m in outputs if "data" in m["content"]]
    return (reply["status"], text, [d for d in data if "⏳" not in str(d)]), "is out of date" in text


class Tweaks(unittest.TestCase):
    def start(self):
        kernel = Kernel(LESSONS)
        self.addCleanup(kernel.close)
        return kernel

    def run_all(self, kernel, sources, with_ids=True):
        shown = [show(kernel, code, str(i) if with_ids else None) for i, code in enumerate(sources)]
        self.assertEqual([], [result[1] for result, is_marked in shown if is_marked])
        return [result for result, _ in shown]

    def test_every_output_is_that_of_run_all_or_is_marked(self):
        for number, with_ids in [(6, True), (8, False)]:
            [path] = LESSONS.glob(f"{number:02}-*.ipynb")
            with self.subTest(path.name):
                self.tweak(code_cells(path), random.Random(number), with_ids)

    def tweak(self, cells, dice, with_ids):
        sources = [code for code, _ in cells]
        place = next(i for i, (_, tags) in enumerate(cells) if "parameters" in tags)
        settings = sorted({sources[place], *(re.sub(old, new, sources[place]) for old, new in EDITS)})
        self.assertGreater(len(settings), 2)

        # A second Run All makes every variable anew, so one other kernel gives all the references.
        reference = self.start()
        right = {s: self.run_all(reference, [*sources[:place], s, *sources[place + 1:]], with_ids) for s in settings}
        reference.close()

        kernel = self.start()
        self.run_all(kernel, sources, with_ids)
        marked = changed_and_right = 0
        first = right[sources[place]]
        for move in range(MOVES):
            i = place if move % 10 == 0 else dice.randrange(place + 1, len(sources))
            if i == place:
                sources[i] = dice.choice(settings)
            result, is_marked = show(kernel, sources[i], str(i) if with_ids else None)
            marked += is_marked
            if not is_marked and "timing" not in cells[i][1]:
                self.assertTrue(right[sources[place]][i] == result, f"move {move}: {sources[i]}")
                changed_and_right += result != first[i]
        kernel.close()
        print(f"{MOVES} moves: {marked} marked, and {changed_and_right} changed and right")
        self.assertGreater(marked, 0)

    @unittest.skipUnless("DIRACGRID_LESSONS" in os.environ, "It takes minutes.")
    def test_run_all_marks_nothing_in_any_lesson(self):
        for path in sorted(LESSONS.glob("*.ipynb")):
            with self.subTest(path.name):
                kernel = self.start()
                self.run_all(kernel, [code for code, _ in code_cells(path)], with_ids=False)
                kernel.close()


if __name__ == "__main__":
    unittest.main()
