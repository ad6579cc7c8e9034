package lsq

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"encoding/json"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func savedForm(tb testing.TB, m fitter) []byte {
	data, err := m.MarshalBinary()
	require.NoError(tb, err)
	return data
}

func filled[T fitter](tb testing.TB, m T, rows int) T {
	rng := newRand()
	for range rows {
		require.NoError(tb, pushTo(m, patchy(rng)))
	}
	return m
}

// resealed mends the length and the checksum of changed data.
func resealed(data []byte) []byte {
	data, end := slices.Clone(data), len(data)-checksumSize
	binary.LittleEndian.PutUint64(data[headerSize-8:], uint64(len(data)))
	binary.LittleEndian.PutUint32(data[end:], crc32.ChecksumIEEE(data[:end]))
	return data
}

// One fit is reloaded at every step and asked nothing. The other is never reloaded.
func TestLoadedFitGoesOnBitForBit(t *testing.T) {
	for name, next := range streams {
		if testing.Short() && name != "aliased spell" {
			continue
		}
		for _, o := range append(everyCombination(), Options{Intercept: true, Decay: 1e-5}) {
			for _, build := range []func() *trial{
				func() *trial { return windowTrial(o, 3, 17) },
				func() *trial { return regressionTrial(o, 3, 30) },
			} {
				rng, steady, reloaded := newRand(), build(), build()
				for step := range 130 {
					row := next(rng, step)
					require.Equal(t, steady.push(row), reloaded.push(row))
					reloaded.reload(t)
					want, _ := steady.Summary()
					require.Equal(t, savedForm(t, steady), savedForm(t, reloaded), "%s, %v, step %d", name, steady, step)
					if step%10 == 9 {
						got, _ := reloaded.Summary()
						require.Equal(t, want, got)
					}
				}
			}
		}
	}
}

func TestLoadingReplacesAFitInUse(t *testing.T) {
	from, into := filled(t, Options{Ridge: 1, Decay: 0.9}.New(3), 20), filled(t, Options{true, 2, 0.5}.New(3), 9)
	summaryOf(t, into)
	data := savedForm(t, from)
	require.NoError(t, into.UnmarshalBinary(data))
	clear(data)
	require.Equal(t, summaryOf(t, from), summaryOf(t, into))
}

func TestJSONAndGob(t *testing.T) {
	type state struct {
		Regression, ZeroRegression   Regression
		Window, ZeroWindow           Window
		ToRegression, ToNoRegression *Regression
		ToWindow, ToNoWindow         *Window
		Arms                         map[string]Regression
	}
	o := Options{true, 0.5, 0.9}
	r, w := filled(t, o.New(3), 20), filled(t, o.NewWindow(3, 9), 20)
	before := state{Regression: *r, Window: *w, ToRegression: r, ToWindow: w, Arms: map[string]Regression{"a": *r}}
	for name, roundTrip := range map[string]func(from state, to *state){
		"json": func(from state, to *state) {
			data, err := json.Marshal(from) // by value, so that no field has an address
			require.NoError(t, err)
			require.NoError(t, json.Unmarshal(data, to))
		},
		"gob": func(from state, to *state) {
			var pipe bytes.Buffer
			require.NoError(t, gob.NewEncoder(&pipe).Encode(from))
			require.NoError(t, gob.NewDecoder(&pipe).Decode(to))
		},
	} {
		var after state
		roundTrip(before, &after)
		arm := after.Arms["a"]
		for got, want := range map[fitter]fitter{&after.Regression: r, after.ToRegression: r, &arm: r, &after.Window: w, after.ToWindow: w} {
			require.Equal(t, summaryOf(t, want), summaryOf(t, got), name)
		}
		require.Zero(t, after.ZeroRegression)
		require.Zero(t, after.ZeroWindow)
		require.Nil(t, after.ToNoRegression)
		require.Nil(t, after.ToNoWindow)
	}
	require.Error(t, json.Unmarshal([]byte("{}"), r))
	require.ErrorContains(t, (*Window)(nil).UnmarshalBinary(savedForm(t, w)), "nil *Window")
}

