#include "go_asm.h"
#include "textflag.h"
#include "step_amd64.h"

// STORE adds a base's count at the line's middle, from the header in BX, to n and stores that. It uses AX.
#define STORE(code, n, end) \
	MOVL BX, AX;                            \
	SHRQ $const_countBits, BX;              \
	ANDL $((1<<const_countBits)-1), AX;       \
	ADDQ AX, n;                             \
	MOVL (4*code)(R15), AX;                 \
	SHLQ $const_totalShift, AX;             \
	ADDQ AX, n;                             \
	MOVQ n, (code*interval__size+end)(DI)

// COUNT adds up the bits of two words, with the span's sign. It spoils the second.
#define COUNT(first, second) \
	POPCNTQ first, first;   \
	POPCNTQ second, second; \
	ADDQ    second, first;  \
	IMULQ   span_sign(R14), first

// EACH is BWT.advanceEach for one end of the range at SI, into the children at DI.
#define EACH(end) \
	MOVQ  (end)(SI), R14;                \
	SEEK(done);                          \
	MOVQ  const_headerAt(CX), BX;        \
	TESTQ BX, BX;                        \
	JMI   done;                          \
	LEAQ  (-const_halfRows)(R14), AX;    \
	MOVQ  AX, distance-16(SP);           \
	SPAN;                                \
	MOVQ  (CX), R12;                     \
	ANDQ  span_first(R14), R12;          \
	MOVQ  8(CX), R13;                    \
	ANDQ  span_second(R14), R13;         \
	MOVQ  const_lowAt(CX), R8;           \
	ANDQ  span_first(R14), R8;           \
	MOVQ  (const_lowAt+8)(CX), AX;       \
	ANDQ  span_second(R14), AX;          \
	MOVQ  R12, CX;                       \
	ANDQ  R8, CX;                        \
	MOVQ  R13, R11;                      \
	ANDQ  AX, R11;                       \
	COUNT(CX, R11);                      \
	COUNT(R12, R13);                     \
	COUNT(R8, AX);                       \
	LEAQ  ·tables(SB), R11;              \
	SUBQ  CX, R8;                        \
	MOVQ  distance-16(SP), R13;          \
	SUBQ  R12, R13;                      \
	SUBQ  R8, R13;                       \
	SUBQ  CX, R12;                       \
	STORE(0, R13, end);                  \
	STORE(1, R8, end);                   \
	STORE(2, R12, end);                  \
	STORE(3, CX, end)

// func childrenBMI(b *BWT, ranges []bwtrev.Range, children [][4]bwtrev.Range, from int) (stop int)
//
// SI is the next range, and DI its children.
TEXT ·childrenBMI(SB), NOSPLIT, $24-72
	SETUP
	MOVQ  ranges_base+8(FP), SI
	MOVQ  ranges_len+16(FP), AX
	SHLQ  $4, AX
	ADDQ  SI, AX
	MOVQ  AX, end-24(SP)
	MOVQ  from+56(FP), DI
	SHLQ  $4, DI
	JNE   start
	MOVQ  SI, BX
	LEAQ  (const_ahead*interval__size)(SI), R8

first:
	CMPQ BX, end-24(SP)
	JEQ  start
	PREFETCHALL(interval_Lo(BX))
	PREFETCH(interval_Hi(BX))
	ADDQ $interval__size, BX
	CMPQ BX, R8
	JNE  first

start:
	ADDQ DI, SI
	SHLQ $2, DI
	ADDQ children_base+32(FP), DI
	JMP  test

next:
	LEAQ (const_ahead*interval__size)(SI), BX
	CMPQ BX, end-24(SP)
	JCC  prefetched
	PREFETCHALL(interval_Lo(BX))
	PREFETCH(interval_Hi(BX))

prefetched:
	EACH(interval_Lo)
	EACH(interval_Hi)
	ADDQ $interval__size, SI
	ADDQ $(4*interval__size), DI

test:
	CMPQ SI, end-24(SP)
	JNE  next

done:
	SUBQ ranges_base+8(FP), SI
	SHRQ $4, SI
	MOVQ SI, stop+64(FP)
	RET
