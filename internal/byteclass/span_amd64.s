#include "textflag.h"

// rows[h] is the bit of a column that stands for the high nibble h.
DATA rows<>+0(SB)/8, $0x8040201008040201
DATA rows<>+8(SB)/8, $0
GLOBL rows<>(SB), RODATA|NOPTR, $16

DATA nibble<>+0(SB)/4, $0x0f0f0f0f
GLOBL nibble<>(SB), RODATA|NOPTR, $4

// STRANGERS sets a bit of DX for each of the 32 bytes at SI+AX that is outside
// the class, and the zero flag if there is none.
#define STRANGERS \
	VMOVDQU   (SI)(AX*1), Y4 \
	VPSRLW    $4, Y4, Y5     \
	VPAND     Y2, Y5, Y5     \
	VPSHUFB   Y4, Y0, Y4     \
	VPSHUFB   Y5, Y1, Y5     \
	VPAND     Y4, Y5, Y4     \
	VPCMPEQB  Y3, Y4, Y4     \
	VPMOVMSKB Y4, DX         \
	TESTL     DX, DX

// func span(c *Class, p []byte) int
TEXT ·span(SB), NOSPLIT, $0-40
	MOVQ p_len+16(FP), CX
	CMPQ CX, $32
	JLT  scalar
	CMPB ·hasAVX2(SB), $0
	JNE  vector

scalar:
	JMP ·spanGo(SB)

vector:
	MOVQ           c+0(FP), BX
	MOVQ           p_base+8(FP), SI
	VBROADCASTI128 (BX), Y0
	VBROADCASTI128 rows<>(SB), Y1
	VPBROADCASTD   nibble<>(SB), Y2
	VPXOR          Y3, Y3, Y3
	XORL           AX, AX
	SUBQ           $32, CX

loop:
	PREFETCHT0 2048(SI)(AX*1) // a parser goes on to the next lines, and the processor stops at each page
	STRANGERS
	JNZ  found
	ADDQ $32, AX
	CMPQ AX, CX
	JLT  loop

	// The last vector overlaps bytes already known to belong.
	MOVQ CX, AX
	STRANGERS
	JNZ  found
	ADDQ $32, AX
	JMP  done

found:
	TZCNTL DX, DX
	ADDQ   DX, AX

done:
	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET
