#include "go_asm.h"
#include "textflag.h"

// SI the rows      DI the buckets    BX a row's index    R8 the number of rows
// R9 the starts    R10 their width   R11 the lows        R12 the number of marks

// BIT sets AX to the first bit of the start of a row's bucket.
#define BIT \
	MOVQ  (SI)(BX*8), AX;         \
	SHRQ  $const_bucketShift, AX; \
	IMULQ R10, AX

// START reads the start that begins at bit AX. It uses CX.
#define START(to) \
	MOVQ  AX, to;             \
	SHRQ  $3, to;             \
	MOVL  AX, CX;             \
	ANDL  $7, CX;             \
	SHRXQ CX, (R9)(to*1), to; \
	BZHIQ R10, to, to

// func indexAllBMI(m *marks, rows []int, buckets []bucket) (sound bool)
//
// A row takes two cache misses, the second at an address from the first. So it takes three passes.
TEXT ·indexAllBMI(SB), NOSPLIT, $0-57
	MOVQ  m+0(FP), AX
	MOVQ  (marks_starts+array_Words)(AX), R9
	MOVQ  (marks_starts+array_Width)(AX), R10
	MOVQ  marks_lows(AX), R11
	MOVQ  marks_count(AX), R12
	MOVQ  rows_base+8(FP), SI
	MOVQ  rows_len+16(FP), R8
	MOVB  $1, sound+56(FP)
	TESTQ R8, R8
	JEQ   done
	XORL  BX, BX

starts:
	BIT
	SHRQ       $3, AX
	PREFETCHT0 (R9)(AX*1)
	PREFETCHT0 10(R9)(AX*1)
	INCQ       BX
	CMPQ       BX, R8
	JNE        starts

	XORL BX, BX
	MOVQ buckets_base+32(FP), DI

buckets:
	BIT
	START(DX)
	PREFETCHT0 (R11)(DX*1)
	PREFETCHT0 15(R11)(DX*1)
	MOVQ       DX, bucket_from(DI)
	ADDQ       R10, AX
	START(DX)
	MOVQ       DX, bucket_to(DI)
	ADDQ       $bucket__size, DI
	INCQ       BX
	CMPQ       BX, R8
	JNE        buckets

	XORL BX, BX
	MOVQ buckets_base+32(FP), DI
	MOVQ $const_unmarked, R13
	PXOR X2, X2

row:
	MOVQ   bucket_from(DI), AX
	MOVQ   bucket_to(DI), DX
	CMPQ   DX, R12
	JHI    unsound
	CMPQ   AX, DX
	JHI    unsound
	MOVQ   (SI)(BX*8), X0
	PSHUFB X2, X0              // the row's low byte, 16 times

compare:
	// AX moves to the first equal byte, or past the 16.
	MOVOU    (R11)(AX*1), X1
	PCMPEQB  X0, X1
	PMOVMSKB X1, CX
	ORL      $0x10000, CX
	TZCNTL   CX, CX
	ADDQ     CX, AX
	MOVQ     AX, R14
	SUBQ     DX, R14
	SHLQ     $59, CX
	TESTQ    CX, R14           // none was equal, and the bucket has more
	JMI      compare

	CMPQ    AX, DX
	CMOVQCC R13, AX
	MOVQ    AX, (SI)(BX*8)
	ADDQ    $bucket__size, DI
	INCQ    BX
	CMPQ    BX, R8
	JNE     row

done:
	RET

unsound:
	MOVB $0, sound+56(FP)
	RET
