#include "go_asm.h"
#include "textflag.h"

#define INPUT    AX
#define COUNT    CX  // of input's bits; only the low six bits mean anything, so a whole entry can be subtracted
#define ENTRY    DX
#define NEXT     SI  // the input to load
#define END      DI  // of the output
#define Z        R8
#define WINDOW   R9
#define LIMIT    R10 // for END
#define LAST     R11 // for NEXT
#define LENGTH   R12
#define FROM     R13
#define DISTANCE R14

#define ROOT(table) \
	MOVL INPUT, ENTRY                  \
	ANDL $(1<<const_rootBits-1), ENTRY \
	MOVL table(Z)(ENTRY*4), ENTRY

#define FOLLOW(table) \
	RORXQ $const_rootBits, INPUT, BX     \
	ANDL  $(1<<const_subtableBits-1), BX \
	SHRL  $16, ENTRY                     \
	ADDL  BX, ENTRY                      \
	MOVL  table(Z)(ENTRY*4), ENTRY

#define CONSUME \
	SHRXQ ENTRY, INPUT, INPUT \
	SUBL  ENTRY, COUNT

// VALUE consumes a length or a distance, and puts entry.value into out.
#define VALUE(out) \
	BZHIQ ENTRY, INPUT, out \
	CONSUME                 \
	RORXL $8, ENTRY, BX     \
	SHRXQ BX, out, out      \
	MOVL  ENTRY, BX         \
	SHRL  $16, BX           \
	ADDQ  BX, out

#define LITERAL \
	CONSUME           \
	SHRL $16, ENTRY   \
	MOVB ENTRY, (END) \
	INCQ END          \
	ROOT(Reader_literals)

// REFILL leaves 64 true bits in INPUT, and counts at least 56. A step takes at most 48,
// so the next entry can be looked up before the next refill, and need not wait for it.
#define REFILL \
	SHLXQ COUNT, (NEXT), BX \
	ORQ   BX, INPUT         \
	MOVL  COUNT, BX         \
	NOTL  BX                \
	ANDL  $56, BX           \
	SHRL  $3, BX            \
	ADDQ  BX, NEXT          \
	ORL   $56, COUNT

// func decodeBMI(z *Reader, in []byte) (stop entry, bits uint)
TEXT ·decodeBMI(SB), NOSPLIT, $0-48
	MOVQ  z+0(FP), Z
	MOVQ  in_base+8(FP), NEXT
	MOVQ  in_len+16(FP), LAST
	LEAQ  -const_lookahead(NEXT)(LAST*1), LAST
	LEAQ  Reader_window(Z), WINDOW
	LEAQ  const_windowLimit(WINDOW), LIMIT
	MOVQ  Reader_end(Z), END
	ADDQ  WINDOW, END
	MOVQ  Reader_used(Z), BX
	SHRXQ BX, (NEXT), INPUT
	MOVL  $56, COUNT
	SUBL  BX, COUNT
	ADDQ  $7, NEXT
	ROOT(Reader_literals)
	PCALIGN $32

step:
	CMPQ  END, LIMIT
	JAE   pause
	CMPQ  NEXT, LAST
	JA    pause
	REFILL
	TESTL $const_literal, ENTRY
	JZ    other

literals:
	LITERAL
	TESTL $const_literal, ENTRY
	JZ    step
	LITERAL
	TESTL $const_literal, ENTRY
	JZ    step
	LITERAL
	TESTL $const_literal, ENTRY
	JZ    step
	LITERAL
	JMP   step

other:
	TESTL $(const_subtable|const_endOfBlock|const_invalid), ENTRY
	JNZ   rareLength

length:
	VALUE(LENGTH)
	ROOT(Reader_distances)
	TESTL $(const_subtable|const_invalid), ENTRY
	JNZ   rareDistance

distance:
	VALUE(DISTANCE)
	MOVQ END, FROM
	SUBQ DISTANCE, FROM
	CMPQ FROM, WINDOW
	JLT  done
	ROOT(Reader_literals)
	MOVQ END, BX
	ADDQ LENGTH, END

	// Copying too much is harmless: later symbols overwrite it.
	MOVOU (FROM), X0
	CMPQ  DISTANCE, $16
	JB    overlapping
	MOVOU X0, (BX)
	CMPQ  LENGTH, $16
	JBE   step

far:
	ADDQ  $16, BX
	ADDQ  $16, FROM
	MOVOU (FROM), X0
	MOVOU X0, (BX)
	LEAQ  16(BX), LENGTH
	CMPQ  LENGTH, END
	JB    far
	JMP   step

overlapping:
	// X0 starts with one period of the match. A period of one byte is spread over all 16.
	CMPQ      DISTANCE, $1
	JNE       periods
	PUNPCKLBW X0, X0
	PSHUFLW   $0, X0, X0
	PSHUFD    $0, X0, X0
	MOVL      $16, DISTANCE

periods:
	MOVOU X0, (BX)
	ADDQ  DISTANCE, BX
	CMPQ  BX, END
	JB    periods
	JMP   step

rareLength:
	TESTL $const_subtable, ENTRY
	JZ    last
	FOLLOW(Reader_literals)
	TESTL $const_literal, ENTRY
	JNZ   literals
	TESTL $(const_endOfBlock|const_invalid), ENTRY
	JZ    length
	JMP   last

rareDistance:
	TESTL $const_subtable, ENTRY
	JZ    last
	FOLLOW(Reader_distances)
	TESTL $const_invalid, ENTRY
	JZ    distance

last:
	CONSUME
	JMP done

pause:
	XORL ENTRY, ENTRY

done:
	MOVL ENTRY, stop+32(FP)
	SUBQ WINDOW, END
	MOVQ END, Reader_end(Z)
	SUBQ in_base+8(FP), NEXT
	SHLQ $3, NEXT
	ANDL $63, COUNT
	SUBQ COUNT, NEXT
	MOVQ NEXT, bits+40(FP)
	RET
