//go:build peers

// vector_bits is the width of the vectors that this package's C++ was built for.
extern "C" int vector_bits() {
#if defined(__AVX512F__)
	return 512;
#elif defined(__AVX__)
	return 256;
#else
	return 128;
#endif
}
