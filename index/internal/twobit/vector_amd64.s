#include "go_asm.h"
#include "textflag.h"
#include "../vector/vector_amd64.h"
#include "vector_amd64.h"

#define LINES     Y14
#define TOTALS    Y15
#define LASTROW   Y22
#define SEVENTH   Y23 // 2³⁴/7, rounded up
#define HALFROWS  Y24
#define LOW48     Y25 // the rows of a half's second word
#define COUNTMASK Y26
#define SHORTFALL Y27 // of a second half's start from the middle of the line's bytes
#define FLIPHIGH  Y28 // these three by code
#define FLIPLOW   Y29
#define SHIFTS    Y30

#define SETUP \
	MOVQ         b+0(FP), AX;                               \
	VPBROADCASTQ BWT_lines(AX), LINES;                      \
	VPBROADCASTQ BWT_totals(AX), TOTALS;                    \
	VPBROADCASTQ BWT_rows(AX), LASTROW;                     \
	VMOVDQU64    ·tables+stepTables_flipHigh(SB), FLIPHIGH; \
	VMOVDQU64    ·tables+stepTables_flipLow(SB), FLIPLOW;   \
	VMOVDQU64    ·tables+stepTables_countShift(SB), SHIFTS; \
	CONSTANT(2454267027, SEVENTH);                          \
	CONSTANT(const_halfRows, HALFROWS);                     \
	CONSTANT(0xffffffffffff, LOW48);                        \
	CONSTANT((1<<const_countBits)-1, COUNTMASK);            \
	CONSTANT(const_lineBytes/2-const_halfRows/8, SHORTFALL); \
	CONSTANTS; BEGIN

// STAGE finds the halves of the rows in Y0, and leaves the first row of each half in Y3.
#define STAGE \
	VMOVDQA  Y0, stagedBlock_lo(R12);         \
	VPMINUQ  LASTROW, Y0, Y2;                 \
	VPSRLQ   $4, Y2, Y2;                      \
	VPMULUDQ SEVENTH, Y2, Y2;                 \
	VPSRLQ   $34, Y2, Y2;                     \
	VPMULUDQ HALFROWS, Y2, Y3;                \
	VPTESTMQ ONE, Y2, K1;                     \
	VPSLLQ   $5, Y2, Y4;                      \
	VPADDQ   LINES, Y4, Y4;                   \
	VPSUBQ   SHORTFALL, Y4, K1, Y4;           \
	VMOVDQA  Y4, stagedBlock_half(R12);       \
	VPSRLQ   $(const_stretchShift+1), Y2, Y2; \
	VPSLLQ   $4, Y2, Y2;                      \
	VPADDQ   TOTALS, Y2, Y2;                  \
	VMOVDQA  Y2, stagedBlock_totals(R12);     \
	VPSUBQ   Y3, Y0, Y0;                      \
	VMOVDQA  Y0, stagedBlock_from(R12)

#define PREFETCHTWO(n) \
	PREFETCH(stagedBlock_half, n);       \
	PREFETCH(stagedBlock_totals, n);     \
	PREFETCH(stagedBlock_half, (n+1));   \
	PREFETCH(stagedBlock_totals, (n+1))

// FETCH sets Y0, Y1 to the halves' high bits, Y2, Y3 to their low bits, Y4 to the headers,
// Y5, Y6 to the totals of A and C, G and T, and K2 where a half is its line's second.
#define FETCH \
	ADDRESSES(stagedBlock_half);      \
	LOADAT(0, Y0, Y1);                \
	LOADAT(const_lowAt, Y2, Y3);      \
	ANDQ     $-const_lineBytes, AX;   \
	ANDQ     $-const_lineBytes, CX;   \
	ANDQ     $-const_lineBytes, R9;   \
	ANDQ     $-const_lineBytes, R10;  \
	LOADAT(const_headerAt-8, Y5, Y4); \
	ADDRESSES(stagedBlock_totals);    \
	LOADAT(0, Y5, Y6);                \
	VPTESTMQ stagedBlock_half(R13), SHORTFALL, K2

