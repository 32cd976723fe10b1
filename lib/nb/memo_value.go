package nb

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"time"
)

// Values are written bit for bit, with their unexported fields and shared
// pointers. gob and JSON would drop those silently, and order maps at random.

// maxValueDepth stops a slice or map that contains itself.
const maxValueDepth = 100_000

type valueEncoder struct {
	data []byte
	// mentions is set for an argument. Any other value is to be decoded, and may hold no interface.
	mentions *mentions
	pointers map[pointerTo]uint64
	depth    int
}

type pointerTo struct {
	address uintptr
	target  reflect.Type
}

func (e *valueEncoder) number(n uint64) { e.data = binary.LittleEndian.AppendUint64(e.data, n) }

func (e *valueEncoder) text(s string) {
	e.number(uint64(len(s)))
	e.data = append(e.data, s...)
}

func (e *valueEncoder) encode(v reflect.Value) error {
	if e.depth++; e.depth > maxValueDepth {
		return errors.New("is nested without end")
	}
	defer func() { e.depth-- }()
	switch kind := v.Kind(); {
	case v.CanInt():
		e.number(uint64(v.Int()))
	case v.CanUint():
		e.number(v.Uint())
	case v.CanFloat():
		e.number(math.Float64bits(v.Float()))
	case v.CanComplex():
		e.number(math.Float64bits(real(v.Complex())))
		e.number(math.Float64bits(imag(v.Complex())))
	case kind == reflect.String:
		e.text(v.String())
		if e.mentions != nil {
			e.mentions.addString(v.String())
		}
	case kind == reflect.Struct:
		return e.each(v.NumField(), v.Field)
	case kind == reflect.Array:
		return e.each(v.Len(), v.Index)
	case v.IsZero():
		e.number(0)
	case kind == reflect.Bool:
		e.number(1)
	case kind == reflect.Slice:
		e.number(uint64(v.Len()) + 1)
		return e.each(v.Len(), v.Index)
	case kind == reflect.Map:
		return e.encodeMap(v)
	case kind == reflect.Pointer && v.Type() != reflect.TypeFor[*time.Location](): // The local zone is known by its address.
		return e.encodePointer(v)
	case kind == reflect.Interface && e.mentions != nil:
		e.number(e.mentions.addType(v.Elem().Type()))
		return e.encode(v.Elem())
	default:
		return fmt.Errorf("holds a value of type %s", v.Type())
	}
	return nil
}

func (e *valueEncoder) each(n int, part func(int) reflect.Value) error {
	for i := range n {
		if err := e.encode(part(i)); err != nil {
			return err
		}
	}
	return nil
}

// encodePointer numbers pointers from 1, and writes the target of each only once.
func (e *valueEncoder) encodePointer(v reflect.Value) error {
	key := pointerTo{v.Pointer(), v.Type()}
	if id, seen := e.pointers[key]; seen {
		e.number(id)
		return nil
	}
	if e.pointers == nil {
		e.pointers = map[pointerTo]uint64{}
	}
	e.pointers[key] = uint64(len(e.pointers)) + 1
	e.number(e.pointers[key])
	return e.encode(v.Elem())
}

func (e *valueEncoder) encodeMap(v reflect.Value) error {
	type entry struct {
		order      []byte
		key, value reflect.Value
	}
	var entries []entry
	for key, value := range v.Seq2() {
		alone := valueEncoder{depth: e.depth}
		if e.mentions != nil {
			alone.mentions = new(mentions)
		}
		if err := alone.encode(key); err != nil {
			return err
		}
		if alone.mentions != nil {
			alone.data = append(alone.data, alone.mentions.layouts...) // Keys of equal bits can differ in type.
		}
		entries = append(entries, entry{alone.data, key, value})
	}
	slices.SortFunc(entries, func(a, b entry) int { return bytes.Compare(a.order, b.order) })
	e.number(uint64(len(entries)) + 1)
	for _, entry := range entries {
		if err := e.each(2, func(i int) reflect.Value { return [2]reflect.Value{entry.key, entry.value}[i] }); err != nil {
			return err
		}
	}
	return nil
}

type valueDecoder struct {
	data     []byte
	pointers []reflect.Value
}

// decodeValue sets v, which is zero and addressable, from what valueEncoder wrote for its type.
func decodeValue(data []byte, v reflect.Value) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("damaged value: %v", cause)
		}
	}()
	d := valueDecoder{data: slices.Clip(data)}
	if d.decode(v); len(d.data) > 0 {
		return errors.New("damaged value: bytes are left over")
	}
	return nil
}

func (d *valueDecoder) take(n uint64) (taken []byte) {
	taken, d.data = d.data[:n], d.data[n:]
	return taken
}

func (d *valueDecoder) number() uint64 { return binary.LittleEndian.Uint64(d.take(8)) }

func (d *valueDecoder) decode(v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			field := v.Field(i)
			d.decode(reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()) // It may be unexported.
		}
	case reflect.Array:
		for i := range v.Len() {
			d.decode(v.Index(i))
		}
	default:
		d.decodeFrom(d.number(), v)
	}
}

// decodeFrom sets a value whose encoding starts with the number n.
func (d *valueDecoder) decodeFrom(n uint64, v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanInt():
		v.SetInt(int64(n))
	case v.CanUint():
		v.SetUint(n)
	case v.CanFloat():
		v.SetFloat(math.Float64frombits(n))
	case v.CanComplex():
		v.SetComplex(complex(math.Float64frombits(n), math.Float64frombits(d.number())))
	case n == 0:
	case kind == reflect.Bool:
		v.SetBool(true)
	case kind == reflect.String:
		v.SetString(string(d.take(n)))
	case kind == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), int(n-1), int(n-1)))
		for i := range v.Len() {
			d.decode(v.Index(i))
		}
	case kind == reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		for range n - 1 {
			key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
			d.decode(key)
			d.decode(value)
			v.SetMapIndex(key, value)
		}
	case n <= uint64(len(d.pointers)):
		v.Set(d.pointers[n-1])
	default:
		d.pointers = append(d.pointers, reflect.New(v.Type().Elem()))
		v.Set(d.pointers[len(d.pointers)-1])
		d.decode(v.Elem())
	}
}
