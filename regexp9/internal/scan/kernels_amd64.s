//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// Registers, in every kernel:
//	SI  the block's position     DX  limit
//	DI  out                      R8  entries in out     R9  want
//	AX  one bit for each position of the block that passes

DATA halfMask<>+0(SB)/1, $15
GLOBL halfMask<>(SB), RODATA|NOPTR, $1

// rowBits maps a byte's high half to its bit in Class.rows.
DATA rowBits<>+0(SB)/8, $0x8040201008040201
DATA rowBits<>+8(SB)/8, $0
GLOBL rowBits<>(SB), RODATA|NOPTR, $16

// JOIN makes AX from the top bits of the block's two vectors.
#define JOIN(first, second) \
	VPMOVMSKB first, AX; \
	VPMOVMSKB second, CX; \
	SHLQ $32, CX; \
	ORQ CX, AX

#define EMIT1(at) \
	TZCNTQ AX, CX; \
	BLSRQ AX, AX; \
	ADDQ SI, CX; \
	MOVQ CX, at(BX)

#define EMIT4(at) EMIT1(at); EMIT1(at+8); EMIT1(at+16); EMIT1(at+24)

// RESERVE counts AX's positions into R8 and points BX at their place in out.
// They are then written in groups, whatever their number, to save branches.
#define RESERVE \
	LEAQ (DI)(R8*8), BX; \
	POPCNTQ AX, CX; \
	ADDQ CX, R8

#define TWOPROBES(at, result) \
	VPOR at(R10)(SI*1), Y8, result; \
	VPOR at(R11)(SI*1), Y10, Y2; \
	VPCMPEQB Y9, result, result; \
	VPCMPEQB Y11, Y2, Y2; \
	VPAND Y2, result, result

#define THIRDPROBE(at, result) \
	VPOR at(R12)(SI*1), Y12, Y3; \
	VPCMPEQB Y13, Y3, Y3; \
	VPAND Y3, result, result

#define TESTBOTH \
	VPOR Y0, Y1, Y2; \
	VPMOVMSKB Y2, AX; \
	TESTL AX, AX

#define LOADPROBE(i, base, mask, value) \
	MOVQ (Probes_Tests+i*Probe__size+Probe_Offset)(AX), base; \
	ADDQ CX, base; \
	VPBROADCASTB (Probes_Tests+i*Probe__size+Probe_Mask)(AX), mask; \
	VPBROADCASTB (Probes_Tests+i*Probe__size+Probe_Value)(AX), value

TEXT ·probesKernel(SB), NOSPLIT, $0-64
	MOVQ p+0(FP), AX
	MOVQ text+8(FP), CX
	MOVQ from+16(FP), SI
	MOVQ limit+24(FP), DX
	MOVQ out+32(FP), DI
	MOVQ want+40(FP), R9
	XORL R8, R8
	LOADPROBE(0, R10, Y8, Y9)
	LOADPROBE(1, R11, Y10, Y11)
	LOADPROBE(2, R12, Y12, Y13)
	MOVBLZX Probes_TwoSuffice(AX), R13

resume:
	TESTL R13, R13
	JZ    block
	PCALIGN $32

sparse:
	PREFETCHT0 1024(R10)(SI*1)
	TWOPROBES(0, Y0)
	TWOPROBES(32, Y1)
	TESTBOTH
	JNZ  third
	ADDQ $64, SI
	CMPQ SI, DX
	JLT  sparse
	JMP  done

third:
	THIRDPROBE(0, Y0)
	THIRDPROBE(32, Y1)
	TESTBOTH
	JNZ  found
	JMP  advance
	PCALIGN $32

block:
	PREFETCHT0 1024(R10)(SI*1)
	TWOPROBES(0, Y0)
	TWOPROBES(32, Y1)
	THIRDPROBE(0, Y0)
	THIRDPROBE(32, Y1)
	TESTBOTH
	JNZ  found
	ADDQ $64, SI
	CMPQ SI, DX
	JLT  block
	JMP  done

found:
	JOIN(Y0, Y1)
	TESTQ R9, R9
	JZ    first
	RESERVE

emit:
	EMIT4(0)
	ADDQ  $32, BX
	TESTQ AX, AX
	JNZ   emit
	CMPQ  R8, R9
	JLT   advance
	ADDQ  $64, SI
	JMP   done

advance:
	ADDQ $64, SI
	CMPQ SI, DX
	JLT  resume
	JMP  done

first:
	TZCNTQ AX, AX
	ADDQ   AX, SI
	INCQ   R8

done:
	MOVQ R8, n+48(FP)
	MOVQ SI, next+56(FP)
	VZEROUPPER
	RET

// BUCKETS looks up both halves of each byte at addr.
#define BUCKETS(addr, low, high, result) \
	VMOVDQU addr, result; \
	VPSRLW $4, result, Y3; \
	VPAND Y7, result, result; \
	VPAND Y7, Y3, Y3; \
	VPSHUFB result, low, result; \
	VPSHUFB Y3, high, Y3; \
	VPAND Y3, result, result

