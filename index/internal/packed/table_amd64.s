#include "go_asm.h"
#include "textflag.h"

// STORE packs the eight codes in AX, which makes width bytes.
#define STORE \
	PEXTQ R11, AX, AX \
	MOVQ  AX, (DI)    \
	ADDQ  R10, DI

#define SPLAT(value, X, Y) \
	VMOVQ        value, X \
	VPBROADCASTB X, Y

// func packByTable(t *Table, dst *uint64, letters *byte, halves int) int
TEXT ·packByTable(SB), NOSPLIT, $0-40
	MOVQ t+0(FP), BX
	MOVQ dst+8(FP), DI
	MOVQ letters+16(FP), SI
	MOVQ Table_first(BX), R8
	MOVQ Table_last(BX), R9
	MOVQ Table_width(BX), R10
	MOVQ Table_mask(BX), R11
	SHLQ $4, R8
	SHLQ $4, R9
	MOVQ $16, AX
	MOVQ $0x70, DX
	SPLAT(R8, X5, Y5)
	SPLAT(AX, X6, Y6)
	SPLAT(DX, X7, Y7)
	XORQ CX, CX

half:
	VMOVDQU (SI), Y0
	VPSUBB  Y5, Y0, Y0
	VPXOR   Y1, Y1, Y1
	MOVQ    R8, DX

row:
	// Adding 0x70 sets the top bit of all but this row's letters, and the shuffle gives those 0.
	VBROADCASTI128 Table_codes(BX)(DX*1), Y2
	VPADDUSB       Y7, Y0, Y3
	VPSHUFB        Y3, Y2, Y2
	VPOR           Y2, Y1, Y1
	VPSUBB         Y6, Y0, Y0
	ADDQ           $16, DX
	CMPQ           DX, R9
	JLE            row

	VPMOVMSKB Y1, AX
	INCL      AX
	JNZ       done

	VEXTRACTI128 $1, Y1, X2
	VMOVQ        X1, AX
	STORE
	VPEXTRQ      $1, X1, AX
	STORE
	VMOVQ        X2, AX
	STORE
	VPEXTRQ      $1, X2, AX
	STORE
	ADDQ         $32, SI
	INCQ         CX
	CMPQ         CX, halves+24(FP)
	JLT          half

done:
	VZEROUPPER
	MOVQ CX, ret+32(FP)
	RET