func TestDamageIsRefused(t *testing.T) {
	o := Options{true, 0.5, 0.9}
	for _, m := range []fitter{filled(t, o.New(3), 5), filled(t, o.NewWindow(3, 2), 5)} {
		data := savedForm(t, m)
		text, err := m.MarshalText()
		require.NoError(t, err)
		filled(t, m, 3)
		before := savedForm(t, m)
		for _, form := range []struct {
			good []byte
			load func([]byte) error
		}{{data, m.UnmarshalBinary}, {text, m.UnmarshalText}} {
			require.Error(t, form.load(append(slices.Clone(form.good), 'A')))
			for i := range form.good {
				require.ErrorContains(t, form.load(form.good[:i]), "saved state")
				changed := slices.Clone(form.good)
				for change := 1; change < 256 && (change < 3 || !testing.Short()); change++ {
					changed[i]++
					if form.load(changed) == nil {
						t.Fatalf("byte %d was changed to %d unnoticed", i, changed[i])
					}
				}
			}
		}
		later := slices.Clone(data)
		later[len(magic)]++
		require.ErrorContains(t, m.UnmarshalBinary(resealed(later)), "has version 3")
		require.Equal(t, before, savedForm(t, m))
	}
	require.ErrorContains(t, new(Window).UnmarshalBinary(savedForm(t, New(1))), "of a Regression, not a Window")
}

func TestFalseSizesAllocateLittle(t *testing.T) {
	for _, m := range []fitter{filled(t, New(3), 5), filled(t, NewWindow(3, 4), 5)} {
		good := savedForm(t, m)
		for word := range 2 {
			for _, size := range []uint64{2, 5, 1000, 1 << 20, 1<<31 - 1, 1<<32 + 3, 1<<63 - 1, math.MaxUint64} {
				data := slices.Clone(good)
				binary.LittleEndian.PutUint64(data[headerSize+word*wordSize:], size)
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				err := m.UnmarshalBinary(resealed(data))
				runtime.ReadMemStats(&after)
				require.ErrorContains(t, err, "out of range")
				require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<15))
			}
		}
		require.Equal(t, good, savedForm(t, m))
	}
}

// FuzzSavedState mends the checksum, or hardly an input would reach the body.
func FuzzSavedState(f *testing.F) {
	for _, o := range []Options{{}, {true, 0.5, 0.9}} {
		f.Add(savedForm(f, filled(f, o.New(3), 6)))
		f.Add(savedForm(f, filled(f, o.NewWindow(3, 5), 7)))
	}
	f.Add(savedForm(f, Options{Intercept: true}.NewWindow(0, 1)))
	f.Add(savedForm(f, new(Window)))
	for _, name := range []string{"v1/regression.bin", "v1/given-up.bin", "v1/window.bin", "v2/regression.bin", "v2/window-step.bin"} {
		data, err := os.ReadFile(filepath.Join("testdata", name))
		require.NoError(f, err)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, w := new(Regression), new(Window)
		for i, m := range []fitter{r, w} {
			inner := []*model{&r.model, &w.model}[i]
			if m.UnmarshalText(data) != nil && m.UnmarshalBinary(data) != nil {
				require.Equal(t, zeroLike(m), m)
			}
			if len(data) < headerSize+checksumSize || m.UnmarshalBinary(resealed(data)) != nil {
				continue
			}
			if data[len(magic)] == version {
				require.Equal(t, resealed(data), savedForm(t, m))
			}
			if inner.fit == nil {
				continue
			}
			rng, inputs := newRand(), inner.fit.inputs()
			for range 7 {
				requireNoSilentNaN(t, m, inputs)
				o := observe(rng, inputs+1, 1)
				// A forged state may be refused at any step, but must not panic.
				_ = pushTo(m, weighted{observation{o.x[1:], o.y}, 2})
				_ = r.Remove(o.x[1:], o.y)
			}
		}
	})
}
