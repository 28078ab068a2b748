#include "go_asm.h"
#include "textflag.h"

// The shuffle that reverses sixteen bytes, and the reverse complement of each two bases.
DATA turning<>+0(SB)/8, $0x08090a0b0c0d0e0f
DATA turning<>+8(SB)/8, $0x0001020304050607
DATA turning<>+16(SB)/8, $0x02060a0e03070b0f
DATA turning<>+24(SB)/8, $0x0004080c0105090d
GLOBL turning<>(SB), RODATA|NOPTR, $32

// BASES loads four words of bases from a stored word on, shifted by X2 and X3.
#define BASES(word, y) \
	VMOVDQU (8*word)(R9)(AX*8), y;    \
	VMOVDQU (8*word+8)(R9)(AX*8), Y4; \
	VPSRLQ  X2, y, y;                 \
	VPSLLQ  X3, Y4, Y4;               \
	VPOR    Y4, y, y

// STORE puts four words of a tail: forward, or where Y10 is set the reverse complement of other.
#define STORE(forward, other, word) \
	VPERMQ    $0x4e, other, Y4;    \
	VPSHUFB   Y6, Y4, Y4;          \
	VPSRLW    $4, Y4, Y5;          \
	VPAND     Y9, Y4, Y4;          \
	VPAND     Y9, Y5, Y5;          \
	VPSHUFB   Y4, Y8, Y4;          \
	VPSHUFB   Y5, Y7, Y5;          \
	VPOR      Y5, Y4, Y4;          \
	VPBLENDVB Y10, Y4, forward, Y4; \
	VMOVDQU   Y4, (tail_words+8*word)(DI)

// func readClearTailsAVX2(tails []tail, ranks []uint32, words, nearSeparator []uint64, length, period, class int, withWords bool)
//
// SI is the tail to prefetch for, and DI the one to read. Between the two, a tail's first word
// holds the stored position of its bases, and its second is all ones on the reverse strand.
TEXT ·readClearTailsAVX2(SB), NOSPLIT, $0-121
	MOVQ           tails_base+0(FP), SI
	MOVQ           SI, R12
	LEAQ           (-const_tailsAhead*tail__size)(SI), DI
	MOVQ           tails_len+8(FP), R11
	IMULQ          $tail__size, R11
	ADDQ           SI, R11
	MOVQ           ranks_base+24(FP), R8
	MOVQ           words_base+48(FP), R9
	MOVQ           nearSeparator_base+72(FP), R10
	VBROADCASTI128 turning<>+0(SB), Y6
	VBROADCASTI128 turning<>+16(SB), Y7
	VPSLLW         $4, Y7, Y8
	VPBROADCASTB   turning<>+0(SB), Y9

next:
	CMPQ       SI, R11
	JCC        read
	MOVL       tail_piece(SI), AX
	PREFETCHT0 (R8)(AX*4)
	IMULQ      period+104(FP), AX
	ADDQ       class+112(FP), AX
	MOVQ       length+96(FP), BX
	SUBQ       AX, BX
	LEAQ       -const_tailBases(AX), DX
	LEAQ       const_contextBases(BX), CX
	CMPQ       BX, AX
	CMOVQCS    BX, AX                     // the end's stored position
	CMOVQCS    CX, DX
	SBBQ       BX, BX
	SHRQ       $const_blockBits, AX
	MOVQ       AX, CX
	SHRQ       $6, AX
	SHRXQ      CX, (R10)(AX*8), AX
	ANDL       $1, AX
	MOVB       AX, tail_partial(SI)
	CMPB       withWords+120(FP), $0
	JEQ        read
	MOVQ       DX, tail_words(SI)
	MOVQ       BX, (tail_words+8)(SI)
	SARQ       $5, DX
	PREFETCHT0 (R9)(DX*8)
	PREFETCHT0 (8*const_tailWords)(R9)(DX*8)

read:
	CMPQ         DI, R12
	JLT          advance
	CMPQ         DI, R11
	JEQ          done
	MOVL         tail_piece(DI), AX
	MOVL         (R8)(AX*4), AX
	MOVL         AX, tail_rank(DI)
	MOVB         withWords+120(FP), AX
	CMPB         AX, tail_partial(DI)
	JLS          advance                 // unless it is 1 and 0
	MOVQ         tail_words(DI), AX
	VPBROADCASTQ (tail_words+8)(DI), Y10
	LEAL         (AX)(AX*1), CX
	ANDL         $63, CX
	VMOVD        CX, X2
	NEGL         CX
	ADDL         $64, CX
	VMOVD        CX, X3
	SHRQ         $5, AX
	BASES(0, Y0)
	BASES(1, Y1)
	STORE(Y0, Y1, 0)
	STORE(Y1, Y0, 1)

advance:
	ADDQ $tail__size, SI
	ADDQ $tail__size, DI
	JMP  next

done:
	VZEROUPPER
	RET
