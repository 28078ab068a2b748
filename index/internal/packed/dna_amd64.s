#include "textflag.h"
#include "strands_amd64.h"

// The low four bits of A, C, T, U and G are 1, 3, 4, 5 and 7. By those bits:
// the letter that a base must be, and its code.
DATA tables<>+0(SB)/8, $0x47ff555443ff41ff
DATA tables<>+8(SB)/8, $0xffffffffffffffff
DATA tables<>+16(SB)/8, $0x0200030301000000
DATA tables<>+24(SB)/8, $0
DATA tables<>+32(SB)/4, $0xdfdfdfdf // clears the lower-case bit
DATA tables<>+36(SB)/4, $0x04010401 // joins two codes
DATA tables<>+40(SB)/4, $0x00100001 // joins two pairs
DATA tables<>+44(SB)/4, $0x0c080400 // gathers four bytes
GLOBL tables<>(SB), RODATA|NOPTR, $48

// PACK packs the 32 letters from AX on into R8, and sets a bit in DX for each that is no base.
#define PACK \
	VMOVDQU      (SI)(AX*1), Y0; \
	VPSHUFB      Y0, Y5, Y1;     \
	VPMADDUBSW   Y7, Y1, Y1;     \
	VPMADDWD     Y8, Y1, Y1;     \
	VPSHUFB      Y9, Y1, Y1;     \
	VEXTRACTI128 $1, Y1, X2;     \
	VPUNPCKLDQ   X2, X1, X1;     \
	VMOVQ        X1, R8;         \
	VPSHUFB      Y0, Y4, Y1;     \
	VPAND        Y6, Y0, Y0;     \
	VPCMPEQB     Y1, Y0, Y0;     \
	VPMOVMSKB    Y0, DX;         \
	XORL         $-1, DX

// func packBlocks(dst *uint64, letters *byte, n int) int
TEXT ·packBlocks(SB), NOSPLIT, $0-32
	MOVQ           dst+0(FP), DI
	MOVQ           letters+8(FP), SI
	MOVQ           n+16(FP), CX
	SUBQ           $32, CX               // where the last block starts
	VBROADCASTI128 tables<>+0(SB), Y4
	VBROADCASTI128 tables<>+16(SB), Y5
	VPBROADCASTD   tables<>+32(SB), Y6
	VPBROADCASTD   tables<>+36(SB), Y7
	VPBROADCASTD   tables<>+40(SB), Y8
	VPBROADCASTD   tables<>+44(SB), Y9
	XORL           AX, AX

block:
	PACK
	MOVQ R8, (DI)
	JNZ  other
	ADDQ $8, DI
	ADDQ $32, AX
	CMPQ AX, CX
	JLE  block

	// The last block overlaps letters that are done, and its word drops them.
	XCHGQ AX, CX
	SUBQ  AX, CX
	CMPQ  CX, $32
	JEQ   other    // none is left, and DX is 0
	PACK
	ADDL  CX, CX
	SHRQ  CX, R8
	MOVQ  R8, (DI)

other:
	BTSQ $32, DX
	BSFQ DX, DX
	ADDQ DX, AX
	VZEROUPPER
	MOVQ AX, ret+24(FP)
	RET

// For each strand: which byte of a word each of its 32 letters comes from; the letter
// of a code that lies in either half of four bits; each letter's bits; the step to the next word.
DATA strands<>+0(SB)/8, $0x0101010100000000
DATA strands<>+8(SB)/8, $0x0303030302020202
DATA strands<>+16(SB)/8, $0x0505050504040404
DATA strands<>+24(SB)/8, $0x0707070706060606
DATA strands<>+32(SB)/16, $"ACGTC...G...T..."
DATA strands<>+48(SB)/4, $0xc0300c03
DATA strands<>+56(SB)/8, $8
DATA strands<>+64(SB)/8, $0x0606060607070707
DATA strands<>+72(SB)/8, $0x0404040405050505
DATA strands<>+80(SB)/8, $0x0202020203030303
DATA strands<>+88(SB)/8, $0x0000000001010101
DATA strands<>+96(SB)/16, $"TGCAG...C...A..."
DATA strands<>+112(SB)/4, $0x030c30c0
DATA strands<>+120(SB)/8, $-8
DATA strands<>+128(SB)/4, $0x0f0f0f0f
GLOBL strands<>(SB), RODATA|NOPTR, $132

// func spellBlocks(dst *byte, word *uint64, bit, blocks, strand int)
TEXT ·spellBlocks(SB), NOSPLIT, $0-40
	MOVQ           dst+0(FP), DI
	MOVQ           word+8(FP), SI
	MOVQ           bit+16(FP), AX
	MOVQ           blocks+24(FP), CX
	VMOVQ          AX, X2
	NEGQ           AX
	ADDQ           $64, AX
	VMOVQ          AX, X3
	MOVQ           strand+32(FP), AX
	SHLQ           $6, AX
	LEAQ           strands<>(SB), BX
	VMOVDQU        (BX)(AX*1), Y4
	VBROADCASTI128 32(BX)(AX*1), Y5
	VPBROADCASTD   48(BX)(AX*1), Y6
	MOVQ           56(BX)(AX*1), DX
	VPBROADCASTD   128(BX), Y7

block:
	VPBROADCASTQ (SI), Y0
	VPBROADCASTQ 8(SI), Y1
	VPSRLQ       X2, Y0, Y0
	VPSLLQ       X3, Y1, Y1
	VPOR         Y1, Y0, Y0
	VPSHUFB      Y4, Y0, Y0
	VPAND        Y6, Y0, Y0
	VPSRLW       $4, Y0, Y1
	VPOR         Y1, Y0, Y0
	VPAND        Y7, Y0, Y0
	VPSHUFB      Y0, Y5, Y0
	VMOVDQU      Y0, (DI)
	ADDQ         DX, SI
	ADDQ         $32, DI
	DECQ         CX
	JNE          block
	VZEROUPPER
	RET

// func commonBlock(a *uint64, i int, b *uint64, first, strand int) int
//
// The frame takes the five words of differences, and a sixth that ends the search for one.
TEXT ·commonBlock(SB), NOSPLIT, $48-48
	TURNING
	MOVQ         strand+32(FP), AX
	NEGQ         AX
	VMOVQ        AX, X10
	VPBROADCASTQ X10, Y10
	MOVQ         a+0(FP), SI
	MOVQ         i+8(FP), AX
	FIVE(SI, Y11, Y12)
	MOVQ         b+16(FP), SI
	MOVQ         first+24(FP), AX
	FIVE(SI, Y0, Y1)
	ORIENT(Y1, Y0)
	VPXOR        Y4, Y12, Y2
	VMOVDQU      Y2, 8(SP)
	VPCMPEQQ     Y4, Y12, Y2
	VMOVMSKPD    Y2, DX
	ORIENT(Y0, Y1)
	VPXOR        Y4, Y11, Y2
	VMOVDQU      Y2, 0(SP)
	VPCMPEQQ     Y4, Y11, Y2
	VMOVMSKPD    Y2, AX
	VZEROUPPER
	MOVQ         $1, 40(SP)
	LEAL         1(DX)(DX*1), DX
	ORL          $16, AX
	ANDL         DX, AX
	NOTL         AX
	TZCNTL       AX, AX
	TZCNTQ       (SP)(AX*8), CX
	SHLL         $5, AX
	SHRL         $1, CX
	ADDQ         CX, AX
	MOVQ         AX, ret+40(FP)
	RET
