// Reading five words of bases on either strand, without a branch. The go command does
// not see that package bwtsort includes this file, so build with -a after changing it.
// The macros own Y2 to Y9, and Y10 is all ones on the reverse strand.

// The shuffle that reverses sixteen bytes, and the reverse complement of each two bases.
DATA turning<>+0(SB)/8, $0x08090a0b0c0d0e0f
DATA turning<>+8(SB)/8, $0x0001020304050607
DATA turning<>+16(SB)/8, $0x02060a0e03070b0f
DATA turning<>+24(SB)/8, $0x0004080c0105090d
GLOBL turning<>(SB), RODATA|NOPTR, $32

#define TURNING \
	VBROADCASTI128 turning<>+0(SB), Y6;  \
	VBROADCASTI128 turning<>+16(SB), Y7; \
	VPSLLW         $4, Y7, Y8;           \
	VPBROADCASTB   turning<>+0(SB), Y9

// FIVE reads six words around the bases from position AX on. It puts the first four
// words of those bases in low, and the last four in high. It spoils AX and CX.
#define FIVE(words, low, high) \
	LEAL    (AX)(AX*1), CX;   \
	ANDL    $63, CX;          \
	VMOVD   CX, X2;           \
	NEGL    CX;               \
	ADDL    $64, CX;          \
	VMOVD   CX, X3;           \
	SHRQ    $5, AX;           \
	FOUR(words, 0, low);      \
	FOUR(words, 8, high)

#define FOUR(words, offset, to) \
	VMOVDQU (offset)(words)(AX*8), to;   \
	VMOVDQU (offset+8)(words)(AX*8), Y4; \
	VPSRLQ  X2, to, to;                  \
	VPSLLQ  X3, Y4, Y4;                  \
	VPOR    Y4, to, to

// ORIENT sets Y4 to forward, or on the reverse strand to the reverse complement of other.
#define ORIENT(forward, other) \
	VPERMQ    $0x4e, other, Y4; \
	VPSHUFB   Y6, Y4, Y4;       \
	VPSRLW    $4, Y4, Y5;       \
	VPAND     Y9, Y4, Y4;       \
	VPAND     Y9, Y5, Y5;       \
	VPSHUFB   Y4, Y8, Y4;       \
	VPSHUFB   Y5, Y7, Y5;       \
	VPOR      Y5, Y4, Y4;       \
	VPBLENDVB Y10, Y4, forward, Y4
