package decl_test

import (
	"go/parser"
	"go/token"
	"strings"
	"testing"

	"github.com/rederive/rederive/kernel/internal/cell"
	"github.com/rederive/rederive/kernel/internal/decl"
)

func parse(text string) (decl.File, error) {
	c, err := cell.Split(text)
	if err != nil {
		return decl.File{}, err
	}
	c.Unfinished()
	for _, command := range c.Commands {
		command.Args()
	}
	return decl.Parse(&decl.Origin{Count: 1, Lines: c.Lines}, c.Go)
}

func write(set decl.Set, file decl.File) decl.Program {
	selection := set.For(file)
	imports, _ := selection.Imports(func(string) string { return "" })
	return selection.Program(imports)
}

// FuzzCells takes two cells from their text to a program. What parsed as cells
// must parse as a program, and running the second again must change nothing.
func FuzzCells(f *testing.F) {
	f.Add("import (\n\tf \"fmt\"\n\t_ \"embed\"\n)\nconst (\n\tA = iota\n\tB, C\n)", "const B = `\n%x`\n%% -v\nf.Println(A)")
	f.Add("var a, b T = 1, g()\nvar c, _ = f()\n// doc\n//go:noinline\nfunc init_x() {}", "func (t *T[K]) M() {}\ntype T[K any] = U\n%exec f")
	f.Add("package main\n/* c */\nimport \"C\"\n!ls \\\n-l\nvar flag, x int", "//gonb:%main\nvar _ = x\r\n")
	f.Fuzz(checkCells)
}

// words are what FuzzWords builds cells from, as random bytes seldom get past the parser.
var words = []string{
	"\n", " ", "var ", "const ", "type ", "func ", "import ", "package ", "(", ")", "{", "}", "[", "]", ",", ";", "=", ".", "*",
	"a", "b", "_", "flag", "main", "init_a", "int", "1", `"C"`, `"fmt"`, "`", "/*", "*/", "//", "//go:a", "//line :1", "\\", "\r",
	"\n%%\n", "\n%exec ", "\n!a", "//gonb:", "() {}\n", "a, b ", "struct{\n}", "= 1, 2", "\uFEFF",
}

func FuzzWords(f *testing.F) {
	f.Add([]byte{2, 42, 43, 44}, []byte{5, 24, 41, 37})
	f.Add([]byte{3, 8, 19, 16, 26, 15, 20, 9}, []byte{30, 19, 31, 0, 6, 27})
	f.Fuzz(func(t *testing.T, first, second []byte) {
		spell := func(choices []byte) (text string) {
			for _, choice := range choices {
				text += words[int(choice)%len(words)]
			}
			return text
		}
		t.Logf("cells: %q, %q", spell(first), spell(second))
		checkCells(t, spell(first), spell(second))
	})
}

func checkCells(t *testing.T, first, second string) {
	earlier, errFirst := parse(first)
	file, errSecond := parse(second)
	if errFirst != nil || errSecond != nil {
		return
	}
	set := decl.Set{}.With(earlier).With(file)
	program := write(set, file)
	if _, err := parser.ParseFile(token.NewFileSet(), "", program.Source, 0); err != nil {
		t.Fatalf("%v in\n%s", err, program.Source)
	}
	for line := range strings.Count(program.Source, "\n") + 2 {
		if at, ok := program.Locate(line, 2); ok && !strings.HasPrefix(at.Explain(""), "cell [1] line ") {
			t.Fatalf("line %d is at %s", line, at)
		}
	}
	file, _ = parse(second)
	if again := write(set.With(file), file); again.Source != program.Source {
		t.Fatalf("first\n%s\nthen\n%s", program.Source, again.Source)
	}
}
