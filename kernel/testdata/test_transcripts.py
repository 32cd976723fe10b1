"""Replays transcripts/*.txt, each on a kernel of its own.

A transcript is a list of sections. "-- file NAME --" writes a file, "-- cell --" runs
a cell, and "-- want --" holds the outputs of the cell above, which otherwise must have none.
In those, "…" stands for any text, $DIR for the test's folder and $NB for lib/nb.
"-- library --" lets cells import this repository. The kernel starts in notebooks/.
"""

import pathlib
import re

from harness import KernelCase

NB = "github.com/rederive/rederive/lib/nb"


class Transcripts(KernelCase):
    def replay(self, path):
        parts = re.split(r"^-- (\w+) ?(.*) ?--\n", path.read_text().replace("$NB", NB), flags=re.M)[1:]
        sections = list(zip(parts[0::3], parts[1::3], parts[2::3])) + [("end", "", "")]
        self.manager = None
        for (kind, name, text), (next_kind, _, next_text) in zip(sections, sections[1:]):
            if kind == "library":
                self.use_library()
            elif kind == "file":
                self.write(name.strip(), text)
            elif kind == "cell":
                if not self.manager:
                    self.start("notebooks")
                self.check(text.rstrip("\n"), next_text if next_kind == "want" else "")

    def check(self, code, want):
        result = self.execute(code, stop_on_error=False)
        got = result.transcript().replace(str(self.dir), "$DIR")
        if not re.fullmatch(".*".join(map(re.escape, want.split("…"))), got, re.S):
            self.fail(f"cell [{result.reply['execution_count']}]:\n{code}\n-- got --\n{got}-- want --\n{want}")
        self.assertEqual(result.status == "error", any(m["msg_type"] == "error" for m in result.outputs), code)


for transcript in sorted((pathlib.Path(__file__).parent / "transcripts").glob("*.txt")):
    setattr(Transcripts, "test_" + transcript.stem, lambda self, path=transcript: self.replay(path))
