#include "go_asm.h"
#include "textflag.h"

// A Quad fills one vector register, so each operation works on all four planes.

// SPLAT sets every word of the vector register y, whose low half is x, to value.
#define SPLAT(value, x, y) \
	MOVQ         value, AX; \
	VMOVQ        AX, x;     \
	VPBROADCASTQ x, y

// func spreadAVX2(quads, old []Quad, oldRow int, inserted []uint8)
TEXT ·spreadAVX2(SB), NOSPLIT, $0-80
	MOVQ quads_base+0(FP), DI
	MOVQ old_base+24(FP), SI
	MOVQ oldRow+48(FP), DX
	MOVQ inserted_base+56(FP), R8
	MOVQ inserted_len+64(FP), CX
	ADDQ CX, R8
	NEGQ CX
	JZ   done
	SPLAT($63, X5, Y5)
	SPLAT($64, X6, Y6)
	SPLAT(DX, X4, Y4)  // oldRow, modulo 64

quad:
	MOVQ         DX, AX
	SHRQ         $6, AX
	SHLQ         $5, AX
	PREFETCHT0   2048(SI)(AX*1)
	VPAND        Y5, Y4, Y2
	VPSUBQ       Y2, Y6, Y3
	VMOVDQU      (SI)(AX*1), Y0
	VMOVDQU      32(SI)(AX*1), Y1
	VPSRLVQ      Y2, Y0, Y0
	VPSLLVQ      Y3, Y1, Y1
	VPOR         Y1, Y0, Y0
	VMOVDQU      Y0, (DI)
	VPBROADCASTB (R8)(CX*1), Y2
	VPSUBB       Y2, Y4, Y4
	MOVBLZX      (R8)(CX*1), AX
	SUBQ         $64, AX
	SUBQ         AX, DX
	ADDQ         $32, DI
	INCQ         CX
	JNZ          quad
	VZEROUPPER

done:
	RET

// func insertAVX2(quads []Quad, from int, items []item, planes *[8]Quad)
TEXT ·insertAVX2(SB), NOSPLIT, $0-64
	MOVQ  quads_base+0(FP), DI
	MOVQ  from+24(FP), AX
	SHRQ  $1, AX
	SUBQ  AX, DI                // where the quad of row 0 would be
	MOVQ  items_base+32(FP), SI
	MOVQ  items_len+40(FP), CX
	MOVQ  planes+56(FP), R8
	TESTQ CX, CX
	JZ    done
	SPLAT($63, X5, Y5)
	SPLAT($1, X6, Y6)
	SPLAT($-1, X7, Y7)

item:
	MOVQ         item_place(SI), AX
	SHRQ         $(const_pieceBits+6), AX
	SHLQ         $5, AX
	MOVL         (item_next+4)(SI), DX
	ANDL         $1, DX
	MOVL         item_next(SI), BX
	ANDL         $3, BX
	LEAL         (BX)(DX*4), BX
	SHLL         $5, BX                   // the symbol's planes
	VPBROADCASTQ item_place(SI), Y0
	VPSRLQ       $const_pieceBits, Y0, Y0
	VPAND        Y5, Y0, Y0
	VPSLLVQ      Y0, Y6, Y1               // the row's bit
	VPSLLVQ      Y0, Y7, Y2               // and those above
	VPAND        (R8)(BX*1), Y1, Y1
	VMOVDQU      (DI)(AX*1), Y3
	VPAND        Y3, Y2, Y2
	VPADDQ       Y1, Y3, Y3
	VPADDQ       Y2, Y3, Y3
	VMOVDQU      Y3, (DI)(AX*1)
	ADDQ         $item__size, SI
	DECQ         CX
	JNZ          item
	VZEROUPPER

done:
	RET

// The number of bits in each four, and what to flip in the high and low plane to select A, C, G and T.
DATA counting<>+0(SB)/8, $0x0302020102010100
DATA counting<>+8(SB)/8, $0x0403030203020201
DATA counting<>+16(SB)/8, $-1
DATA counting<>+24(SB)/8, $-1
DATA counting<>+48(SB)/8, $-1
DATA counting<>+64(SB)/8, $-1
GLOBL counting<>(SB), RODATA|NOPTR, $80

// func countAVX2(counts []baseCounts, quads []Quad)
TEXT ·countAVX2(SB), NOSPLIT, $0-48
	MOVQ           counts_base+0(FP), DI
	MOVQ           quads_base+24(FP), SI
	MOVQ           quads_len+32(FP), CX
	SHLQ           $5, CX
	JZ             done
	VMOVDQU        (DI), Y4
	ADDQ           CX, SI
	ADDQ           CX, DI
	NEGQ           CX
	VBROADCASTI128 counting<>+0(SB), Y5
	VMOVDQU        counting<>+16(SB), Y6
	VMOVDQU        counting<>+48(SB), Y7
	SPLAT($0x0f0f0f0f0f0f0f0f, X8, Y8)
	VPXOR          Y9, Y9, Y9

quad:
	VPBROADCASTQ Quad_High(SI)(CX*1), Y0
	VPBROADCASTQ Quad_Low(SI)(CX*1), Y1
	VPBROADCASTQ Quad_Separator(SI)(CX*1), Y2
	VPXOR        Y6, Y0, Y0
	VPXOR        Y7, Y1, Y1
	VPAND        Y1, Y0, Y0
	VPANDN       Y0, Y2, Y0
	VPSRLQ       $4, Y0, Y1
	VPAND        Y8, Y0, Y0
	VPAND        Y8, Y1, Y1
	VPSHUFB      Y0, Y5, Y0
	VPSHUFB      Y1, Y5, Y1
	VPADDB       Y1, Y0, Y0
	VPSADBW      Y9, Y0, Y0
	VPADDQ       Y0, Y4, Y4
	VMOVDQU      Y4, 32(DI)(CX*1)
	ADDQ         $32, CX
	JNZ          quad
	VZEROUPPER

