package nb

import (
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
)

// digestsVariable is where rederive's kernel lists "path=digest" for the packages outside the standard library.
const digestsVariable = "REDERIVE_PACKAGE_DIGESTS"

// key names everything that decides the call's result.
func (c memoCall) key() (string, error) {
	encoder := valueEncoder{mentions: new(mentions)}
	encoder.number(encoder.mentions.addType(c.arg.Type()))
	encoder.number(encoder.mentions.addType(c.result))
	if err := encoder.encode(c.arg); err != nil {
		return "", fmt.Errorf("its argument %w", err)
	}
	source, err := readCellSource(c.dir)
	if err != nil {
		return "", err
	}
	inputs, err := source.inputsOf(c, encoder.mentions)
	if err != nil {
		return "", err
	}

	// A cryptographic hash would slow the link of every cell, and nobody forges these keys.
	key := fnv.New128a()
	fmt.Fprintf(key, "%q %q %d\n", inputs.texts, encoder.mentions.layouts, len(encoder.data))
	key.Write(encoder.data)
	describeProcess(key, c.duringInit)
	digest, err := packagesDigest(c.dir, inputs.packages)
	if err != nil {
		return "", err
	}
	fmt.Fprintln(key, inputs.packages, digest)
	for _, path := range inputs.dataFiles {
		describeFiles(key, path)
	}
	for _, path := range inputs.strings {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !slices.Contains(inputs.dataFiles, path) {
			fmt.Fprintln(key, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return fmt.Sprintf("%x", key.Sum(nil)), nil
}

func describeProcess(key io.Writer, duringInit bool) {
	environment := slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "GONB_PIPE") || strings.HasPrefix(variable, digestsVariable)
	})
	slices.Sort(environment)
	dir, _ := os.Getwd()
	// Flags have their defaults until main parses them.
	fmt.Fprintf(key, "%q %q %q %t\n", environment, dir, os.Args[1:], duringInit && len(os.Args) > 1)
	if info, ok := debug.ReadBuildInfo(); ok {
		fmt.Fprintf(key, "%q %q\n", info.GoVersion, info.Settings)
	}
}

// describeFiles writes the content of a file, or of all in a folder. Being unreadable is a state like any other.
func describeFiles(key io.Writer, path string) {
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		describeFiles(key, filepath.Join(path, entry.Name()))
	}
	var size int64
	file, err := os.Open(path)
	if err == nil {
		size, err = io.Copy(key, file)
		file.Close()
	}
	fmt.Fprintf(key, "\n%q %d %v\n", path, size, err)
}

var listedDigests sync.Map

// packagesDigest returns a text that changes with the packages or any that they depend on.
func packagesDigest(dir string, paths []string) (string, error) {
	told := strings.Fields(os.Getenv(digestsVariable))
	if len(told) > 0 || len(paths) == 0 {
		told = slices.DeleteFunc(told, func(entry string) bool {
			path, _, _ := strings.Cut(entry, "=")
			return !slices.Contains(paths, path)
		})
		slices.Sort(told)
		return strings.Join(told, " "), nil
	}
	list, _ := listedDigests.LoadOrStore(fmt.Sprint(paths), sync.OnceValues(func() (string, error) { return listDigest(dir, paths) }))
	return list.(func() (string, error))()
}

// listDigest asks the go command which files make the packages, where the kernel has not told.
func listDigest(dir string, paths []string) (string, error) {
	const format = `{{if .Standard}}{{else if and .Module.Version (not .Module.Replace)}}{{.Module}}{{"\n"}}{{else}}` +
		`{{.Module.GoMod}}{{"\n"}}{{.Dir}}{{"\n"}}{{range .EmbedFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}{{end}}`
	list := exec.Command("go", append([]string{"list", "-deps", "-f", format}, paths...)...)
	list.Dir = dir
	out, err := list.Output()
	if err != nil {
		return "", fmt.Errorf("go list: %w", err)
	}
	program, err := os.Stat(filepath.Join(dir, "main.go"))
	if err != nil {
		return "", err
	}

	digest := fnv.New128a()
	digest.Write(out)
	for _, file := range localFiles(strings.Split(string(out), "\n")) {
		describeFiles(digest, file)
		if info, err := os.Stat(file); errors.Is(err, fs.ErrNotExist) || err == nil && info.ModTime().After(program.ModTime()) {
			return "", fmt.Errorf("%s was edited after the cell began", file)
		}
	}
	return fmt.Sprintf("%x", digest.Sum(nil)), nil
}

// localFiles picks the absolute paths among lines, and replaces each folder with the source files in it.
func localFiles(lines []string) []string {
	files := map[string]bool{}
	for _, path := range slices.DeleteFunc(lines, func(line string) bool { return !filepath.IsAbs(line) }) {
		entries, err := os.ReadDir(path)
		if err != nil {
			files[path] = true
		}
		for _, entry := range entries {
			if slices.Contains([]string{".go", ".s", ".c", ".h", ".cc", ".cpp", ".syso"}, filepath.Ext(entry.Name())) {
				files[filepath.Join(path, entry.Name())] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(files))
}
