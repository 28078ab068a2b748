#include "go_asm.h"
#include "textflag.h"
#include "../internal/vector/vector_amd64.h"

// stepDescentsGo, stepWalksGo and branchRangesGo for four searches at a time.
// A condition is the sign of a search's word. SI points at the searches being staged.

// AVX2 has too few registers for constants, so those lie in the frame, after the ring.
#define SLOT(n)    (BLOCKS*stagedBlock__size+32*n)(R11)
#define LINES      SLOT(0)
#define TOTALS     SLOT(1)
#define TOTALSHIFT SLOT(2)
#define NOTROWS    SLOT(3) // added to a row of the transform, it gives a negative sum
#define LIMIT      SLOT(4) // of a descent's rows or a walk's steps
#define ATSAMPLES  SLOT(5)

#define ONE        ·fixed+fixedVectors_one(SB)
#define INWORD     ·fixed+fixedVectors_inWord(SB)
#define WORDBITS   ·fixed+fixedVectors_wordBits(SB)
#define INLINE     ·fixed+fixedVectors_inLine(SB)
#define COUNTMASK  ·fixed+fixedVectors_countMask(SB)
#define COUNTSTEP  ·fixed+fixedVectors_countStep(SB)
#define COUNTBYTES ·fixed+fixedVectors_countBytes(SB)
#define SECONDWORD ·fixed+fixedVectors_secondWord(SB)
#define NIBBLES    ·fixed+fixedVectors_nibbles(SB)
#define NIBBLESUM  ·fixed+fixedVectors_nibbleSum(SB)

#define BROADCAST(from, slot) \
	VMOVQ        from, X0; \
	VPBROADCASTQ X0, Y0;   \
	VMOVDQA      Y0, slot

#define SETUP \
	BEGIN;                                     \
	MOVQ d+0(FP), AX;                          \
	BROADCAST(DNA_lines(AX), LINES);           \
	BROADCAST(DNA_totals(AX), TOTALS);         \
	BROADCAST(DNA_totalShift(AX), TOTALSHIFT); \
	MOVQ DNA_rows(AX), CX;                     \
	NOTQ CX;                                   \
	BROADCAST(CX, NOTROWS)

// FINISH returns DI, or from the label outside -1.
#define FINISH(result) \
	MOVQ DI, result;  \
	VZEROUPPER;       \
	RET;              \
outside:              \
	MOVQ $-1, result; \
	VZEROUPPER;       \
	RET

#define LO_LINE   (stagedBlock_lo+stagedRows_line)
#define LO_ROW    (stagedBlock_lo+stagedRows_row)
#define SECOND    stagedBlock_secondLine
#define HI_ROW    (stagedBlock_hi+stagedRows_row)

// STAGE notes rows and their lines at one end of the block, and their totals from a base address on. It spoils the rows.
#define STAGE(rows, end, base) \
	VMOVDQA   rows, (end+stagedRows_row)(R12); \
	VPADDQ    NOTROWS, rows, Y12;              \
	VPANDN    Y12, rows, Y12;                  \
	VMOVMSKPD Y12, AX;                         \
	CMPL      AX, $ALL_LANES;                  \
	JNE       outside;                         \
	VPSRLQ    $7, rows, Y12;                   \
	VPSLLQ    $6, Y12, Y12;                    \
	VPADDQ    LINES, Y12, Y12;                 \
	VMOVDQA   Y12, (end+stagedRows_line)(R12); \
	VPSRLVQ   TOTALSHIFT, rows, rows;          \
	VPSLLQ    $6, rows, rows;                  \
	VPADDQ    base, rows, rows;                \
	VMOVDQA   rows, (end+stagedRows_totals)(R12)

// STAGEBOTH stages the ranges from Y0 to Y1. Most lie in one line, and a second
// prefetch of that would wait for the first, so it goes to the totals in its place.
#define STAGEBOTH(base) \
	STAGE(Y0, stagedBlock_lo, base);  \
	STAGE(Y1, stagedBlock_hi, base);  \
	VPCMPEQQ  LO_LINE(R12), Y12, Y13; \
	VBLENDVPD Y13, TOTALS, Y12, Y12;  \
	VMOVDQA   Y12, stagedBlock_secondLine(R12)

// PREFETCHTWO starts loading the lines at one end of two searches, so that their page walks overlap.
#define PREFETCHTWO(line, n) \
	PREFETCH(line, n); \
	PREFETCH(line, (n+1))

