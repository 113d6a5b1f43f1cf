//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"

// Registers, in every kernel:
//	R1  text          R2  the block's position    R3  limit
//	R4  out           R5  want                    R6  entries in out
//	R7  one bit for each position of the block that passes
//	V0 to V3  a byte for each of them             V31  the weight of each in a mask

#define WEIGHTS \
	MOVD $0x8040201008040201, R8; \
	VDUP R8, V31.D2

#define LOAD(base, a, b, c, d) \
	ADD  R2, base, R8; \
	VLD1 (R8), [a.B16, b.B16, c.B16, d.B16]

// ANY leaves R7 zero if V0 to V3 all are.
#define ANY \
	VORR V0.B16, V1.B16, V4.B16; \
	VORR V2.B16, V3.B16, V5.B16; \
	VORR V4.B16, V5.B16, V4.B16; \
	VMOV V4.D[0], R7; \
	VMOV V4.D[1], R8; \
	ORR  R8, R7

// JOIN makes R7 from V0 to V3, whose bytes are all ones or all zeros.
#define JOIN \
	VAND  V31.B16, V0.B16, V0.B16; \
	VAND  V31.B16, V1.B16, V1.B16; \
	VAND  V31.B16, V2.B16, V2.B16; \
	VAND  V31.B16, V3.B16, V3.B16; \
	VADDP V1.B16, V0.B16, V0.B16; \
	VADDP V3.B16, V2.B16, V2.B16; \
	VADDP V2.B16, V0.B16, V0.B16; \
	VADDP V0.B16, V0.B16, V0.B16; \
	VMOV  V0.D[0], R7

// LOWEST puts the first position of R7 in R8.
#define LOWEST \
	RBIT R7, R8; \
	CLZ  R8, R8; \
	ADD  R2, R8

// EMIT moves that position from R7 to out.
#define EMIT \
	LOWEST; \
	MOVD R8, (R4)(R6<<3); \
	ADD  $1, R6; \
	SUB  $1, R7, R8; \
	AND  R8, R7

// REPORT ends a kernel that finds positions. It emits those of R7, and goes back to block until out is full.
#define REPORT \
emit: \
	EMIT; \
	CBNZ R7, emit; \
	CMP  R5, R6; \
	BLT  advance; \
	ADD  $64, R2; \
	B    done; \
advance: \
	ADD $64, R2; \
	CMP R3, R2; \
	BLT block; \
	B   done; \
first: \
	LOWEST; \
	MOVD R8, R2; \
	MOVD $1, R6; \
done: \
	MOVD R6, n+48(FP); \
	MOVD R2, next+56(FP); \
	RET

#define BOTH \
	VAND V4.B16, V0.B16, V0.B16; \
	VAND V5.B16, V1.B16, V1.B16; \
	VAND V6.B16, V2.B16, V2.B16; \
	VAND V7.B16, V3.B16, V3.B16

#define PROBE1(v, mask, value) \
	VORR  mask.B16, v.B16, v.B16; \
	VCMEQ value.B16, v.B16, v.B16

#define PROBE(base, mask, value, a, b, c, d) \
	LOAD(base, a, b, c, d); \
	PROBE1(a, mask, value); \
	PROBE1(b, mask, value); \
	PROBE1(c, mask, value); \
	PROBE1(d, mask, value)

#define LOADPROBE(i, base, mask, value) \
	MOVD  (Probes_Tests+i*Probe__size+Probe_Offset)(R0), base; \
	ADD   R1, base; \
	MOVBU (Probes_Tests+i*Probe__size+Probe_Mask)(R0), R8; \
	VDUP  R8, mask.B16; \
	MOVBU (Probes_Tests+i*Probe__size+Probe_Value)(R0), R8; \
	VDUP  R8, value.B16

TEXT ·probesKernel(SB), NOSPLIT, $0-64
	MOVD  p+0(FP), R0
	MOVD  text+8(FP), R1
	MOVD  from+16(FP), R2
	MOVD  limit+24(FP), R3
	MOVD  out+32(FP), R4
	MOVD  want+40(FP), R5
	MOVD  ZR, R6
	WEIGHTS
	LOADPROBE(0, R10, V16, V17)
	LOADPROBE(1, R11, V18, V19)
	LOADPROBE(2, R12, V20, V21)
	MOVBU Probes_TwoSuffice(R0), R13

block:
	PROBE(R10, V16, V17, V0, V1, V2, V3)
	PROBE(R11, V18, V19, V4, V5, V6, V7)
	BOTH
	CBZ R13, third
	ANY
	CBZ R7, advance

third:
	PROBE(R12, V20, V21, V4, V5, V6, V7)
	BOTH
	JOIN
	CBZ R7, advance
	CBZ R5, first

	REPORT

