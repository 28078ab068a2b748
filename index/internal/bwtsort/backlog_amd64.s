#include "go_asm.h"
#include "textflag.h"
#include "../packed/strands_amd64.h"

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
	TURNING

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
	FIVE(R9, Y0, Y1)
	ORIENT(Y0, Y1)
	VMOVDQU      Y4, tail_words(DI)
	ORIENT(Y1, Y0)
	VMOVDQU      Y4, (tail_words+8)(DI)

advance:
	ADDQ $tail__size, SI
	ADDQ $tail__size, DI
	JMP  next

done:
	VZEROUPPER
	RET