// MATCHING makes Y0, Y1 the rows that look like the bases in the low bits of Y7. It leaves their flips in Y8, Y9.
#define MATCHING \
	VPERMQ     FLIPHIGH, Y7, Y8;  \
	VPERMQ     FLIPLOW, Y7, Y9;   \
	VPXOR      Y8, Y0, Y0;        \
	VPXOR      Y8, Y1, Y1;        \
	VPTERNLOGQ $AND_XOR, Y9, Y2, Y0; \
	VPTERNLOGQ $AND_XOR, Y9, Y3, Y1; \
	VPANDQ     LOW48, Y1, Y1

// ATMIDDLE follows MATCHING. It sets Y5 to cursor.atMiddle, and K1 except for an A in a line with a separator.
#define ATMIDDLE \
	VPTERNLOGQ $CHOOSE, Y8, Y5, Y6;       \
	VPSLLQ     $32, Y6, Y5;               \
	VPTERNLOGQ $CHOOSE, Y9, Y5, Y6;       \
	VPSRLQ     $32, Y6, Y6;               \
	VPSLLQ     $const_totalShift, Y6, Y6; \
	VPERMQ     SHIFTS, Y7, Y5;            \
	VPSRLVQ    Y5, Y4, Y5;                \
	VPANDQ     COUNTMASK, Y5, Y5;         \
	VPADDQ     Y6, Y5, Y5;                \
	VPTERNLOGQ $NOT_ALL, Y4, Y8, Y9;      \
	VPMOVQ2M   Y9, K1

// ADVANCE follows ATMIDDLE, and makes Y5 BWT.advance. It leaves the half's rows from the staged one on in Y8, Y9.
#define ADVANCE \
	VMOVDQA    stagedBlock_from(R13), Y8; \
	ONWARD(Y8, Y9);                       \
	VPMOVM2Q   K2, Y2;                    \
	VMOVDQA    Y2, Y3;                    \
	VPTERNLOGQ $XOR_AND, Y0, Y8, Y2;      \
	VPTERNLOGQ $XOR_AND, Y1, Y9, Y3;      \
	COUNT(Y2, Y3);                        \
	VPADDQ     Y2, Y5, Y3;                \
	VPSUBQ     Y2, Y5, Y5;                \
	VMOVDQA64  Y3, K2, Y5

// func stepDescentsAVX512(b *BWT, descents []backward.Descent, patterns []uint64, minSize int, left *int32) (leftCount int)
//
// SI the descents being staged    DI those being stepped    DX the patterns    R14 the end of left    Y31 minSize
TEXT ·stepDescentsAVX512(SB), 0, $8256-80
	SETUP
	MOVQ         descents_base+8(FP), SI
	MOVQ         SI, DI
	MOVQ         descents_len+16(FP), R8
	MOVQ         patterns_base+32(FP), DX
	VPBROADCASTQ minSize+56(FP), Y31
	MOVQ         left+64(FP), R14

turn:
	TURN(allStaged)
	LOADEACH(SI, descent__size, interval_Lo, Y0, Y1)
	STAGE
	VMOVDQA Y1, stagedBlock_hi(R12)
	VPSUBQ  Y3, Y1, Y1
	VMOVDQA Y1, stagedBlock_to(R12)
	LOADEACH(SI, descent__size, descent_At, Y0, Y1)
	VMOVDQA Y0, stagedBlock_cursor(R12)
	BASES(DX, descent__size, descent_At, Y0, Y1)
	VMOVDQA Y1, stagedBlock_bases(R12)
	ADDQ    $(LANES*descent__size), SI
	TESTQ   BX, BX
	JPL     step
	PREFETCHTWO(0); PREFETCHTWO(2)
	JMP     turned

allStaged:
	NONE_STAGED

