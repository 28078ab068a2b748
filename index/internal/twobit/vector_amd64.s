#include "go_asm.h"
#include "textflag.h"
#include "vector_amd64.h"

// LOADLANES is LOAD from a field of the four lanes at SI.
#define LOADLANES(field, first, second) \
	LOAD((field)(SI), (lane__size+field)(SI), (2*lane__size+field)(SI), (3*lane__size+field)(SI), first, second)

// BASES stages the word with the next base of lane n.
#define BASES(n) \
	MOVL (n*lane__size+lane_At)(SI), AX; \
	SHRL $5, AX;                         \
	MOVQ (DX)(AX*8), AX;                 \
	MOVQ AX, (stagedBlock_bases+8*n)(R12)

// func stepLanesAVX512(b *BWT, lanes []bwtrev.Lane, patterns []uint64, minSize int, left *int32) (leftCount int)
//
// SI the lanes being staged    DI those being stepped    DX the patterns    R14 the end of left    Y31 minSize
TEXT ·stepLanesAVX512(SB), 0, $2112-80
	MOVQ         b+0(FP), AX
	SETUP
	MOVQ         lanes_base+8(FP), SI
	MOVQ         SI, DI
	MOVQ         lanes_len+16(FP), R8
	MOVQ         patterns_base+32(FP), DX
	VPBROADCASTQ minSize+56(FP), Y31
	MOVQ         left+64(FP), R14

turn:
	TURN(allStaged)
	LOADLANES(interval_Lo, Y0, Y1)
	STAGE
	VMOVDQA Y1, stagedBlock_hi(R12)
	VPSUBQ  Y3, Y1, Y1
	VMOVDQA Y1, stagedBlock_to(R12)
	LOADLANES(lane_At, Y0, Y1)
	VMOVDQA Y0, stagedBlock_cursor(R12)
	BASES(0); BASES(1); BASES(2); BASES(3)
	ADDQ    $(const_blockLanes*lane__size), SI
	TESTQ   BX, BX
	JPL     step
	PREFETCH(0); PREFETCH(1); PREFETCH(2); PREFETCH(3)
	JMP     turned

allStaged:
	MOVQ  R13, R12 // so the prefetches are of lines at hand
	TESTQ BX, BX
	JMI   turned

step:
	FETCH
	PREFETCH(0); PREFETCH(1)
	VMOVDQA stagedBlock_cursor(R13), Y11
	VPADDQ  Y11, Y11, Y8
	VMOVDQA stagedBlock_bases(R13), Y7
	VPRORVQ Y8, Y7, Y7
	MATCHING
	ATMIDDLE
	ADVANCE
	PREFETCH(2); PREFETCH(3)

	// Y0 becomes the new numbers of rows, and Y7 the new cursors. K1 narrows to the lanes that step.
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

	// The other lanes are stored as they were, and listed.
	KNOTB        K1, K1
	VPADDQ       Y5, Y0, Y0
	VMOVDQA64    stagedBlock_lo(R13), K1, Y5
	VMOVDQA64    stagedBlock_hi(R13), K1, Y0
	VMOVDQA64    Y11, K1, Y7
	VPUNPCKLQDQ  Y0, Y5, Y1
	VPUNPCKHQDQ  Y0, Y5, Y2
	VMOVDQU      X1, (DI)
	VMOVDQU      X2, lane__size(DI)
	VEXTRACTI128 $1, Y1, (2*lane__size)(DI)
	VEXTRACTI128 $1, Y2, (3*lane__size)(DI)
	VEXTRACTI128 $1, Y7, X8
	VMOVQ        X7, lane_At(DI)
	VMOVHPS      X7, (lane__size+lane_At)(DI)
	VMOVQ        X8, (2*lane__size+lane_At)(DI)
	VMOVHPS      X8, (3*lane__size+lane_At)(DI)
	ADDQ         $(const_blockLanes*lane__size), DI

	VPBROADCASTD BX, X0
	VPADDD       ·laneNumbers(SB), X0, X0
	VPCOMPRESSD  X0, K1, X0
	VMOVDQU      X0, (R14)
	KMOVB        K1, AX
	ANDL         $((1<<const_blockLanes)-1), AX
	POPCNTL      AX, AX
	LEAQ         (R14)(AX*4), R14

turned:
	MOVQ R13, R12
	ADDQ $const_blockLanes, BX
	CMPQ BX, R8
	JLT  turn

	SUBQ left+64(FP), R14
	SHRQ $2, R14
	MOVQ R14, leftCount+72(FP)
	VZEROUPPER
	RET

// func nextRowsAVX512(b *BWT, rows, next []int, notes []note) (anyLeft bool)
//
// SI the rows    DI next    DX the notes    K7 where every block's row was stepped    Y31 leftToCaller
TEXT ·nextRowsAVX512(SB), 0, $2112-81
	MOVQ     b+0(FP), AX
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
	PREFETCH(0); PREFETCH(1); PREFETCH(2); PREFETCH(3)
	JMP     turned

allStaged:
	MOVQ  R13, R12
	TESTQ BX, BX
	JMI   turned

step:
	FETCH
	PREFETCH(0); PREFETCH(1)

	// Y7 becomes each row's own base.
	VMOVDQA    stagedBlock_from(R13), Y10
	VPTESTMQ   WORDBITS, Y10, K1
	VPBLENDMQ  Y1, Y0, K1, Y8
	VPBLENDMQ  Y3, Y2, K1, Y9
	VPRORVQ    Y10, Y8, Y8
	VPRORVQ    Y10, Y9, Y9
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
	PREFETCH(2); PREFETCH(3)
	ADVANCE
	VMOVDQA   stagedBlock_lo(R13), Y0
	VPCMPUQ   $AT_MOST, LASTROW, Y0, K1, K1
	KANDB     K1, K7, K7
	VPBLENDMQ Y5, Y0, K1, Y5
	VPBLENDMQ Y11, Y31, K1, Y11
	VMOVDQU   Y5, (DI)(BX*8)
	VPMOVQB   Y11, (DX)(BX*1)

turned:
	MOVQ R13, R12
	ADDQ $const_blockLanes, BX
	CMPQ BX, R8
	JLT  turn

	KMOVB K7, AX
	CMPL  AX, $((1<<const_blockLanes)-1)
	SETNE anyLeft+80(FP)
	VZEROUPPER
	RET
