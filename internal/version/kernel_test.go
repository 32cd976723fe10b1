package version

import (
	"testing"
	"testing/fstest"
)

func TestOnlyTheKernelsCodeChangesItsID(t *testing.T) {
	empty, err := KernelID(fstest.MapFS{})
	if err != nil {
		t.Fatal(err)
	}
	for path, decides := range map[string]bool{
		"kernel/internal/build/link.go": true, "go.mod": true, "report/internal/execute/client.go": true,
		"kernel/kernel_test.go": false, "kernel/internal/cell/testdata/seed": false,
		"notebooks/reserve.ipynb": false, "figures/claims.json": false, "lib/nb/doc.go": false,
	} {
		if id, err := KernelID(fstest.MapFS{path: {}}); err != nil || (id != empty) != decides {
			t.Errorf("%s changed the id: %v (%v)", path, id != empty, err)
		}
	}
}