done:
	RET

// func extendBasesBMI(t *tile, quads []Quad, from int, items []item) int
TEXT ·extendBasesBMI(SB), NOSPLIT, $0-72
	MOVQ t+0(FP), R8
	MOVQ tile_extended(R8), R9
	MOVQ quads_base+8(FP), DI
	MOVQ from+32(FP), AX
	SHRQ $1, AX
	SUBQ AX, DI                // where the quad of row 0 would be
	LEAQ tile_counts(R8), R10
	SUBQ AX, R10               // and its counts
	MOVQ items_base+40(FP), SI
	MOVQ items_len+48(FP), R11
	LEAQ ·contextCodes(SB), R12

item:
	MOVQ item_next(SI), R13
	BTQ  $32, R13
	JCS  done
	MOVL R13, BX
	ANDL $3, BX            // the base

	MOVQ    item_place(SI), R14
	MOVQ    R14, CX
	SHRQ    $const_pieceBits, CX
	MOVQ    CX, DX
	SHRQ    $6, DX
	SHLQ    $5, DX
	ANDL    $63, CX
	MOVL    BX, R15
	SHLL    $5, R15
	MOVQ    (tile_planes+Quad_High)(R8)(R15*1), AX
	XORQ    Quad_High(DI)(DX*1), AX
	MOVQ    (tile_planes+Quad_Low)(R8)(R15*1), R15
	XORQ    Quad_Low(DI)(DX*1), R15
	ORQ     R15, AX
	ORQ     Quad_Separator(DI)(DX*1), AX
	NOTQ    AX
	BZHIQ   CX, AX, AX
	POPCNTQ AX, AX
	ADDQ    R10, DX
	ADDQ    (DX)(BX*8), AX
	SHLQ    $const_pieceBits, AX
	ANDL    $(1<<const_pieceBits-1), R14
	ORQ     AX, R14                                // the new place

	MOVQ  (R12)(BX*8), CX
	SHRXQ CX, item_context(SI), AX
	ANDQ  $~63, CX
	ANDQ  $~1, AX
	ORQ   CX, AX                   // the new context

	MOVQ       tile_slots(R8)(BX*8), DX
	LEAQ       1(DX), CX
	MOVQ       CX, tile_slots(R8)(BX*8)
	LEAQ       (DX)(DX*2), DX
	SHRQ       $2, R13
	MOVQ       AX, item_context(R9)(DX*8)
	MOVQ       R14, item_place(R9)(DX*8)
	MOVQ       R13, item_next(R9)(DX*8)
	PREFETCHT0 768(R9)(DX*8)
	PREFETCHT0 6144(SI)                  // the next tile's items
	ADDQ       $item__size, SI
	DECQ       R11
	JNZ        item

done:
	MOVQ items_len+48(FP), AX
	SUBQ R11, AX
	MOVQ AX, ret+64(FP)
	RET

// PLACE counts the anchors before the next item among the eight from R9 on,
// which are in Y1 and Y2, and completes the item unless it ties.
#define PLACE \
	VPBROADCASTQ item_context(SI), Y0;     \
	VPXOR        Y5, Y0, Y0;           \
	VPCMPGTQ     Y1, Y0, Y3;           \
	VPCMPGTQ     Y2, Y0, Y4;           \
	VPACKSSDW    Y4, Y3, Y3;           \
	VMOVMSKPS    Y3, DX;               \
	POPCNTL      DX, DX;               \
	ADDQ         R9, DX;               \
	MOVQ         item_context(SI), AX;     \
	CMPQ         AX, (DI)(DX*8);       \
	JEQ          done;                 \
	LEAQ         (DX)(R8*1), AX;       \
	SHLQ         $const_pieceBits, AX; \
	ADDQ         AX, item_place(SI);   \
	ADDQ         $item__size, SI;      \
	DECQ         CX

// func mergeUntiedAVX2(items []item, contexts []context, before, offset int) (done, nextBefore int)
TEXT ·mergeUntiedAVX2(SB), NOSPLIT, $0-80
	MOVQ items_base+0(FP), SI
	MOVQ items_len+8(FP), CX
	MOVQ contexts_base+24(FP), DI
	MOVQ before+48(FP), DX
	MOVQ offset+56(FP), R8
	SPLAT($0x8000000000000000, X5, Y5) // makes the signed comparison an unsigned one

	// Each load of anchors waits for the step before, so two items share one where they can.
two:
	CMPQ CX, $2
	JLT  one
	MOVQ (item__size+item_context)(SI), AX
	CMPQ AX, 56(DI)(DX*8)
	JHI  one
	VPXOR (DI)(DX*8), Y5, Y1
	VPXOR 32(DI)(DX*8), Y5, Y2
	MOVQ  DX, R9
	PREFETCHT0 2048(SI)
	PLACE
	PLACE
	JMP two

one:
	TESTQ CX, CX
	JZ    done
	MOVQ  item_context(SI), AX

skip:
	CMPQ AX, 56(DI)(DX*8)
	JLS  near
	ADDQ $8, DX
	JMP  skip

near:
	VPXOR (DI)(DX*8), Y5, Y1
	VPXOR 32(DI)(DX*8), Y5, Y2
	MOVQ  DX, R9
	PLACE
	JMP   two

done:
	VZEROUPPER
	MOVQ items_len+8(FP), AX
	SUBQ CX, AX
	MOVQ AX, done+64(FP)
	MOVQ DX, nextBefore+72(FP)
	RET