// FETCH sets Y0, Y1 to the high bits of one end's lines, and Y2, Y3 to their low bits.
#define FETCH(end) \
	ADDRESSES(end+stagedRows_line); \
	LOADAT(8*const_highAt, Y0, Y1); \
	LOADAT(8*const_lowAt, Y2, Y3)

// ONWARD sets Y6, Y7 to the rows of the lines from one end's on.
#define ONWARD(end) \
	VMOVDQA  (end+stagedRows_row)(R13), Y6; \
	VPAND    INLINE, Y6, Y6;                \
	VPSUBUSW WORDBITS, Y6, Y7;              \
	VPCMPEQQ Y12, Y12, Y12;                 \
	VPSLLVQ  Y6, Y12, Y6;                   \
	VPSLLVQ  Y7, Y12, Y7

// COUNT sets first to the number of bits in two words. It spoils the second.
#define COUNT(first, second) \
	VMOVDQU NIBBLESUM, Y12;       \
	BYTESUMS(first);              \
	BYTESUMS(second);             \
	VPADDB  second, first, first; \
	VPXOR   Y12, Y12, Y12;        \
	VPSADBW Y12, first, first

#define BYTESUMS(word) \
	VPSRLQ  $4, word, Y13;       \
	VPAND   NIBBLES, word, word; \
	VPAND   NIBBLES, Y13, Y13;   \
	VPSHUFB word, Y12, word;     \
	VPSHUFB Y13, Y12, Y13;       \
	VPADDB  Y13, word, word

// CODES takes bases in Y10. It sets Y8, Y9 to the flips that turn their high and low bits into ones,
// and Y10, Y11 to the shuffles that put their counts in the first words of PAIRS.
#define CODES \
	VPSRLQ      $1, Y10, Y8;          \
	VPAND       ONE, Y10, Y9;         \
	VPSUBQ      ONE, Y8, Y8;          \
	VPSUBQ      ONE, Y9, Y9;          \
	VPMULUDQ    COUNTSTEP, Y10, Y10;  \
	VPADDQ      COUNTBYTES, Y10, Y10; \
	VPUNPCKHQDQ SECONDWORD, Y10, Y11; \
	VPUNPCKLQDQ SECONDWORD, Y10, Y10

// RANK follows FETCH and CODES, and sets Y0 to DNA.advance less the totals. It adds to Y15 each A in a line with a separator.
#define RANK(end) \
	VPXOR   Y8, Y0, Y0;             \
	VPXOR   Y8, Y1, Y1;             \
	VPXOR   Y9, Y2, Y2;             \
	VPXOR   Y9, Y3, Y3;             \
	VPAND   Y2, Y0, Y0;             \
	VPAND   Y3, Y1, Y1;             \
	ONWARD(end);                    \
	VPANDN  Y0, Y6, Y0;             \
	VPANDN  Y1, Y7, Y1;             \
	COUNT(Y0, Y1);                  \
	PAIRS((AX), (CX), (R9), (R10)); \
	VPSHUFB Y10, Y12, Y12;          \
	VPSHUFB Y11, Y13, Y13;          \
	UNPACK(Y4, Y5);                 \
	VPADDQ  Y4, Y0, Y0;             \
	VPAND   Y8, Y5, Y5;             \
	VPAND   Y9, Y5, Y5;             \
	VPOR    Y5, Y15, Y15

// TOTAL sets to's words to Y0's plus those at one end's staged totals.
#define TOTAL(end, to) \
	ADDRESSES(end+stagedRows_totals);   \
	WORDS((AX), (CX), (R9), (R10), to); \
	VPADDQ Y0, to, to

// SAMPLED follows FETCH of the first end. It sets Y14 to its rows, and Y15 to whether they are sampled.
#define SAMPLED \
	LOADAT(8*const_sampledAt, Y4, Y5); \
	VMOVDQA LO_ROW(R13), Y14;          \
	VPSLLQ  $(63-6), Y14, Y6;          \
	VPANDN  INWORD, Y14, Y7;           \
	BIT(Y4, Y5, Y15)

// BIT follows SAMPLED, and sets to's signs to the rows' bits in two words.
#define BIT(first, second, to) \
	VBLENDVPD Y6, second, first, to; \
	VPSLLVQ   Y7, to, to

