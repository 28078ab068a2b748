// The frame of a loop over blocks of four searches. The go command does not see
// that other packages include this file, so build with -a after changing it.
//
// Each turn stages a block, which finds the addresses of its lines, and steps the oldest staged
// block. The new block's prefetches are spread over that step: in one burst they cost a tenth more, unless the index is large.
// The ring must outlast a miss. On a Zen 5, mapping with the compressed kind takes a third longer
// with 8 blocks, a twentieth longer with 16, and a tenth longer with 64.
// Vectors of 512 bits are slower, because a Skylake then drops its clock by a quarter.
// Lines are loaded one by one, because gathers are slow on AMD's processors and on many of Intel's.
//
// The including package has a type stagedBlock of eight vectors, and its loops a frame of at least 8256 bytes.
//
// R11 the ring of staged blocks    R12 the one being staged    R13 the one being stepped
// BX the index of the first search being stepped, which starts below 0    R8 the number of searches
// AX, CX, R9, R10, Y12 and Y13 are for the macros.

#define LANES     4
#define ALL_LANES 15
#define BLOCKS    32
#define AHEAD     ((BLOCKS-1)*LANES)

// BEGIN readies the ring.
#define BEGIN \
	LEAQ 63(SP), R11; \
	ANDQ $-64, R11;   \
	MOVQ R11, R12;    \
	MOVQ $-AHEAD, BX

// TURN points R13 at the block after R12. It sets AX to the index of the first search to stage, or jumps if there is none.
#define TURN(allStaged) \
	LEAQ stagedBlock__size(R12), R13;        \
	SUBQ R11, R13;                           \
	ANDQ $(BLOCKS*stagedBlock__size-1), R13; \
	ADDQ R11, R13;                           \
	LEAQ AHEAD(BX), AX;                      \
	CMPQ AX, R8;                             \
	JGE  allStaged

// NONE_STAGED turns the step's prefetches to the lines at hand. If the searches did not fill the ring, it skips to the first.
#define NONE_STAGED \
	XORL    AX, AX;   \
	TESTQ   BX, BX;   \
	CMOVQMI AX, BX;   \
	CMOVQMI R11, R13; \
	MOVQ    R13, R12

#define TURNED(turn) \
	MOVQ R13, R12;   \
	ADDQ $LANES, BX; \
	CMPQ BX, R8;     \
	JLT  turn

// PREFETCH starts loading the address in a field of the block being staged, for search n.
#define PREFETCH(field, n) \
	MOVQ       (field+8*n)(R12), AX; \
	PREFETCHT0 (AX)

// LOAD gathers 16 bytes from each of four places: their first words in first, and their second in second.
#define LOAD(a, b, c, d, first, second) \
	PAIRS(a, b, c, d); \
	UNPACK(first, second)

// PAIRS puts a and c in Y12, and b and d in Y13.
#define PAIRS(a, b, c, d) \
	VMOVDQU     a, X12;          \
	VMOVDQU     b, X13;          \
	VINSERTI128 $1, c, Y12, Y12; \
	VINSERTI128 $1, d, Y13, Y13

#define UNPACK(first, second) \
	VPUNPCKLQDQ Y13, Y12, first; \
	VPUNPCKHQDQ Y13, Y12, second

// LOADEACH is LOAD from a field of four structs in a row.
#define LOADEACH(base, size, field, first, second) \
	LOAD((field)(base), (size+field)(base), (2*size+field)(base), (3*size+field)(base), first, second)

// LOADAT is LOAD from the addresses that ADDRESSES took from a field of the block being stepped.
#define LOADAT(offset, first, second) \
	LOAD((offset)(AX), (offset)(CX), (offset)(R9), (offset)(R10), first, second)

#define ADDRESSES(field) \
	MOVQ (field)(R13), AX;    \
	MOVQ (field+8)(R13), CX;  \
	MOVQ (field+16)(R13), R9; \
	MOVQ (field+24)(R13), R10

// STOREEACH undoes LOADEACH.
#define STOREEACH(first, second, base, size, field) \
	VPUNPCKLQDQ  second, first, Y12;            \
	VPUNPCKHQDQ  second, first, Y13;            \
	VMOVDQU      X12, (field)(base);            \
	VMOVDQU      X13, (size+field)(base);       \
	VEXTRACTI128 $1, Y12, (2*size+field)(base); \
	VEXTRACTI128 $1, Y13, (3*size+field)(base)

// WORDS gathers a word from each of four places.
#define WORDS(a, b, c, d, to) \
	VMOVQ        a, X12;      \
	VMOVHPS      b, X12, X12; \
	VMOVQ        c, X13;      \
	VMOVHPS      d, X13, X13; \
	VINSERTI128  $1, X13, Y12, to

// PATTERNS gathers the words that hold the next bases of the four descents at SI.
#define PATTERNS(patterns, size, at, to) \
	MOVL    (at)(SI), AX;         \
	MOVL    (size+at)(SI), CX;    \
	MOVL    (2*size+at)(SI), R9;  \
	MOVL    (3*size+at)(SI), R10; \
	SHRL    $5, AX;               \
	SHRL    $5, CX;               \
	SHRL    $5, R9;               \
	SHRL    $5, R10;              \
	WORDS((patterns)(AX*8), (patterns)(CX*8), (patterns)(R9*8), (patterns)(R10*8), to)
