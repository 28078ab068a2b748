// The parts of a step, which the loops of batch_amd64.s and children_amd64.s share.
//
// R9 the lines    R10 the totals    R11 the step tables
// DX 2⁶⁴/224, rounded up: the high word of its product with a row is the row's line
// BX the base     CX a line         R14 an offset in it, and then that offset's span

#define SETUP \
	MOVQ b+0(FP), AX;          \
	MOVQ BWT_lines(AX), R9;    \
	MOVQ BWT_totals(AX), R10;  \
	MOVQ BWT_rows(AX), AX;     \
	MOVQ AX, last-8(SP);       \
	LEAQ ·tables(SB), R11;     \
	MOVQ $0x0124924924924925, DX

// SEEK turns the row in R14 into its offset, and points CX at its line and R15 at its totals.
#define SEEK(outside) \
	CMPQ   R14, last-8(SP);          \
	JHI    outside;                  \
	MULXQ  R14, AX, CX;              \
	IMUL3Q $const_lineRows, CX, AX;  \
	SUBQ   AX, R14;                  \
	MOVQ   CX, R15;                  \
	SHRQ   $const_stretchShift, R15; \
	SHLQ   $4, R15;                  \
	ADDQ   R10, R15;                 \
	SHLQ   $6, CX;                   \
	ADDQ   R9, CX

// SPAN points R14 at its offset's span, and CX at that span's half of the line.
#define SPAN \
	SHLQ $5, R14;                            \
	LEAQ stepTables_spans(R11)(R14*1), R14;  \
	MOVL span_half(R14), AX;                 \
	ADDQ AX, CX

// MATCHING sets a bit of to for each row that looks like the base, in one word of the half.
#define MATCHING(at, to) \
	MOVQ (at)(CX), to;                        \
	XORQ stepTables_flipHigh(R11)(BX*8), to;  \
	MOVQ (at+const_lowAt)(CX), AX;            \
	XORQ stepTables_flipLow(R11)(BX*8), AX;   \
	ANDQ AX, to

// ADVANCE follows SEEK, and sets R15 to BWT.advance. It leaves the half's matching rows in R12 and R13.
#define ADVANCE(nearSeparator) \
	MOVQ    const_headerAt(CX), AX;                  \
	TESTQ   AX, stepTables_separatorBit(R11)(BX*8);  \
	JNE     nearSeparator;                           \
	MOVQ    stepTables_countShift(R11)(BX*8), R12;   \
	SHRXQ   R12, AX, AX;                             \
	ANDL    $((1<<const_countBits)-1), AX;             \
	MOVL    (R15)(BX*4), R15;                        \
	SHLQ    $const_totalShift, R15;                  \
	ADDQ    AX, R15;                                 \
	SPAN;                                            \
	MATCHING(0, R12);                                \
	MATCHING(8, R13);                                \
	MOVQ    span_first(R14), AX;                     \
	ANDQ    R12, AX;                                 \
	POPCNTQ AX, AX;                                  \
	MOVQ    span_second(R14), CX;                    \
	ANDQ    R13, CX;                                 \
	POPCNTQ CX, CX;                                  \
	ADDQ    CX, AX;                                  \
	IMULQ   span_sign(R14), AX;                      \
	ADDQ    AX, R15

// PREFETCH starts loading a row's line. It uses AX and CX.
#define PREFETCH(row) \
	MULXQ      row, AX, CX; \
	SHLQ       $6, CX;      \
	PREFETCHT0 (R9)(CX*1)

// PREFETCHALL starts loading a row's totals too. It leaves the line's offset in CX.
#define PREFETCHALL(row) \
	PREFETCH(row);                          \
	MOVQ       CX, AX;                      \
	SHRQ       $(const_stretchShift+2), AX; \
	PREFETCHT0 (R10)(AX*1)