// ADVANCE adds one to a count in the low halves of the searches that are not in Y15.
#define ADVANCE(count) \
	VPSRLQ $63, Y15, Y4;      \
	VPADDQ ONE, count, count; \
	VPSUBQ Y4, count, count

// SORT stores search n, of 1<<shift bytes, both among those that go on and among the paused. It keeps the
// one that its bit in CX says, since that is unpredictable. DI moves back for each search that pauses.
#define SORT(n, search, shift) \
	VMOVDQU search, (n<<shift)(DI);     \
	VMOVDQU search, (R14);              \
	RORXL   $((32+n-shift)%32), CX, AX; \
	ANDL    $(1<<shift), AX;            \
	ADDQ    AX, R14;                    \
	SUBQ    AX, DI

// func stepDescentsAVX2(d *DNA, descents, paused []Lane, patterns []uint64, minSize int, atSamples bool) (going int)
//
// DI where a descent that goes on is put    R14 where a paused one is    DX the patterns    R15 the descents being stepped
TEXT ·stepDescentsAVX2(SB), 0, $8448-104
	SETUP
	MOVQ    descents_base+8(FP), SI
	MOVQ    SI, DI
	MOVQ    SI, R15
	MOVQ    descents_len+16(FP), R8
	MOVQ    paused_base+32(FP), R14
	MOVQ    patterns_base+56(FP), DX
	MOVQ    minSize+80(FP), AX
	BROADCAST(AX, LIMIT)
	MOVBLZX atSamples+88(FP), AX
	NEGQ    AX
	BROADCAST(AX, ATSAMPLES)

turn:
	TURN(allStaged)
	LOADEACH(SI, Lane__size, Lane_At, Y0, Y1)
	PATTERNS(DX, Lane__size, Lane_At, Y2)
	VPADDQ  Y0, Y0, Y0
	VPAND   INWORD, Y0, Y0
	VPSRLVQ Y0, Y2, Y2
	VPSLLQ  $62, Y2, Y2
	VPSRLQ  $62, Y2, Y2
	VMOVDQA Y2, stagedBlock_own(R12)
	VPSLLQ  $3, Y2, Y2
	VPADDQ  TOTALS, Y2, Y2                    // of the base alone
	LOADEACH(SI, Lane__size, 0, Y0, Y1)
	STAGEBOTH(Y2)
	ADDQ    $(LANES*Lane__size), SI
	TESTQ   BX, BX
	JPL     step
	PREFETCHTWO(LO_LINE, 0); PREFETCHTWO(SECOND, 0); PREFETCHTWO(LO_LINE, 2); PREFETCHTWO(SECOND, 2)
	JMP     turned

allStaged:
	NONE_STAGED

step:
	VMOVDQA stagedBlock_own(R13), Y10
	CODES
	FETCH(stagedBlock_lo)

	// Y15 gathers the descents that are left to the caller, first those that stop at a sample.
	SAMPLED
	VPADDQ   ONE, Y14, Y14
	VPCMPEQQ HI_ROW(R13), Y14, Y14
	VPAND    ATSAMPLES, Y15, Y15
	VPAND    Y14, Y15, Y15

	// The new ranges are Y14 to Y1.
	RANK(stagedBlock_lo)
	TOTAL(stagedBlock_lo, Y14)
	PREFETCHTWO(LO_LINE, 0); PREFETCHTWO(LO_LINE, 2)
	FETCH(stagedBlock_hi)
	RANK(stagedBlock_hi)
	TOTAL(stagedBlock_hi, Y1)
	PREFETCHTWO(SECOND, 0); PREFETCHTWO(SECOND, 2)

	VPSUBQ    Y14, Y1, Y0
	VPSUBQ    LIMIT, Y0, Y0
	VPOR      Y0, Y15, Y15
	VBLENDVPD Y15, LO_ROW(R13), Y14, Y0
	VBLENDVPD Y15, HI_ROW(R13), Y1, Y1
	LOADEACH(R15, Lane__size, Lane_At, Y2, Y3)
	ADVANCE(Y2)
	VPSHUFD   $0xb1, Y2, Y4                   // swaps At and Stop
	VPCMPEQD  Y4, Y2, Y4
	VPOR      Y4, Y15, Y15
	VMOVMSKPD Y15, CX

	VPUNPCKLQDQ Y1, Y0, Y4
	VPUNPCKHQDQ Y1, Y0, Y5
	VPUNPCKLQDQ Y3, Y2, Y6
	VPUNPCKHQDQ Y3, Y2, Y7
	VINSERTI128 $1, X6, Y4, Y0
	VINSERTI128 $1, X7, Y5, Y1
	VPERM2I128  $0x31, Y6, Y4, Y2
	VPERM2I128  $0x31, Y7, Y5, Y3
	VMOVDQU     Y0, 0(R15)
	VMOVDQU     Y1, 32(R15)
	VMOVDQU     Y2, 64(R15)
	VMOVDQU     Y3, 96(R15)
	MOVL        CX, (R14)
	ADDQ        $(LANES*Lane__size), R15
	ADDQ        $(LANES*Lane__size), R14

