#include "textflag.h"

// func equalWordsVector(a, b *uint64, strides int, shift uint) int
TEXT ·equalWordsVector(SB), NOSPLIT, $0-40
	MOVQ  a+0(FP), SI
	MOVQ  b+8(FP), DI
	MOVQ  strides+16(FP), CX
	MOVQ  shift+24(FP), AX
	VMOVQ AX, X4
	NEGQ  AX
	ADDQ  $64, AX
	VMOVQ AX, X5        // a shift by 64 gives 0
	SHLQ  $2, CX
	XORQ  AX, AX

stride:
	VMOVDQU (DI)(AX*8), Y0
	VMOVDQU 8(DI)(AX*8), Y1
	VPSRLQ  X4, Y0, Y0
	VPSLLQ  X5, Y1, Y1
	VPOR    Y1, Y0, Y0
	VPXOR   (SI)(AX*8), Y0, Y0
	VPTEST  Y0, Y0
	JNZ     done
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     stride

done:
	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET
