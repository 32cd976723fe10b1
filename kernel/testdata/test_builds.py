"""What is built when, and from where."""

import shutil
import unittest
import zipfile

from harness import KernelCase


class Builds(KernelCase):
    def executables(self):
        (scratch,) = self.tmp.glob("*/.build")
        return {path: path.stat().st_mtime_ns for path in scratch.iterdir() if path.is_file() and path.stat().st_mode & 0o100}

    def test_unchanged_cell_skips_the_build_but_not_the_run(self):
        self.start()
        cell = "func pid() int { return os.Getpid() }\n%%\nfmt.Print(pid())"
        first = self.output(cell)
        built = self.executables()
        self.assertEqual(len(built), 1)
        self.output("var limit = 1.0 / 3\nfunc unrelated() []string { return strings.Fields(`a b`) }")
        self.assertNotEqual(self.output(cell), first)
        self.assertEqual(self.executables(), built)

    def test_programs_do_not_grow_with_the_session(self):
        self.start()
        sizes = set()
        for n in range(10, 30):
            self.output(f"func f{n}() int {{ return {n} }}")
            (program,) = self.tmp.glob("*/main.go")
            sizes.add(program.stat().st_size)
        self.assertEqual(len(sizes), 1)
        self.assertEqual(self.output("%%\nfmt.Print(f10() + f29())"), "39")

    def test_third_party_module_is_fetched_when_used(self):
        versions = self.dir.parent / "proxy/example.com/go-greet/@v"
        versions.mkdir(parents=True)
        (versions / "list").write_text("v1.0.0\nv1.1.0\n")
        for version in ("v1.0.0", "v1.1.0"):
            (versions / f"{version}.info").write_text(f'{{"Version": "{version}"}}')
            (versions / f"{version}.mod").write_text("module example.com/go-greet\n")
            with zipfile.ZipFile(versions / f"{version}.zip", "w") as archive:
                archive.writestr(f"example.com/go-greet@{version}/greet.go", f'package greet\nconst Version = "{version}"\n')
        self.start(GOPROXY=(self.dir.parent / "proxy").as_uri(), GOSUMDB="off", GOFLAGS="-modcacherw", GOMODCACHE=str(self.dir.parent / "cache"))
        self.output('import "example.com/go-greet"')
        cell = "%%\nfmt.Print(greet.Version)"
        self.assertIn("no required module", self.execute("%noautoget\n" + cell).reply["evalue"])
        self.assertEqual(self.output("%autoget\n" + cell), "v1.1.0")
        self.assertEqual(self.output("!*go get example.com/go-greet@v1.0.0\n" + cell), "v1.0.0")

    @unittest.skipUnless(shutil.which("cc"), "no C compiler is installed")
    def test_cgo(self):
        self.start(CGO_ENABLED="1")
        self.output('/*\nstatic int twice(int n) { return 2 * n; }\n*/\nimport "C"')
        self.assertEqual(self.output("%%\nfmt.Print(C.twice(21))"), "42")
