// The constants and the arithmetic of the loops in vector_amd64.s, which need AVX-512.

#define ZERO      Y16
#define ONE       Y17
#define ONES      Y18
#define WORDBITS  Y19
#define NIBBLES   Y20
#define NIBBLESUM Y21 // the number of bits in each

// Truth tables of VPTERNLOGQ $table, c, b, a, which replaces a.
#define AND_XOR 0x60 // a & (b ^ c)
#define XOR_AND 0x28 // (a ^ b) & c
#define AND_NOT 0x40 // a & b &^ c
#define OR_AND  0xf8 // a | b & c
#define NOT_ALL 0x7f // ^(a & b & c)
#define CHOOSE  0xd8 // b where c, else a

// Predicates of VPCMPQ $predicate, b, a.
#define AT_MOST  2
#define UNEQUAL  4
#define AT_LEAST 5
#define ABOVE    6

#define CONSTANT(value, to) \
	MOVQ         $(value), AX; \
	VPBROADCASTQ AX, to

#define CONSTANTS \
	CONSTANT(0, ZERO);                     \
	CONSTANT(1, ONE);                      \
	CONSTANT(-1, ONES);                    \
	CONSTANT(64, WORDBITS);                \
	CONSTANT(0x0f0f0f0f0f0f0f0f, NIBBLES); \
	CONSTANT(0x0302020102010100, Y12);     \
	CONSTANT(0x0403030203020201, Y13);     \
	VPUNPCKLQDQ Y13, Y12, NIBBLESUM

// BASES sets the low bits of to's words to the next bases of the four descents at SI, whose At are in cursors.
#define BASES(patterns, size, at, cursors, to) \
	PATTERNS(patterns, size, at, to); \
	VPADDQ  cursors, cursors, Y12;    \
	VPRORVQ Y12, to, to

// ONWARD sets the bits of two words from the offset in first on.
#define ONWARD(first, second) \
	VPSUBUSW WORDBITS, first, second; \
	VPSLLVQ  first, ONES, first;      \
	VPSLLVQ  second, ONES, second

// BIT sets the low bits of to's words to the bits of two words at the offsets. It uses K3.
#define BIT(first, second, offsets, to) \
	VPTESTMQ  WORDBITS, offsets, K3; \
	VPBLENDMQ second, first, K3, to; \
	VPRORVQ   offsets, to, to

// COUNT sets first to the number of bits in two words. It spoils the second.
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
