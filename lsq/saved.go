package lsq

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
)

// The envelope of a saved state, which no version may change. docs/saved-state.md
// is the definition.
const (
	magic        = "chol/lsq"
	headerSize   = len(magic) + 4 + 4 + 8 // with the version, the kind and the length
	checksumSize = 4

	// version is the one that this release writes. It reads all up to that.
	version = 2
)

type kind uint32

const regressionKind, windowKind kind = 1, 2

func (k kind) String() string {
	switch k {
	case regressionKind:
		return "Regression"
	case windowKind:
		return "Window"
	}
	return fmt.Sprint("type numbered ", uint32(k))
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("lsq: the saved state is damaged: "+format, args...)
}

func seal(k kind, body []byte) []byte {
	length := headerSize + len(body) + checksumSize
	data := append(make([]byte, 0, length), magic...)
	data = binary.LittleEndian.AppendUint32(data, version)
	data = binary.LittleEndian.AppendUint32(data, uint32(k))
	data = binary.LittleEndian.AppendUint64(data, uint64(length))
	data = append(data, body...)
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// unseal returns a codec that reads the body.
func unseal(k kind, data []byte) (*codec, error) {
	if n := min(len(data), len(magic)); string(data[:n]) != magic[:n] {
		return nil, errors.New("lsq: this is not a saved state: it does not begin with " + magic)
	}
	end := len(data) - checksumSize
	if end < headerSize {
		return nil, damaged("it is cut short, at %d bytes", len(data))
	}
	fields := data[len(magic):]
	savedVersion := binary.LittleEndian.Uint32(fields)
	savedKind := kind(binary.LittleEndian.Uint32(fields[4:]))
	length := binary.LittleEndian.Uint64(fields[8:])
	switch {
	case savedVersion < 1 || savedVersion > version:
		return nil, fmt.Errorf("lsq: the saved state has version %d, and this release reads versions 1 to %d", savedVersion, version)
	case length != uint64(len(data)):
		return nil, damaged("it has %d bytes, and should have %d", len(data), length)
	case binary.LittleEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]):
		return nil, damaged("its checksum is wrong")
	case savedKind != k:
		return nil, fmt.Errorf("lsq: the saved state is that of a %v, not a %v", savedKind, k)
	}
	return &codec{reading: true, version: savedVersion, body: data[headerSize:end]}, nil
}

// save writes the zero value as an empty body.
func (m *model) save(k kind, fields func(*codec)) ([]byte, error) {
	if m.invalid != nil {
		return nil, m.invalid
	}
	c := codec{version: version}
	if m.fit != nil {
		fields(&c)
	}
	if c.err != nil {
		return nil, c.err
	}
	return seal(k, c.body), nil
}

// restore sets *dst only if all is well.
func restore[T Regression | Window](dst *T, k kind, data []byte, fields func(*T, *codec)) error {
	if dst == nil {
		return fmt.Errorf("lsq: a saved state cannot be loaded into a nil *%v", k)
	}
	c, err := unseal(k, data)
	if err != nil {
		return err
	}
	var loaded T
	if len(c.body) > 0 {
		fields(&loaded, c)
	}
	c.require(len(c.body) == 0, "the length")
	if c.err != nil {
		return c.err
	}
	*dst = loaded
	return nil
}

func toText(data []byte, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	return base64.StdEncoding.AppendEncode(nil, data), nil
}

func fromText(text []byte, unmarshalBinary func([]byte) error) error {
	data, err := base64.StdEncoding.Strict().AppendDecode(nil, text)
	if err != nil {
		return damaged("%w", err)
	}
	return unmarshalBinary(data)
}

// The Marshal methods take values, or encoding/json would pass over a field that
// it cannot address, and write {}.

// MarshalBinary saves the whole state, options included, in a form that every
// architecture and every later release can load.
func (r Regression) MarshalBinary() ([]byte, error) { return r.save(regressionKind, r.fields) }

// UnmarshalBinary replaces r, which may be the zero value, by a saved regression. The loaded
// regression goes on as if it had never stopped. If the data is cut short, changed, that of a
// [Window] or of a later version of the format, it returns an error and leaves r as it was.
func (r *Regression) UnmarshalBinary(data []byte) error {
	return restore(r, regressionKind, data, (*Regression).fields)
}

// MarshalText is [Regression.MarshalBinary] in base64. In JSON it is a string.
func (r Regression) MarshalText() ([]byte, error) { return toText(r.MarshalBinary()) }

// UnmarshalText is [Regression.UnmarshalBinary] for the text form.
func (r *Regression) UnmarshalText(text []byte) error { return fromText(text, r.UnmarshalBinary) }

// MarshalBinary saves the whole state as [Regression.MarshalBinary] does. The state
// includes the window's rows.
func (w Window) MarshalBinary() ([]byte, error) { return w.save(windowKind, w.fields) }

// UnmarshalBinary replaces w by a saved window, as [Regression.UnmarshalBinary] does.
func (w *Window) UnmarshalBinary(data []byte) error {
	return restore(w, windowKind, data, (*Window).fields)
}

// MarshalText is [Window.MarshalBinary] in base64. In JSON it is a string.
func (w Window) MarshalText() ([]byte, error) { return toText(w.MarshalBinary()) }

// UnmarshalText is [Window.UnmarshalBinary] for the text form.
func (w *Window) UnmarshalText(text []byte) error { return fromText(text, w.UnmarshalBinary) }