// HALVES looks the low half of each byte of v up in one table, into v, and the high half in another, into V8.
#define HALVES(v, low, high) \
	VUSHR $4, v.B16, V8.B16; \
	VAND  V30.B16, v.B16, v.B16; \
	VTBL  v.B16, [low.B16], v.B16; \
	VTBL  V8.B16, [high.B16], V8.B16

#define BUCKETS1(v, low, high) \
	HALVES(v, low, high); \
	VAND V8.B16, v.B16, v.B16

#define BUCKETS(base, low, high, a, b, c, d) \
	LOAD(base, a, b, c, d); \
	BUCKETS1(a, low, high); \
	BUCKETS1(b, low, high); \
	BUCKETS1(c, low, high); \
	BUCKETS1(d, low, high)

#define LOADTEDDY(i, base, lowTable, highTable) \
	MOVD (Teddy_Offsets+8*i)(R0), base; \
	ADD  R1, base; \
	ADD  $(Teddy_low+16*i), R0, R8; \
	VLD1 (R8), [lowTable.B16]; \
	ADD  $(Teddy_high+16*i), R0, R8; \
	VLD1 (R8), [highTable.B16]

TEXT ·teddyKernel(SB), NOSPLIT, $0-64
	MOVD  t+0(FP), R0
	MOVD  text+8(FP), R1
	MOVD  from+16(FP), R2
	MOVD  limit+24(FP), R3
	MOVD  out+32(FP), R4
	MOVD  want+40(FP), R5
	MOVD  ZR, R6
	WEIGHTS
	VMOVI $15, V30.B16
	LOADTEDDY(0, R10, V16, V17)
	LOADTEDDY(1, R11, V18, V19)
	LOADTEDDY(2, R12, V20, V21)

block:
	BUCKETS(R10, V16, V17, V0, V1, V2, V3)
	BUCKETS(R11, V18, V19, V4, V5, V6, V7)
	BOTH
	BUCKETS(R12, V20, V21, V4, V5, V6, V7)
	BOTH
	ANY
	CBZ    R7, advance
	VCMTST V0.B16, V0.B16, V0.B16
	VCMTST V1.B16, V1.B16, V1.B16
	VCMTST V2.B16, V2.B16, V2.B16
	VCMTST V3.B16, V3.B16, V3.B16
	JOIN
	CBZ    R5, first

	REPORT

// V17 maps a byte's high half to its bit in Class.rows, which no byte that is not ASCII has.
#define LOADCLASS \
	WEIGHTS; \
	VMOVI $15, V30.B16; \
	VEOR  V17.B16, V17.B16, V17.B16; \
	VMOV  R8, V17.D[0]; \
	ADD   $Class_rows, R0, R8; \
	VLD1  (R8), [V16.B16]; \
	MOVD  Class_invert(R0), R11

// NARROWSIDE marks the bytes on the other side of the class from those that are not ASCII.
#define NARROWSIDE(v) \
	HALVES(v, V16, V17); \
	VCMTST V8.B16, v.B16, v.B16

#define OUTSIDERS \
	LOAD(R1, V0, V1, V2, V3); \
	NARROWSIDE(V0); \
	NARROWSIDE(V1); \
	NARROWSIDE(V2); \
	NARROWSIDE(V3); \
	JOIN; \
	EOR R11, R7

// edgesKernel finds the positions where a run starts or ends.
TEXT ·edgesKernel(SB), NOSPLIT, $0-64
	MOVD c+0(FP), R0
	MOVD text+8(FP), R1
	MOVD from+16(FP), R2
	MOVD limit+24(FP), R3
	MOVD out+32(FP), R4
	MOVD want+40(FP), R5
	MOVD ZR, R6
	MOVD $1, R12         // 1 if the byte before the block is in no run
	LOADCLASS

block:
	OUTSIDERS
	ORR R7<<1, R12, R8
	LSR $63, R7, R12
	EOR R8, R7
	CBZ R7, advance

emit:
	EMIT
	CBNZ R7, emit

advance:
	ADD $64, R2
	CMP R5, R6
	BGE done
	CMP R3, R2
	BLT block

done:
	MOVD R6, n+48(FP)
	MOVD R2, next+56(FP)
	RET

TEXT ·skipKernel(SB), NOSPLIT, $0-40
	MOVD c+0(FP), R0
	MOVD text+8(FP), R1
	MOVD from+16(FP), R2
	MOVD limit+24(FP), R3
	LOADCLASS

block:
	OUTSIDERS
	CBNZ R7, found
	ADD  $64, R2
	CMP  R3, R2
	BLT  block
	B    done

found:
	LOWEST
	MOVD R8, R2

done:
	MOVD R2, ret+32(FP)
	RET
