#include "textflag.h"
#include "go_asm.h"

// Shuffles of the eight cells in each half of a vector: each takes the cell 1, 2
// or 4 to its left, or itself if there is none; or all take the last.
DATA shuffles<>+0(SB)/8, $0x0504030201000100
DATA shuffles<>+8(SB)/8, $0x0d0c0b0a09080706
DATA shuffles<>+16(SB)/8, $0x0302010003020100
DATA shuffles<>+24(SB)/8, $0x0b0a090807060504
DATA shuffles<>+32(SB)/8, $0x0706050403020100
DATA shuffles<>+40(SB)/8, $0x0706050403020100
DATA shuffles<>+48(SB)/8, $0x0f0e0f0e0f0e0f0e
DATA shuffles<>+56(SB)/8, $0x0f0e0f0e0f0e0f0e
GLOBL shuffles<>(SB), RODATA|NOPTR, $64

DATA columns<>+0(SB)/8, $0x0706050403020100
DATA columns<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL columns<>(SB), RODATA|NOPTR, $16

#define RESTART Y15
#define OPEN    Y14
#define EXTEND  Y13
#define RAMP    Y12 // what extending a gap costs from a vector's first cell to each
#define BY_1    Y11
#define BY_2    Y10
#define BY_4    Y9
#define LAST    Y8
#define SCORES  Y7  // of the row's letter against each code
#define CARRY   Y6  // the running maximum of the vectors to the left
#define ROW_MAX Y5
#define LOWEST  Y4

// In the frame: RAMP + OPEN, and the cost of extending a gap across a vector.
#define UNRAMP 0(SP)
#define ACROSS 32(SP)

// ABOVE turns the row in DX into the one above, and points SI at its cells and R11 at the text that follows them.
// R12 is the width in bytes.
#define ABOVE \
	DECQ  DX;                  \
	MOVQ  band_width(AX), R12; \
	ADDQ  R12, R12;            \
	MOVQ  R12, SI;             \
	IMULQ DX, SI;              \
	ADDQ  band_cells(AX), SI;  \
	MOVQ  band_text(AX), R11;  \
	LEAQ  (R11)(DX*2), R11

// func fillAVX2(b *band, first, last int)
TEXT ·fillAVX2(SB), NOSPLIT, $64-24
	MOVQ b+0(FP), AX
	MOVQ first+8(FP), DX
	MOVQ last+16(FP), R10
	MOVQ band_insertions(AX), R8
	MOVQ band_read(AX), R9
	ABOVE

	VPBROADCASTW   band_restart(AX), RESTART
	VPBROADCASTW   band_open(AX), OPEN
	VPBROADCASTW   band_extend(AX), EXTEND
	VPMOVZXBW      columns<>(SB), RAMP
	VPMULLW        EXTEND, RAMP, RAMP
	VPADDW         OPEN, RAMP, Y0
	VMOVDQU        Y0, UNRAMP
	VPSLLW         $4, EXTEND, Y0
	VMOVDQU        Y0, ACROSS
	VBROADCASTI128 shuffles<>+0(SB), BY_1
	VBROADCASTI128 shuffles<>+16(SB), BY_2
	VBROADCASTI128 shuffles<>+32(SB), BY_4
	VBROADCASTI128 shuffles<>+48(SB), LAST
	VPCMPEQW       LOWEST, LOWEST, LOWEST
	VPSLLW         $15, LOWEST, LOWEST

row:
	LEAQ           (SI)(R12*1), DI
	MOVBLZX        (R9)(DX*1), BX
	SHLL           $4, BX
	VBROADCASTI128 band_pairScores(AX)(BX*1), SCORES
	VMOVDQA        LOWEST, CARRY
	VMOVDQA        LOWEST, ROW_MAX
	XORL           CX, CX

