// The parts of a step for a block of four searches, one to each word of a vector.
//
// Each turn of a loop stages a block, and steps the oldest block in the ring. The staged
// block's prefetches are spread over that step: in one burst they cost a tenth more.
// Vectors of 512 bits are slower, because a Skylake then drops its clock by a quarter.
// Lines are loaded one by one, because gathers are slow on AMD's processors and on many of Intel's.
//
// R11 the ring    R12 the block being staged    R13 the one being stepped
// BX the index of the first search being stepped, which starts below 0    R8 the number of searches

#define LINES     Y14
#define TOTALS    Y15
#define ONES      Y16
#define LASTROW   Y17
#define SEVENTH   Y18 // 2³⁴/7, rounded up
#define HALFROWS  Y19
#define ONE       Y20
#define WORDBITS  Y21
#define LOW48     Y22 // the rows of a half's second word
#define NIBBLES   Y23
#define NIBBLESUM Y24
#define ZERO      Y25
#define COUNTMASK Y26
#define SHORTFALL Y27 // of a second half's start from the middle of the line's bytes
#define FLIPHIGH  Y28 // these three by code
#define FLIPLOW   Y29
#define SHIFTS    Y30

#define AHEAD ((const_stagedBlocks-1)*const_blockLanes)
#define RING  (const_stagedBlocks*stagedBlock__size)

#define CONSTANT(value, to) \
	MOVQ         $(value), AX; \
	VPBROADCASTQ AX, to

// SETUP takes the transform in AX, and needs a frame of RING+64 bytes.
#define SETUP \
	VPBROADCASTQ    BWT_lines(AX), LINES;                      \
	VPBROADCASTQ    BWT_totals(AX), TOTALS;                    \
	VPBROADCASTQ    BWT_rows(AX), LASTROW;                     \
	VBROADCASTI32X4 ·nibbleBits(SB), NIBBLESUM;                \
	VMOVDQU64       ·tables+stepTables_flipHigh(SB), FLIPHIGH; \
	VMOVDQU64       ·tables+stepTables_flipLow(SB), FLIPLOW;   \
	VMOVDQU64       ·tables+stepTables_countShift(SB), SHIFTS; \
	CONSTANT(-1, ONES);                                        \
	CONSTANT(2454267027, SEVENTH);                             \
	CONSTANT(const_halfRows, HALFROWS);                        \
	CONSTANT(1, ONE);                                          \
	CONSTANT(64, WORDBITS);                                    \
	CONSTANT(0xffffffffffff, LOW48);                           \
	CONSTANT(0x0f0f0f0f0f0f0f0f, NIBBLES);                     \
	CONSTANT(0, ZERO);                                         \
	CONSTANT((1<<const_countBits)-1, COUNTMASK);               \
	CONSTANT(const_lineBytes/2-const_halfRows/8, SHORTFALL);   \
	LEAQ            63(SP), R11;                               \
	ANDQ            $-64, R11;                                 \
	MOVQ            R11, R12;                                  \
	MOVQ            $-AHEAD, BX

// TURN points R13 at the block after R12, and jumps if no search is left to stage.
#define TURN(allStaged) \
	LEAQ stagedBlock__size(R12), R13; \
	SUBQ R11, R13;                    \
	ANDQ $(RING-1), R13;              \
	ADDQ R11, R13;                    \
	LEAQ AHEAD(BX), AX;               \
	CMPQ AX, R8;                      \
	JGE  allStaged

// STAGE finds the halves of the rows in Y0, and leaves the first row of each half in Y3.
#define STAGE \
	VMOVDQA  Y0, stagedBlock_lo(R12);         \
	VPMINUQ  LASTROW, Y0, Y2;                 \
	VPSRLQ   $4, Y2, Y2;                      \
	VPMULUDQ SEVENTH, Y2, Y2;                 \
	VPSRLQ   $34, Y2, Y2;                     \
	VPMULUDQ HALFROWS, Y2, Y3;                \
	VPTESTMQ ONE, Y2, K1;                     \
	VPSLLQ   $5, Y2, Y4;                      \
	VPADDQ   LINES, Y4, Y4;                   \
	VPSUBQ   SHORTFALL, Y4, K1, Y4;           \
	VMOVDQA  Y4, stagedBlock_half(R12);       \
	VPSRLQ   $(const_stretchShift+1), Y2, Y2; \
	VPSLLQ   $4, Y2, Y2;                      \
	VPADDQ   TOTALS, Y2, Y2;                  \
	VMOVDQA  Y2, stagedBlock_totals(R12);     \
	VPSUBQ   Y3, Y0, Y0;                      \
	VMOVDQA  Y0, stagedBlock_from(R12)

#define PREFETCH(n) \
	MOVQ       (stagedBlock_half+8*n)(R12), R15;   \
	PREFETCHT0 (R15);                              \
	MOVQ       (stagedBlock_totals+8*n)(R12), R15; \
	PREFETCHT0 (R15)

// LOAD gathers 16 bytes from each of four addresses: their first words in first, and their second in second.
#define LOAD(a, b, c, d, first, second) \
	VMOVDQU     a, X12;          \
	VMOVDQU     b, X13;          \
	VINSERTI128 $1, c, Y12, Y12; \
	VINSERTI128 $1, d, Y13, Y13; \
	VPUNPCKLQDQ Y13, Y12, first; \
	VPUNPCKHQDQ Y13, Y12, second

