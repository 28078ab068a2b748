#include "textflag.h"

// Each round takes the 256 bits before both ends. A lane is joined from two loads,
// and a shift by 64 gives zeros.

// func sharedBitsAVX2(text *byte, endP, endQ, limit int) int
TEXT ·sharedBitsAVX2(SB), NOSPLIT, $0-40
	MOVQ text+0(FP), AX
	MOVQ endP+8(FP), SI
	MOVQ endQ+16(FP), DI
	MOVQ limit+24(FP), R8

	MOVQ  SI, CX
	ANDQ  $7, CX
	VMOVQ CX, X4
	NEGQ  CX
	ADDQ  $64, CX
	VMOVQ CX, X5
	MOVQ  DI, CX
	ANDQ  $7, CX
	VMOVQ CX, X6
	NEGQ  CX
	ADDQ  $64, CX
	VMOVQ CX, X7
	VPBROADCASTQ X4, Y4
	VPBROADCASTQ X5, Y5
	VPBROADCASTQ X6, Y6
	VPBROADCASTQ X7, Y7
	SHRQ  $3, SI
	SHRQ  $3, DI
	ADDQ  AX, SI
	ADDQ  AX, DI
	XORQ  AX, AX

round:
	VMOVDQU -32(SI), Y0
	VMOVDQU -24(SI), Y1
	VMOVDQU -32(DI), Y2
	VMOVDQU -24(DI), Y3
	VPSRLVQ Y4, Y0, Y0
	VPSLLVQ Y5, Y1, Y1
	VPSRLVQ Y6, Y2, Y2
	VPSLLVQ Y7, Y3, Y3
	VPOR    Y0, Y1, Y0
	VPOR    Y2, Y3, Y2
	VPCMPEQB  Y0, Y2, Y0
	VPMOVMSKB Y0, DX
	XORL    $-1, DX
	JNZ     differ
	SUBQ    $32, SI
	SUBQ    $32, DI
	ADDQ    $256, AX
	CMPQ    AX, R8
	JLT     round
	JMP     done

differ:
	BSRL DX, DX
	XORL $31, DX
	LEAQ (AX)(DX*8), AX

done:
	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET
