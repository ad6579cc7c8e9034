// Float64 on amd64: the mnemonics, and the tiles that are four columns wide.

#define SIZE     8
#define LOG_SIZE 3
#define BY_PRECISION(single, double) double

#define MOVS       VMOVSD
#define DIVS       VDIVSD
#define COMPARES   VUCOMISD
#define BROADCAST  VBROADCASTSD
#define ADDP       VADDPD
#define SUBP       VSUBPD
#define MULP       VMULPD
#define DIVP       VDIVPD
#define MINP       VMINPD
#define MAXP       VMAXPD
#define SQRTP      VSQRTPD
#define FMADD231P  VFMADD231PD
#define FNMADD231P VFNMADD231PD
#define WIDEN

#define FOLD_TMP \
	FOLD_TO_256                  \
	VEXTRACTF128 $1, YTMP, XTMP2 \
	VADDPD       XTMP2, XTMP, XTMP \
	VUNPCKHPD    XTMP, XTMP, XTMP2 \
	VADDSD       XTMP2, XTMP, XTMP

#define LOAD_QUAD(ptr)   VMOVUPS (ptr), YRUN
#define STORE_QUAD(ptr)  VMOVUPS YRUN, (ptr)
#define LOAD_UPPER_QUAD  MOVE_ROWS_IN(YA0, YA1, YA2, YA3)
#define STORE_UPPER_QUAD MOVE_ROWS_OUT(YA0, YA1, YA2, YA3)

// LOAD_PAIR takes two rows of R from four columns. The blends do half the
// transpose, and leave the shuffle ports free.
#define LOAD_PAIR(offset, even, odd) \
	VMOVUPS        (offset)COLUMN0(TILE), XTMP  \
	VMOVUPS        (offset)COLUMN1(TILE), XTMP2 \
	VBROADCASTF128 (offset)COLUMN2(TILE), even  \
	VBROADCASTF128 (offset)COLUMN3(TILE), odd   \
	VBLENDPD       $12, even, YTMP, YTMP        \
	VBLENDPD       $12, odd, YTMP2, YTMP2       \
	VUNPCKLPD   YTMP2, YTMP, even                       \
	VUNPCKHPD   YTMP2, YTMP, odd

#define LOAD_LOWER_QUAD LOAD_PAIR(0, YA0, YA1); LOAD_PAIR(16, YA2, YA3)

#define STORE_LOWER_QUAD \
	VUNPCKLPD  YA1, YA0, YTMP          \
	VUNPCKHPD  YA1, YA0, YTMP2         \
	VUNPCKLPD  YA3, YA2, YA0           \
	VUNPCKHPD  YA3, YA2, YA1           \
	VPERM2F128 $0x31, YA0, YTMP, YA2   \
	VPERM2F128 $0x31, YA1, YTMP2, YA3  \
	VPERM2F128 $0x20, YA0, YTMP, YA0   \
	VPERM2F128 $0x20, YA1, YTMP2, YA1  \
	VMOVUPS    YA0, COLUMN0(TILE)      \
	VMOVUPS    YA1, COLUMN1(TILE)      \
	VMOVUPS    YA2, COLUMN2(TILE)      \
	VMOVUPS    YA3, COLUMN3(TILE)

#define LOAD_TRIANGLE \
	VXORPS         YTMP, YTMP, YTMP      \
	VMOVUPS        AT0, YA0              \
	VMOVHPD        (8)AT1, XTMP, XA1     \
	VINSERTF128    $1, (16)AT1, YA1, YA1 \
	VINSERTF128    $1, (16)AT2, YTMP, YA2 \
	VBROADCASTSD   (24)AT3, YA3          \
	VBLENDPD       $8, YA3, YTMP, YA3

#define STORE_TRIANGLE \
	VMOVUPS      YA0, AT0         \
	VMOVHPD      XA1, (8)AT1      \
	VEXTRACTF128 $1, YA1, (16)AT1 \
	VEXTRACTF128 $1, YA2, (16)AT2 \
	VEXTRACTF128 $1, YA3, XTMP    \
	VMOVHPD      XTMP, (24)AT3

#define PIVOTS_TO_TMP VBLENDPD $2, YA1, YA0, YTMP; VBLENDPD $8, YA3, YA2, YTMP2; VBLENDPD $12, YTMP2, YTMP, YTMP
