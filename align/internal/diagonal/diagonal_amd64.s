#include "textflag.h"
#include "go_asm.h"

// MARKS sets a bit of DX for each mismatch among the 32 letters from offset at, and clears a byte of Y14 if either is no base.
#define MARKS(at) \
	VMOVDQU   (SI)(at*1), Y0;     \
	VPSHUFB   Y0, Y15, Y1;        \
	VPCMPEQB  Y0, Y1, Y1;         \
	VMOVDQU   (BX)(at*1), Y2;     \
	VPSHUFB   Y2, Y15, Y3;        \
	VPCMPEQB  Y2, Y3, Y3;         \
	VPAND     Y3, Y1, Y1;         \
	VPAND     Y1, Y14, Y14;       \
	VPCMPEQB  Y2, Y0, Y0;         \
	VPAND     Y1, Y0, Y0;         \
	VPMOVMSKB Y0, DX;             \
	NOTL      DX

// func markMismatchesAVX2(marks *byte, read, text *byte, n int) (hasAmbiguous bool)
TEXT ·markMismatchesAVX2(SB), NOSPLIT, $0-33
	MOVQ           marks+0(FP), DI
	MOVQ           read+8(FP), SI
	MOVQ           text+16(FP), BX
	MOVQ           n+24(FP), CX
	VBROADCASTI128 ·bases(SB), Y15
	VPCMPEQB       Y14, Y14, Y14
	SUBQ           $32, CX // where the last block starts
	XORL           AX, AX

block:
	CMPQ AX, CX
	JGE  last
	MARKS(AX)
	MOVL DX, (DI)
	ADDQ $4, DI
	ADDQ $32, AX
	JMP  block

last:
	// It overlaps the one before, whose marks are shifted out.
	MARKS(CX)
	SUBQ  CX, AX
	SHRXL AX, DX, DX
	MOVL  DX, (DI)

	VPMOVMSKB Y14, DX
	INCL      DX
	SETNE     hasAmbiguous+32(FP)
	VZEROUPPER
	RET

#define SPREAD(value, x, y) \
	MOVL         value, AX; \
	VMOVD        AX, x;     \
	VPBROADCASTB x, y

// func codePairsAVX2(letters []byte, n int)
TEXT ·codePairsAVX2(SB), NOSPLIT, $0-32
	MOVQ letters_base+0(FP), SI
	MOVQ n+24(FP), CX
	SPREAD($3, X13, Y13)
	SPREAD($12, X14, Y14)
	SPREAD($128, X15, Y15)

letters:
	VMOVDQU (SI), Y0
	VMOVDQU 1(SI), Y1
	VPSRLW  $1, Y0, Y2
	VPAND   Y13, Y2, Y2
	VPADDB  Y1, Y1, Y1
	VPAND   Y14, Y1, Y1
	VPOR    Y1, Y2, Y2
	VPADDB  Y0, Y0, Y1
	VPSLLW  $4, Y0, Y0
	VPANDN  Y1, Y0, Y0
	VPANDN  Y15, Y0, Y0
	VPOR    Y0, Y2, Y2
	VMOVDQU Y2, (SI)
	ADDQ    $32, SI
	SUBQ    $32, CX
	JG      letters
	VZEROUPPER
	RET

// Scores are kept 128 too low, so that signed saturation holds them from 0 to 255.
#define STEP(at, score, peak) \
	VPSHUFB at(BX), Y8, Y9;   \
	VPADDSB Y9, score, score; \
	VPMAXSB score, peak, peak

#define STORE(at, peak) \
	VPXOR     Y10, peak, peak;           \
	VMOVDQU   peak, block_halves+at(DI); \
	VPMINUB   Y11, peak, peak;           \
	VPCMPEQB  Y11, peak, peak;           \
	VPMOVMSKB peak, AX;                  \
	MOVL      AX, (block_isEnough+at/8)(DI)

// func scanBlockAVX2(b *block, read, pairs []byte, enough byte)
TEXT ·scanBlockAVX2(SB), NOSPLIT, $0-57
	MOVQ         b+0(FP), DI
	MOVQ         read_base+8(FP), SI
	MOVQ         read_len+16(FP), CX
	MOVQ         pairs_base+32(FP), BX
	LEAQ         ·scanScores(SB), R8
	MOVBLZX      enough+56(FP), DX
	SPREAD(DX, X11, Y11)
	SPREAD($128, X10, Y10)
	VMOVDQA      Y10, Y0
	VMOVDQA      Y10, Y1
	VMOVDQA      Y10, Y2
	VMOVDQA      Y10, Y3
	VMOVDQA      Y10, Y4
	VMOVDQA      Y10, Y5
	VMOVDQA      Y10, Y6
	VMOVDQA      Y10, Y7
	JMP          more

pair:
	MOVBLZX        (SI), AX
	MOVBLZX        1(SI), DX
	ANDL           $6, AX
	ANDL           $6, DX
	LEAL           (AX)(DX*4), AX // twice the pair's code
	VBROADCASTI128 (R8)(AX*8), Y8
	STEP(0, Y0, Y4)
	STEP(32, Y1, Y5)
	STEP(64, Y2, Y6)
	STEP(96, Y3, Y7)
	ADDQ           $2, SI
	ADDQ           $2, BX

more:
	SUBQ $2, CX
	JGE  pair
	STORE(0, Y4)
	STORE(32, Y5)
	STORE(64, Y6)
	STORE(96, Y7)
	VZEROUPPER
	RET