#define ADDRESSES(field) \
	MOVQ (field)(R13), AX;    \
	MOVQ (field+8)(R13), CX;  \
	MOVQ (field+16)(R13), R9; \
	MOVQ (field+24)(R13), R10

// LOADAT is LOAD from ADDRESSES.
#define LOADAT(offset, first, second) \
	LOAD((offset)(AX), (offset)(CX), (offset)(R9), (offset)(R10), first, second)

// FETCH sets Y0, Y1 to the halves' high bits, Y2, Y3 to their low bits, Y4 to the headers,
// Y5, Y6 to the totals of A and C, G and T, and K2 where a half is its line's second.
#define FETCH \
	ADDRESSES(stagedBlock_half);      \
	LOADAT(0, Y0, Y1);                \
	LOADAT(const_lowAt, Y2, Y3);      \
	ANDQ     $-const_lineBytes, AX;   \
	ANDQ     $-const_lineBytes, CX;   \
	ANDQ     $-const_lineBytes, R9;   \
	ANDQ     $-const_lineBytes, R10;  \
	LOADAT(const_headerAt-8, Y5, Y4); \
	ADDRESSES(stagedBlock_totals);    \
	LOADAT(0, Y5, Y6);                \
	VPTESTMQ stagedBlock_half(R13), SHORTFALL, K2

// MATCHING makes Y0, Y1 the rows that look like the bases in the low bits of Y7. It leaves their flips in Y8, Y9.
#define MATCHING \
	VPERMQ     FLIPHIGH, Y7, Y8;  \
	VPERMQ     FLIPLOW, Y7, Y9;   \
	VPXOR      Y8, Y0, Y0;        \
	VPXOR      Y8, Y1, Y1;        \
	VPTERNLOGQ $AND_XOR, Y9, Y2, Y0; \
	VPTERNLOGQ $AND_XOR, Y9, Y3, Y1; \
	VPANDQ     LOW48, Y1, Y1

// ATMIDDLE follows MATCHING. It sets Y5 to cursor.atMiddle, and K1 except for an A in a line with a separator.
#define ATMIDDLE \
	VPTERNLOGQ $CHOOSE, Y8, Y5, Y6;       \
	VPSLLQ     $32, Y6, Y5;               \
	VPTERNLOGQ $CHOOSE, Y9, Y5, Y6;       \
	VPSRLQ     $32, Y6, Y6;               \
	VPSLLQ     $const_totalShift, Y6, Y6; \
	VPERMQ     SHIFTS, Y7, Y5;            \
	VPSRLVQ    Y5, Y4, Y5;                \
	VPANDQ     COUNTMASK, Y5, Y5;         \
	VPADDQ     Y6, Y5, Y5;                \
	VPTERNLOGQ $NOT_ALL, Y4, Y8, Y9;      \
	VPMOVQ2M   Y9, K1

// ADVANCE follows ATMIDDLE, and makes Y5 BWT.advance. It leaves the half's rows from the staged one on in Y8, Y9.
#define ADVANCE \
	VMOVDQA    stagedBlock_from(R13), Y8; \
	ONWARD(Y8, Y9);                       \
	VPMOVM2Q   K2, Y2;                    \
	VMOVDQA    Y2, Y3;                    \
	VPTERNLOGQ $XOR_AND, Y0, Y8, Y2;      \
	VPTERNLOGQ $XOR_AND, Y1, Y9, Y3;      \
	COUNT(Y2, Y3);                        \
	VPADDQ     Y2, Y5, Y3;                \
	VPSUBQ     Y2, Y5, Y5;                \
	VMOVDQA64  Y3, K2, Y5

// ONWARD sets the bits of a half's two words from the offset in first on.
#define ONWARD(first, second) \
	VPSUBUSW WORDBITS, first, second; \
	VPSLLVQ  first, ONES, first;      \
	VPSLLVQ  second, ONES, second

// COUNT sets first to the number of bits in two words. It spoils the second, and Y13.
#define COUNT(first, second) \
	BYTESUMS(first);              \
	BYTESUMS(second);             \
	VPADDB  second, first, first; \
	VPSADBW ZERO, first, first

#define BYTESUMS(word) \
	VPSRLQ  $4, word, Y13;         \
	VPANDQ  NIBBLES, word, word;   \
	VPANDQ  NIBBLES, Y13, Y13;     \
	VPSHUFB word, NIBBLESUM, word; \
	VPSHUFB Y13, NIBBLESUM, Y13;   \
	VPADDB  Y13, word, word

// Truth tables of VPTERNLOGQ $table, c, b, a, which replaces a.
#define AND_XOR 0x60 // a & (b ^ c)
#define XOR_AND 0x28 // (a ^ b) & c
#define AND_NOT 0x40 // a & b &^ c
#define OR_AND  0xf8 // a | b & c
#define CHOOSE  0xd8 // b where c, else a
#define NOT_ALL 0x7f // ^(a & b & c)

// Predicates of VPCMPQ $predicate, b, a.
#define AT_MOST  2
#define UNEQUAL  4
#define AT_LEAST 5
#define ABOVE    6
