package nb

// Check fails the cell if err is not nil.
func Check(err error) {
	if err != nil {
		panic(err)
	}
}

// Must returns value, or fails the cell if err is not nil.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}
