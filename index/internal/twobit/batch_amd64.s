#include "go_asm.h"
#include "textflag.h"

// R9 the lines    R10 the totals    R11 the step tables
// DX 2⁶⁴/224, rounded up: the high word of its product with a row is the row's line
// BX the base     CX a line         R14 an offset in it, and then that offset's span

#define SETUP \
	MOVQ b+0(FP), AX;          \
	MOVQ BWT_lines(AX), R9;    \
	MOVQ BWT_totals(AX), R10;  \
	MOVQ BWT_rows(AX), AX;     \
	MOVQ AX, last-8(SP);       \
	LEAQ ·tables(SB), R11;     \
	MOVQ $0x0124924924924925, DX

// SEEK turns the row in R14 into its offset, and points CX at its line and R15 at its totals.
#define SEEK(outside) \
	CMPQ   R14, last-8(SP);          \
	JHI    outside;                  \
	MULXQ  R14, AX, CX;              \
	IMUL3Q $const_lineRows, CX, AX;  \
	SUBQ   AX, R14;                  \
	MOVQ   CX, R15;                  \
	SHRQ   $const_stretchShift, R15; \
	SHLQ   $4, R15;                  \
	ADDQ   R10, R15;                 \
	SHLQ   $6, CX;                   \
	ADDQ   R9, CX

// SPAN points R14 at its offset's span, and CX at that span's half of the line.
#define SPAN \
	SHLQ $5, R14;                            \
	LEAQ stepTables_spans(R11)(R14*1), R14;  \
	MOVL span_half(R14), AX;                 \
	ADDQ AX, CX

// MATCHING sets a bit of to for each row that looks like the base, in one word of the half.
#define MATCHING(at, to) \
	MOVQ (at)(CX), to;                        \
	XORQ stepTables_flipHigh(R11)(BX*8), to;  \
	MOVQ (at+const_lowAt)(CX), AX;            \
	XORQ stepTables_flipLow(R11)(BX*8), AX;   \
	ANDQ AX, to

// ADVANCE follows SEEK, and sets R15 to BWT.advance. It leaves the half's matching rows in R12 and R13.
#define ADVANCE(nearSeparator) \
	MOVQ    const_headerAt(CX), AX;                  \
	TESTQ   AX, stepTables_separatorBit(R11)(BX*8);  \
	JNE     nearSeparator;                           \
	MOVQ    stepTables_countShift(R11)(BX*8), R12;   \
	SHRXQ   R12, AX, AX;                             \
	ANDL    $((1<<const_countBits)-1), AX;             \
	MOVL    (R15)(BX*4), R15;                        \
	SHLQ    $const_totalShift, R15;                  \
	ADDQ    AX, R15;                                 \
	SPAN;                                            \
	MATCHING(0, R12);                                \
	MATCHING(8, R13);                                \
	MOVQ    span_first(R14), AX;                     \
	ANDQ    R12, AX;                                 \
	POPCNTQ AX, AX;                                  \
	MOVQ    span_second(R14), CX;                    \
	ANDQ    R13, CX;                                 \
	POPCNTQ CX, CX;                                  \
	ADDQ    CX, AX;                                  \
	IMULQ   span_sign(R14), AX;                      \
	ADDQ    AX, R15

// PREFETCH starts loading a row's line. It uses AX and CX.
#define PREFETCH(row) \
	MULXQ      row, AX, CX; \
	SHLQ       $6, CX;      \
	PREFETCHT0 (R9)(CX*1)

// PREFETCHALL starts loading a row's totals too.
#define PREFETCHALL(row) \
	PREFETCH(row);                         \
	SHRQ       $(const_stretchShift+2), CX; \
	PREFETCHT0 (R10)(CX*1)

// func stepLanesBMI(b *BWT, lanes, paused []bwtrev.Lane, patterns []uint64, minSize int) (going int)
//
// SI is the next lane, and DI where one that goes on is put. R8 is its number of rows.
TEXT ·stepLanesBMI(SB), NOSPLIT, $32-96
	SETUP
	MOVQ lanes_base+8(FP), DI
	MOVQ lanes_len+16(FP), AX
	SHLQ $5, AX
	ADDQ DI, AX
	MOVQ AX, stop-24(SP)
	SUBQ $(const_ahead*lane__size), AX
	MOVQ AX, stopAhead-32(SP)
	MOVQ paused_base+32(FP), AX
	MOVQ AX, nextPaused-16(SP)
	LEAQ (-const_ahead*lane__size)(DI), SI

first:
	CMPQ SI, stopAhead-32(SP)
	JEQ  start
	PREFETCHALL((const_ahead*lane__size+interval_Lo)(SI))
	PREFETCH((const_ahead*lane__size+interval_Hi)(SI))
	ADDQ $lane__size, SI
	CMPQ SI, DI
	JNE  first