vector:
	VPSHUFB (R11)(CX*1), SCORES, Y1
	VPMAXSW (SI)(CX*1), RESTART, Y0
	VPADDSW Y1, Y0, Y0           // ending in a pair
	VPMAXSW Y0, ROW_MAX, ROW_MAX
	VPADDSW RAMP, Y0, Y1

	// Insertions come from one column to the right. A load across two fresh stores would stall, so they are shifted here.
	VMOVDQU    (R8)(CX*1), Y2
	VPERM2I128 $0x21, 32(R8)(CX*1), Y2, Y3
	VPALIGNR   $2, Y2, Y3, Y3
	VPSUBSW    OPEN, Y0, Y2
	VPMAXSW    Y3, Y2, Y2
	VPSUBSW    EXTEND, Y2, Y2
	VMOVDQU    Y2, (R8)(CX*1)
	VPMAXSW    Y3, Y0, Y0

	// With the ramp added, extending a deletion is free, and the best one is a running maximum.
	VPSHUFB    BY_1, Y1, Y2
	VPMAXSW    Y2, Y1, Y1
	VPSHUFB    BY_2, Y1, Y2
	VPMAXSW    Y2, Y1, Y1
	VPSHUFB    BY_4, Y1, Y2
	VPMAXSW    Y2, Y1, Y1
	VPSHUFB    LAST, Y1, Y2
	VPERM2I128 $0x02, CARRY, Y2, Y3 // the low half's maximum for the high half
	VPMAXSW    CARRY, Y1, Y1
	VPMAXSW    Y3, Y1, Y1
	VPSUBSW    UNRAMP, Y1, Y1
	VPMAXSW    Y1, Y0, Y0
	VMOVDQU    Y0, (DI)(CX*1)

	VPERM2I128 $0x01, Y2, Y2, Y3
	VPMAXSW    Y3, Y2, Y2
	VPMAXSW    Y2, CARRY, CARRY
	VPSUBSW    ACROSS, CARRY, CARRY
	ADDQ       $32, CX
	CMPQ       CX, R12
	JB         vector

	INCQ         DX
	VMOVD        DX, X1
	VPBROADCASTW X1, Y1
	VPCMPGTW     band_peaks(AX), ROW_MAX, Y0
	VPMAXSW      band_peaks(AX), ROW_MAX, Y2
	VMOVDQU      Y2, band_peaks(AX)
	VMOVDQU      band_peakRows(AX), Y2
	VPBLENDVB    Y0, Y1, Y2, Y2
	VMOVDQU      Y2, band_peakRows(AX)
	MOVQ         DI, SI
	ADDQ         $2, R11
	CMPQ         DX, R10
	JB           row
	VZEROUPPER
	RET

#define TIMES    Y11 // LongGapDiscount, as words for VPMADDWD
#define DIVISOR  Y10 // and as floats, which hold these scores exactly
#define ACROSS_8 Y9

// func addLongGapsAVX2(b *band, row int)
TEXT ·addLongGapsAVX2(SB), NOSPLIT, $0-16
	MOVQ b+0(FP), AX
	MOVQ row+8(FP), DX
	MOVQ band_longInsertions(AX), R8
	MOVQ band_read(AX), R9
	ABOVE
	LEAQ (SI)(R12*1), DI

	MOVBLZX      (R9)(DX*1), BX
	SHLL         $4, BX
	VMOVDQU      band_pairScores(AX)(BX*1), X7
	VPBROADCASTW band_restart(AX), X15
	VPBROADCASTD band_longOpen(AX), OPEN
	VPBROADCASTD band_longExtend(AX), EXTEND
	VPMOVZXBD    columns<>(SB), RAMP
	VPMADDWD     EXTEND, RAMP, RAMP
	VPSLLD       $3, EXTEND, ACROSS_8
	MOVL         $const_LongGapDiscount, BX
	VMOVD        BX, X0
	VPBROADCASTD X0, TIMES
	VCVTDQ2PS    TIMES, DIVISOR
	VPBROADCASTD (R8)(R12*2), CARRY // noLongGap
	XORL         CX, CX

eight:
	VPSHUFB   (R11)(CX*1), X7, X1
	VPMAXSW   (SI)(CX*1), X15, X0
	VPADDSW   X1, X0, X0
	VPMOVZXWD X0, Y0
	VPMADDWD  TIMES, Y0, Y0
	VPSUBD    OPEN, Y0, Y0
	VPADDD    RAMP, Y0, Y1
	VPMAXSD   4(R8)(CX*2), Y0, Y0 // the best insertion
	VPSUBD    EXTEND, Y0, Y2
	VMOVDQU   Y2, (R8)(CX*2)

	VPSHUFD    $0x90, Y1, Y2
	VPMAXSD    Y2, Y1, Y1
	VPSHUFD    $0x44, Y1, Y2
	VPMAXSD    Y2, Y1, Y1
	VPSHUFD    $0xff, Y1, Y2
	VPERM2I128 $0x02, CARRY, Y2, Y3
	VPMAXSD    CARRY, Y1, Y1
	VPMAXSD    Y3, Y1, Y1
	VPSUBD     RAMP, Y1, Y1       // the best deletion
	VPERM2I128 $0x01, Y2, Y2, Y3
	VPMAXSD    Y3, Y2, Y2
	VPMAXSD    Y2, CARRY, CARRY
	VPSUBD     ACROSS_8, CARRY, CARRY

	VPMAXSD      Y1, Y0, Y0
	VCVTDQ2PS    Y0, Y0
	VDIVPS       DIVISOR, Y0, Y0
	VROUNDPS     $1, Y0, Y0       // down
	VCVTPS2DQ    Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPACKSSDW    X1, X0, X0
	VPMAXSW      (DI)(CX*1), X0, X0
	VMOVDQU      X0, (DI)(CX*1)
	ADDQ         $16, CX
	CMPQ         CX, R12
	JB           eight
	VZEROUPPER
	RET