step:
	FETCH
	PREFETCHTWO(0)
	VMOVDQA stagedBlock_cursor(R13), Y11
	VMOVDQA stagedBlock_bases(R13), Y7
	MATCHING
	ATMIDDLE
	ADVANCE
	PREFETCHTWO(2)

	// Y0 becomes the new numbers of rows, and Y7 the new cursors. K1 narrows to the descents that step.
	VMOVDQA    stagedBlock_to(R13), Y2
	VPCMPUQ    $AT_MOST, HALFROWS, Y2, K1, K1
	VPCMPUQ    $ABOVE, stagedBlock_from(R13), Y2, K1, K1
	ONWARD(Y2, Y3)
	VPTERNLOGQ $AND_NOT, Y2, Y8, Y0
	VPTERNLOGQ $AND_NOT, Y3, Y9, Y1
	COUNT(Y0, Y1)
	VPCMPQ     $AT_LEAST, Y31, Y0, K1, K1
	VPADDQ     ONE, Y11, Y7
	VPRORQ     $32, Y7, Y8                // swaps At and Stop
	VPCMPQ     $UNEQUAL, Y8, Y7, K1, K1

	// The other descents are stored as they were, and listed.
	KNOTB        K1, K1
	VPADDQ       Y5, Y0, Y0
	VMOVDQA64    stagedBlock_lo(R13), K1, Y5
	VMOVDQA64    stagedBlock_hi(R13), K1, Y0
	VMOVDQA64    Y11, K1, Y7
	STOREEACH(Y5, Y0, DI, descent__size, interval_Lo)
	VEXTRACTI128 $1, Y7, X8
	VMOVQ        X7, descent_At(DI)
	VMOVHPS      X7, (descent__size+descent_At)(DI)
	VMOVQ        X8, (2*descent__size+descent_At)(DI)
	VMOVHPS      X8, (3*descent__size+descent_At)(DI)
	ADDQ         $(LANES*descent__size), DI

	VPBROADCASTD BX, X0
	VPADDD       ·laneNumbers(SB), X0, X0
	VPCOMPRESSD  X0, K1, X0
	VMOVDQU      X0, (R14)
	KMOVB        K1, AX
	ANDL         $ALL_LANES, AX
	POPCNTL      AX, AX
	LEAQ         (R14)(AX*4), R14

turned:
	TURNED(turn)
	SUBQ left+64(FP), R14
	SHRQ $2, R14
	MOVQ R14, leftCount+72(FP)
	VZEROUPPER
	RET

// func nextRowsAVX512(b *BWT, rows, next []int, notes []note) (anyLeft bool)
//
// SI the rows    DI next    DX the notes    K7 where every block's row was stepped    Y31 leftToCaller
TEXT ·nextRowsAVX512(SB), 0, $8256-81
	SETUP
	MOVQ     rows_base+8(FP), SI
	MOVQ     rows_len+16(FP), R8
	MOVQ     next_base+32(FP), DI
	MOVQ     notes_base+56(FP), DX
	VPTESTMQ ONE, ONE, K7
	CONSTANT(const_leftToCaller, Y31)

turn:
	TURN(allStaged)
	VMOVDQU (SI)(AX*8), Y0
	STAGE
	TESTQ   BX, BX
	JPL     step
	PREFETCHTWO(0); PREFETCHTWO(2)
	JMP     turned

allStaged:
	NONE_STAGED

step:
	FETCH
	PREFETCHTWO(0)

	// Y7 becomes each row's own base.
	VMOVDQA    stagedBlock_from(R13), Y10
	BIT(Y0, Y1, Y10, Y8)
	BIT(Y2, Y3, Y10, Y9)
	VPANDQ     ONE, Y8, Y7
	VPADDQ     Y7, Y7, Y7
	VPTERNLOGQ $OR_AND, ONE, Y9, Y7

	// Y10 becomes each row's cell, and Y11 its note.
	VPADDQ  HALFROWS, Y10, K2, Y10
	VPSRLQ  $5, Y10, Y10
	VPSRLQ  $56, Y4, Y11
	VPSRLVQ Y10, Y11, Y11
	VPANDQ  ONE, Y11, Y11
	VPSLLQ  $const_hintShift, Y11, Y11
	VPOR    Y7, Y11, Y11

	MATCHING
	ATMIDDLE
	PREFETCHTWO(2)
	ADVANCE
	VMOVDQA   stagedBlock_lo(R13), Y0
	VPCMPUQ   $AT_MOST, LASTROW, Y0, K1, K1
	KANDB     K1, K7, K7
	VPBLENDMQ Y5, Y0, K1, Y5
	VPBLENDMQ Y11, Y31, K1, Y11
	VMOVDQU   Y5, (DI)(BX*8)
	VPMOVQB   Y11, (DX)(BX*1)

turned:
	TURNED(turn)
	KMOVB K7, AX
	CMPL  AX, $ALL_LANES
	SETNE anyLeft+80(FP)
	VZEROUPPER
	RET
