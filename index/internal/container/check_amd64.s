#include "go_asm.h"
#include "textflag.h"

// SUM adds 32 bytes of block n to its checksum. It prefetches, since the processor does not across pages.
#define SUM(n, sum) \
	PREFETCHT0 (n*const_blockSize+1024)(SI);    \
	CRC32Q     (n*const_blockSize)(SI), sum;    \
	CRC32Q     (n*const_blockSize+8)(SI), sum;  \
	CRC32Q     (n*const_blockSize+16)(SI), sum; \
	CRC32Q     (n*const_blockSize+24)(SI), sum

// func sumFourSSE(blocks *[4 * blockSize]byte, sums *[4]uint32)
TEXT ·sumFourSSE(SB), NOSPLIT, $0-16
	MOVQ blocks+0(FP), SI
	MOVQ sums+8(FP), R8
	LEAQ const_blockSize(SI), DI
	MOVL $-1, AX
	MOVL AX, BX
	MOVL AX, CX
	MOVL AX, DX

next:
	SUM(0, AX); SUM(1, BX); SUM(2, CX); SUM(3, DX)
	ADDQ $32, SI
	CMPQ SI, DI
	JNE  next
	MOVL AX, 0(R8)
	MOVL BX, 4(R8)
	MOVL CX, 8(R8)
	MOVL DX, 12(R8)
	NOTQ 0(R8)
	NOTQ 8(R8)
	RET