turned:
	TURNED(turn)

	// Sorting has a loop of its own, since loads would wait for stores whose addresses come so late.
	// Meanwhile the first word of each block's room among the paused has held which of its descents pause.
	MOVQ DI, SI
	MOVQ paused_base+32(FP), R14
	MOVQ R14, BX

sort:
	MOVL    (BX), CX
	VMOVDQU 0(SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU 64(SI), Y2
	VMOVDQU 96(SI), Y3
	SORT(0, Y0, 5); SORT(1, Y1, 5); SORT(2, Y2, 5); SORT(3, Y3, 5)
	ADDQ    $(LANES*Lane__size), DI
	ADDQ    $(LANES*Lane__size), SI
	ADDQ    $(LANES*Lane__size), BX
	CMPQ    SI, R15
	JNE     sort

	SUBQ descents_base+8(FP), DI
	SHRQ $5, DI
	FINISH(going+96(FP))

// func stepWalksAVX2(d *DNA, walks, paused []walk) (going int)
//
// DI where a walk that goes on is put    R14 where a paused one is
TEXT ·stepWalksAVX2(SB), 0, $8448-64
	SETUP
	MOVQ walks_base+8(FP), SI
	MOVQ SI, DI
	MOVQ walks_len+16(FP), R8
	MOVQ paused_base+32(FP), R14
	MOVQ DNA_step(AX), AX
	DECQ AX
	BROADCAST(AX, LIMIT)

turn:
	TURN(allStaged)
	LOADEACH(SI, walk__size, walk_row, Y0, Y1)
	VMOVDQA Y1, stagedBlock_own(R12)
	STAGE(Y0, stagedBlock_lo, TOTALS)
	ADDQ    $(LANES*walk__size), SI
	TESTQ   BX, BX
	JPL     step
	PREFETCHTWO(LO_LINE, 0); PREFETCHTWO(LO_LINE, 2)
	JMP     turned

allStaged:
	NONE_STAGED

step:
	// Y15 gathers the walks that pause, and Y10 becomes the rows' own bases.
	FETCH(stagedBlock_lo)
	SAMPLED
	BIT(Y0, Y1, Y10)
	BIT(Y2, Y3, Y11)
	VPSRLQ  $63, Y10, Y10
	VPSRLQ  $63, Y11, Y11
	VPADDQ  Y10, Y11, Y11
	VPADDQ  Y11, Y10, Y10
	VPSLLQ  $3, Y10, Y11
	VPADDQ  (stagedBlock_lo+stagedRows_totals)(R13), Y11, Y11
	VMOVDQA Y11, (stagedBlock_lo+stagedRows_totals)(R13)
	CODES
	RANK(stagedBlock_lo)
	TOTAL(stagedBlock_lo, Y2)
	PREFETCHTWO(LO_LINE, 0); PREFETCHTWO(LO_LINE, 2)

	VMOVDQA   stagedBlock_own(R13), Y1
	VPCMPGTD  LIMIT, Y1, Y3
	VPSLLQ    $32, Y3, Y3
	VPOR      Y3, Y15, Y15
	VBLENDVPD Y15, Y14, Y2, Y2
	ADVANCE(Y1)
	VMOVMSKPD Y15, CX

	VPUNPCKLQDQ  Y1, Y2, Y0
	VPUNPCKHQDQ  Y1, Y2, Y1
	VEXTRACTI128 $1, Y0, X2
	VEXTRACTI128 $1, Y1, X3
	SORT(0, X0, 4); SORT(1, X1, 4); SORT(2, X2, 4); SORT(3, X3, 4)
	ADDQ         $(LANES*walk__size), DI

turned:
	TURNED(turn)
	SUBQ walks_base+8(FP), DI
	SHRQ $4, DI
	FINISH(going+56(FP))

// RANKS follows FETCH, and sets a, c, g and t to DNA.advance without its care for separators. It gathers the lines' separator bits in Y15.
#define RANKS(end, a, c, g, t) \
	LOADAT(0, Y4, Y5);                              \
	VPOR       Y5, Y15, Y15;                        \
	VMOVDQA    (end+stagedRows_row)(R13), a;        \
	VPAND      INLINE, a, a;                        \
	ONWARD(end);                                    \
	VPANDN     Y0, Y6, Y0;                          \
	VPANDN     Y1, Y7, Y1;                          \
	VPANDN     Y2, Y6, Y2;                          \
	VPANDN     Y3, Y7, Y3;                          \
	VPAND      Y0, Y2, t;                           \
	VPAND      Y1, Y3, Y6;                          \
	COUNT(t, Y6);                                   \
	COUNT(Y0, Y1);                                  \
	COUNT(Y2, Y3);                                  \
	VPSUBQ     t, Y0, g;                            \
	VPSUBQ     t, Y2, c;                            \
	VPSUBQ     Y0, a, a;                            \
	VPSUBQ     c, a, a;                             \
	ADDRESSES(end+stagedRows_totals);               \
	LOADAT(0, Y0, Y1);                              \
	LOADAT(16, Y2, Y3);                             \
	ADDCOUNTS(Y4, Y0, a);                           \
	VPSRLQ     $const_countBits, Y4, Y6;            \
	ADDCOUNTS(Y6, Y1, c);                           \
	VPSRLQ     $(2*const_countBits), Y4, Y4;        \
	VPSLLQ     $(64-2*const_countBits), Y5, Y6;     \
	VPOR       Y6, Y4, Y4;                          \
	ADDCOUNTS(Y4, Y2, g);                           \
	VPSRLQ     $(3*const_countBits-64), Y5, Y5;     \
	ADDCOUNTS(Y5, Y3, t)

#define ADDCOUNTS(counts, totals, to) \
	VPAND  COUNTMASK, counts, Y7; \
	VPADDQ totals, to, to;        \
	VPADDQ Y7, to, to

// func branchRangesAVX2(d *DNA, ranges []Range, children [][4]Range) (nearSeparators int)
//
// DI the children of the ranges being stepped
TEXT ·branchRangesAVX2(SB), 0, $8448-64
	SETUP
	MOVQ  ranges_base+8(FP), SI
	MOVQ  ranges_len+16(FP), R8
	MOVQ  children_base+32(FP), DI
	VPXOR Y15, Y15, Y15

turn:
	TURN(allStaged)
	LOADEACH(SI, Range__size, 0, Y0, Y1)
	STAGEBOTH(TOTALS)
	ADDQ  $(LANES*Range__size), SI
	TESTQ BX, BX
	JPL   step
	PREFETCHTWO(LO_LINE, 0); PREFETCHTWO(SECOND, 0); PREFETCHTWO(LO_LINE, 2); PREFETCHTWO(SECOND, 2)
	JMP   turned

allStaged:
	NONE_STAGED

step:
	FETCH(stagedBlock_lo)
	RANKS(stagedBlock_lo, Y8, Y9, Y10, Y11)
	PREFETCHTWO(LO_LINE, 0); PREFETCHTWO(SECOND, 0)

	// The first ends wait in the children, until the second ones join them there.
	VMOVDQU Y8, 0(DI)
	VMOVDQU Y9, 32(DI)
	VMOVDQU Y10, 64(DI)
	VMOVDQU Y11, 96(DI)
	FETCH(stagedBlock_hi)
	RANKS(stagedBlock_hi, Y8, Y9, Y10, Y11)
	PREFETCHTWO(LO_LINE, 2); PREFETCHTWO(SECOND, 2)
	VMOVDQU 0(DI), Y0
	VMOVDQU 32(DI), Y1
	VMOVDQU 64(DI), Y2
	VMOVDQU 96(DI), Y3
	STOREEACH(Y0, Y8, DI, 4*Range__size, 0)
	STOREEACH(Y1, Y9, DI, 4*Range__size, Range__size)
	STOREEACH(Y2, Y10, DI, 4*Range__size, 2*Range__size)
	STOREEACH(Y3, Y11, DI, 4*Range__size, 3*Range__size)
	ADDQ    $(LANES*4*Range__size), DI

turned:
	TURNED(turn)
	VMOVMSKPD Y15, DI
	FINISH(nearSeparators+56(FP))
