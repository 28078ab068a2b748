#include "textflag.h"

DATA backwards<>+0(SB)/8, $0x08090a0b0c0d0e0f
DATA backwards<>+8(SB)/8, $0x0001020304050607
GLOBL backwards<>(SB), RODATA|NOPTR, $16

DATA belowLetters<>+0(SB)/1, $0x3f
GLOBL belowLetters<>(SB), RODATA|NOPTR, $1

// LOAD_TABLE puts the halves of the table at AX into X4 and X5.
#define LOAD_TABLE \
	VMOVDQU      (AX), X4   \
	VMOVDQU      16(AX), X5 \
	VPBROADCASTB belowLetters<>(SB), X6

// LOOKUP is table.lookup on each byte of X0: bytes outside 0x40-0x7f become 0,
// the low four bits index both halves, and the fifth chooses between them.
#define LOOKUP \
	VPCMPGTB  X6, X0, X1 \
	VPAND     X1, X0, X0 \
	VPSHUFB   X0, X4, X1 \
	VPSHUFB   X0, X5, X2 \
	VPSLLW    $3, X0, X0 \
	VPBLENDVB X0, X2, X1, X0

// func translateAVX(dst, src *byte, n int, t *table)
TEXT ·translateAVX(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ n+16(FP), CX
	MOVQ t+24(FP), AX
	LOAD_TABLE
	SUBQ $16, CX
	XORQ BX, BX

block:
	VMOVDQU (SI)(BX*1), X0
	LOOKUP
	VMOVDQU X0, (DI)(BX*1)
	ADDQ    $16, BX
	CMPQ    BX, CX
	JLT     block

	VMOVDQU (SI)(CX*1), X0
	LOOKUP
	VMOVDQU X0, (DI)(CX*1)
	RET

// func translateReversedAVX(dst, src *byte, n int, t *table)
TEXT ·translateReversedAVX(SB), NOSPLIT, $0-32
	MOVQ    dst+0(FP), BX
	MOVQ    src+8(FP), SI
	MOVQ    n+16(FP), CX
	MOVQ    t+24(FP), AX
	LOAD_TABLE
	VMOVDQU backwards<>(SB), X7
	SUBQ    $16, CX

block:
	VMOVDQU (SI)(CX*1), X0
	LOOKUP
	VPSHUFB X7, X0, X0
	VMOVDQU X0, (BX)
	ADDQ    $16, BX
	SUBQ    $16, CX
	JGT     block

	VMOVDQU (SI), X0
	LOOKUP
	VPSHUFB X7, X0, X0
	VMOVDQU X0, (BX)(CX*1)
	RET

// func copyReversedAVX(dst, src *byte, n int)
TEXT ·copyReversedAVX(SB), NOSPLIT, $0-24
	MOVQ    dst+0(FP), BX
	MOVQ    src+8(FP), SI
	MOVQ    n+16(FP), CX
	VMOVDQU backwards<>(SB), X7
	SUBQ    $16, CX

block:
	VMOVDQU (SI)(CX*1), X0
	VPSHUFB X7, X0, X0
	VMOVDQU X0, (BX)
	ADDQ    $16, BX
	SUBQ    $16, CX
	JGT     block

	VMOVDQU (SI), X0
	VPSHUFB X7, X0, X0
	VMOVDQU X0, (BX)(CX*1)
	RET
