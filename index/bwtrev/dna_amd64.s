#include "go_asm.h"
#include "textflag.h"

// R9 the lines    R10 the transform
// BX the base     R12, R13 all ones where its high, low bit is 0

// LINE points line at a row's line.
#define LINE(row, line) \
	MOVQ row, line; \
	SHRQ $7, line;  \
	SHLQ $6, line;  \
	ADDQ R9, line

// ACCESS sets BX, R12 and R13 to a row's own base, and AX to its half of the line.
#define ACCESS(row, line) \
	MOVL  row, AX;                  \
	SHRL  $6, AX;                   \
	ANDL  $1, AX;                   \
	SHRXQ row, 16(line)(AX*8), R12; \
	SHRXQ row, 32(line)(AX*8), R13; \
	ANDL  $1, R12;                  \
	ANDL  $1, R13;                  \
	LEAL  (R13)(R12*2), BX;         \
	DECQ  R12;                      \
	DECQ  R13

// ADVANCE is DNA.advance without its care for separators. It replaces row, and uses AX, CX and DX.
#define ADVANCE(row, line) \
	MOVQ    row, CX;                 \
	ANDL    $127, CX;                \
	MOVQ    16(line), AX;            \
	XORQ    R12, AX;                 \
	MOVQ    32(line), DX;            \
	XORQ    R13, DX;                 \
	ANDQ    DX, AX;                  \
	BZHIQ   CX, AX, AX;              \
	POPCNTQ AX, AX;                  \
	MOVQ    DNA_totalShift(R10), DX; \
	SHRXQ   DX, row, row;            \
	SHLQ    $6, row;                 \
	ADDQ    DNA_totals(R10), row;    \
	MOVQ    (row)(BX*8), row;        \
	ADDQ    AX, row;                 \
	XORL    DX, DX;                  \
	SUBL    $64, CX;                 \
	CMOVLCS DX, CX;                  \
	MOVQ    24(line), AX;            \
	XORQ    R12, AX;                 \
	MOVQ    40(line), DX;            \
	XORQ    R13, DX;                 \
	ANDQ    DX, AX;                  \
	BZHIQ   CX, AX, AX;              \
	POPCNTQ AX, AX;                  \
	LEAQ    (BX)(BX*2), DX;          \
	MOVL    (line)(DX*1), DX;        \
	ANDL    $0xffffff, DX;           \
	ADDQ    DX, AX;                  \
	ADDQ    AX, row

// LOAD starts loading a row's line. It uses AX.
#define LOAD(row) \
	MOVQ       row, AX; \
	SHRQ       $7, AX;  \
	SHLQ       $6, AX;  \
	PREFETCHT0 (R9)(AX*1)

// func nextRowsBMI(d *DNA, rows []int) int
TEXT ·nextRowsBMI(SB), NOSPLIT, $0-40
	MOVQ d+0(FP), R10
	MOVQ DNA_lines(R10), R9
	MOVQ rows_base+8(FP), SI
	XORL DI, DI

row:
	CMPQ  DI, rows_len+16(FP)
	JEQ   done
	LEAQ    const_ahead(DI), CX
	CMPQ    CX, rows_len+16(FP)
	CMOVQCC DI, CX
	LOAD((SI)(CX*8))

	MOVQ  (SI)(DI*8), R14
	LINE(R14, R11)
	ACCESS(R14, R11)
	MOVQ  8(R11), AX
	ANDQ  R12, AX
	TESTQ R13, AX
	JMI   done            // an A in a line with a separator
	ADVANCE(R14, R11)
	MOVQ  R14, (SI)(DI*8)
	INCQ  DI
	JMP   row

done:
	MOVQ DI, ret+32(FP)
	RET

// func prefetchEvery(d *DNA, rows []int, stride int)
TEXT ·prefetchEvery(SB), NOSPLIT, $0-40
	MOVQ d+0(FP), R10
	MOVQ DNA_lines(R10), R9
	MOVQ rows_base+8(FP), SI
	MOVQ rows_len+16(FP), CX
	MOVQ stride+32(FP), DX
	LEAQ (SI)(CX*8), SI
	NEGQ CX
	JZ   done

row:
	LOAD((SI)(CX*8))
	ADDQ DX, CX
	JMI  row

done:
	RET