start:
	MOVQ DI, SI
	JMP  test

next:
	PREFETCHALL((const_ahead*lane__size+interval_Lo)(SI))
	PREFETCH((const_ahead*lane__size+interval_Hi)(SI))

prefetched:
	MOVL  lane_At(SI), AX
	LEAL  (AX)(AX*1), CX
	SHRL  $5, AX
	MOVQ  patterns_base+56(FP), BX
	SHRXQ CX, (BX)(AX*8), BX
	ANDL  $3, BX
	MOVQ  interval_Lo(SI), R14
	MOVQ  interval_Hi(SI), R8
	SUBQ  R14, R8
	SEEK(pause)
	ADVANCE(pause)
	MOVL  span_room(R14), AX
	CMPQ  R8, AX
	JHI   wide

	// Most ranges lie in one half of a line, and need only their matching rows counted.
	SHLQ    $5, R8
	MOVQ    span_first(R14), AX
	XORQ    span_first(R14)(R8*1), AX
	ANDQ    AX, R12
	POPCNTQ R12, R12
	MOVQ    span_second(R14), AX
	XORQ    span_second(R14)(R8*1), AX
	ANDQ    AX, R13
	POPCNTQ R13, R8
	ADDQ    R12, R8
	CMPQ    R8, minSize+80(FP)
	JLT     pause
	ADDQ    R15, R8

stepped:
	// The new range is R15 to R8.
	MOVQ R15, interval_Lo(DI)
	MOVQ R8, interval_Hi(DI)
	MOVQ lane_ID(SI), AX
	MOVQ AX, lane_ID(DI)
	MOVQ lane_At(SI), AX      // and Stop
	INCQ AX
	CMPL AX, lane_Stop(SI)
	MOVQ AX, lane_At(DI)
	JEQ  stopped
	ADDQ $lane__size, DI

taken:
	ADDQ $lane__size, SI

test:
	CMPQ SI, stopAhead-32(SP)
	JCS  next
	CMPQ SI, stop-24(SP)
	JNE  prefetched
	SUBQ lanes_base+8(FP), DI
	SHRQ $5, DI
	MOVQ DI, going+88(FP)
	RET

wide:
	MOVQ  R15, R8
	MOVQ  interval_Hi(SI), R14
	SEEK(pause)
	ADVANCE(pause)
	XCHGQ R8, R15
	MOVQ  R8, AX
	SUBQ  R15, AX
	CMPQ  AX, minSize+80(FP)
	JGE   stepped

pause:
	MOVOU (SI), X0
	MOVOU 16(SI), X1
	JMP   leave

stopped:
	MOVOU (DI), X0
	MOVOU 16(DI), X1

leave:
	MOVQ  nextPaused-16(SP), AX
	MOVOU X0, (AX)
	MOVOU X1, 16(AX)
	ADDQ  $lane__size, nextPaused-16(SP)
	JMP   taken

// func nextRowsBMI(b *BWT, rows, next []int, notes []note, from int) (stop int)
//
// SI is the rows, and DI the next one's index.
TEXT ·nextRowsBMI(SB), NOSPLIT, $8-96
	SETUP
	MOVQ  rows_base+8(FP), SI
	MOVQ  from+80(FP), DI
	TESTQ DI, DI
	JNE   test

first:
	CMPQ DI, rows_len+16(FP)
	JEQ  start
	PREFETCHALL((SI)(DI*8))
	INCQ DI
	CMPQ DI, $const_ahead
	JNE  first

start:
	XORL DI, DI
	JMP  test

next:
	LEAQ const_ahead(DI), BX
	CMPQ BX, rows_len+16(FP)
	JGE  prefetched
	PREFETCHALL((SI)(BX*8))

prefetched:
	MOVQ    (SI)(DI*8), R14
	SEEK(done)
	MOVL    R14, AX
	SHRL    $5, AX                         // the row's cell, and its word of each plane
	SHRXL   R14, (CX)(AX*4), R12
	SHRXL   R14, const_lowAt(CX)(AX*4), BX
	ANDL    $1, R12
	ANDL    $1, BX
	LEAL    (BX)(R12*2), BX
	MOVBLZX const_hintsAt(CX), R8
	SHRXL   AX, R8, R8
	ANDL    $1, R8
	LEAL    (BX)(R8*4), R8                 // the note
	ADVANCE(done)
	MOVQ    next_base+32(FP), AX
	MOVQ    R15, (AX)(DI*8)
	MOVQ    notes_base+56(FP), AX
	MOVB    R8, (AX)(DI*1)
	INCQ    DI

test:
	CMPQ DI, rows_len+16(FP)
	JNE  next

done:
	MOVQ DI, stop+88(FP)
	RET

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