#define TEDDY(at, result) \
	BUCKETS(at(R10)(SI*1), Y8, Y9, result); \
	BUCKETS(at(R11)(SI*1), Y10, Y11, Y2); \
	VPAND Y2, result, result; \
	BUCKETS(at(R12)(SI*1), Y12, Y13, Y2); \
	VPAND Y2, result, result

#define LOADTEDDY(i, base, lowTable, highTable) \
	MOVQ (Teddy_Offsets+8*i)(AX), base; \
	ADDQ CX, base; \
	VBROADCASTI128 (Teddy_low+16*i)(AX), lowTable; \
	VBROADCASTI128 (Teddy_high+16*i)(AX), highTable

TEXT ·teddyKernel(SB), NOSPLIT, $0-64
	MOVQ         t+0(FP), AX
	MOVQ         text+8(FP), CX
	MOVQ         from+16(FP), SI
	MOVQ         limit+24(FP), DX
	MOVQ         out+32(FP), DI
	MOVQ         want+40(FP), R9
	XORL         R8, R8
	LOADTEDDY(0, R10, Y8, Y9)
	LOADTEDDY(1, R11, Y10, Y11)
	LOADTEDDY(2, R12, Y12, Y13)
	VPBROADCASTB halfMask<>(SB), Y7
	VPXOR        Y6, Y6, Y6
	PCALIGN      $32

block:
	PREFETCHT0 1024(R10)(SI*1)
	TEDDY(0, Y0)
	TEDDY(32, Y1)
	VPOR   Y0, Y1, Y2
	VPTEST Y2, Y2
	JNZ    found
	ADDQ   $64, SI
	CMPQ   SI, DX
	JLT    block
	JMP    done

found:
	VPCMPEQB Y6, Y0, Y0
	VPCMPEQB Y6, Y1, Y1
	JOIN(Y0, Y1)
	NOTQ     AX
	TESTQ    R9, R9
	JZ       first
	RESERVE

emit:
	EMIT4(0)
	ADDQ  $32, BX
	TESTQ AX, AX
	JNZ   emit
	ADDQ  $64, SI
	CMPQ  R8, R9
	JGE   done
	CMPQ  SI, DX
	JLT   block
	JMP   done

first:
	TZCNTQ AX, AX
	ADDQ   AX, SI
	INCQ   R8

done:
	MOVQ R8, n+48(FP)
	MOVQ SI, next+56(FP)
	VZEROUPPER
	RET

#define LOADCLASS \
	VBROADCASTI128 Class_rows(AX), Y8; \
	VBROADCASTI128 rowBits<>(SB), Y9; \
	VPBROADCASTB halfMask<>(SB), Y7; \
	VPXOR Y6, Y6, Y6; \
	MOVQ Class_invert(AX), R11

// WIDESIDE marks the bytes on the same side of the class as non-ASCII ones.
#define WIDESIDE(at, result) \
	VMOVDQU at(R10)(SI*1), result; \
	VPSRLW $4, result, Y3; \
	VPAND Y7, Y3, Y3; \
	VPSHUFB result, Y8, result; \
	VPSHUFB Y3, Y9, Y3; \
	VPAND Y3, result, result; \
	VPCMPEQB Y6, result, result

#define MEMBERS \
	WIDESIDE(0, Y0); \
	WIDESIDE(32, Y1); \
	JOIN(Y0, Y1); \
	XORQ R11, AX

// edgesKernel finds the positions where a run starts or ends.
TEXT ·edgesKernel(SB), NOSPLIT, $0-64
	MOVQ c+0(FP), AX
	MOVQ text+8(FP), R10
	MOVQ from+16(FP), SI
	MOVQ limit+24(FP), DX
	MOVQ out+32(FP), DI
	MOVQ want+40(FP), R9
	XORL R8, R8
	XORL R12, R12            // 1 if the byte before the block is in a run
	LOADCLASS
	PCALIGN $32

block:
	MEMBERS
	LEAQ (R12)(AX*2), CX
	MOVQ AX, R12
	SHRQ $63, R12
	XORQ CX, AX
	JZ   advance
	RESERVE

emit:
	EMIT4(0)
	EMIT4(32)
	ADDQ  $64, BX
	TESTQ AX, AX
	JNZ   emit

advance:
	ADDQ $64, SI
	CMPQ R8, R9
	JGE  done
	CMPQ SI, DX
	JLT  block

done:
	MOVQ R8, n+48(FP)
	MOVQ SI, next+56(FP)
	VZEROUPPER
	RET

TEXT ·skipKernel(SB), NOSPLIT, $0-40
	MOVQ c+0(FP), AX
	MOVQ text+8(FP), R10
	MOVQ from+16(FP), SI
	MOVQ limit+24(FP), DX
	LOADCLASS
	NOTQ R11

block:
	MEMBERS
	JNZ  found
	ADDQ $64, SI
	CMPQ SI, DX
	JLT  block
	JMP  done

found:
	TZCNTQ AX, AX
	ADDQ   AX, SI

done:
	MOVQ SI, ret+32(FP)
	VZEROUPPER
	RET
