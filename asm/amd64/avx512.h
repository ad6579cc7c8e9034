// AVX-512: thirty-two registers of 64 bytes. Edges use narrow loads and stores,
// not masks: a later load cannot take its value from a masked store in flight.

#define AVX512
#define VECTOR 64
#define IF_MANY(code) code
#define IF_FEW(code)
#define BY_REGISTERS(few, many) many
#define GROUP 4

#define IF_LINE_IS_1_VECTOR(code) code
#define IF_LINE_HAS_2_VECTORS(code)
#define IF_LINE_HAS_4_VECTORS(code)

#define A0   Z0
#define A1   Z1
#define A2   Z2
#define A3   Z3
#define RUN  Z4
#define TMP  Z5
#define TMP2 Z6
#define SUM  Z7
#define P0   Z8
#define P1   Z9
#define P2   Z10
#define P3   Z11
#define C0   Z12
#define C1   Z13
#define C2   Z14
#define C3   Z15
#define G0   Z16
#define G1   Z17
#define G2   Z18
#define G3   Z19
#define H0   Z20
#define H1   Z21
#define H2   Z22
#define H3   Z23

#define FMS_BY_ELEMENT(i, ptr, a, v)        BY_PRECISION(VFNMADD231PS.BCST, VFNMADD231PD.BCST) (i*SIZE)(ptr), a, v
#define FMA_BY_SECOND(i, offset, ptr, a, v) BY_PRECISION(VFMADD231PS.BCST, VFMADD231PD.BCST) (offset+i*SIZE)(ptr), a, v

#define FOLD_TO_256 VEXTRACTF64X4 $1, TMP, YTMP2; ADDP YTMP2, YTMP, YTMP
