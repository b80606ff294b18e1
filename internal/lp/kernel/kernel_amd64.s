#include "textflag.h"

// LIST appends the places of the lanes in the mask DX to DI, after its first AX entries.
// X8 holds the place of lane 0. It leaves the count of lanes in R11, and 32 times the mask in DX.
#define LIST \
	POPCNTL DX, R11; \
	SHLL $5, DX; \
	VPADDD (R9)(DX*1), X8, X7; \
	VMOVDQU X7, (DI)(AX*4)

// PACK lists the entries of v whose size is not at most Y14, and appends them to R8.
#define PACK(v) \
	VANDPD v, Y15, Y5; \
	VCMPPD $0x16, Y14, Y5, Y5; \
	VMOVMSKPD Y5, DX; \
	LIST; \
	VMOVDQU (R10)(DX*1), Y6; \
	VPERMD v, Y6, Y6; \
	VMOVDQU Y6, (R8)(AX*8); \
	ADDQ R11, AX; \
	VPADDD X9, X8, X8

// FOURS fills X9 with the step of X8.
#define FOURS \
	MOVQ $4, DX; \
	VMOVQ DX, X9; \
	VPBROADCASTD X9, X9

// func drainWide(x []float64, tiny float64, index []int32, value []float64) int
TEXT ·drainWide(SB), NOSPLIT, $0-88
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	VBROADCASTSD tiny+24(FP), Y14
	MOVQ index_base+32(FP), DI
	MOVQ value_base+56(FP), R8
	LEAQ ·lanes(SB), R9
	LEAQ ·halves(SB), R10
	VPCMPEQQ Y15, Y15, Y15
	VPSRLQ $1, Y15, Y15
	VPXOR Y13, Y13, Y13
	FOURS
	XORQ AX, AX
	MOVQ $-16, BX

next:
	ADDQ $16, BX
	CMPQ BX, CX
	JGE done
	VMOVDQU (SI)(BX*8), Y0
	VMOVDQU 32(SI)(BX*8), Y1
	VMOVDQU 64(SI)(BX*8), Y2
	VMOVDQU 96(SI)(BX*8), Y3
	VPOR Y0, Y1, Y4
	VPOR Y2, Y3, Y5
	VPOR Y4, Y5, Y4
	VPTEST Y15, Y4
	JZ next
	VMOVQ BX, X8
	VPBROADCASTD X8, X8
	PACK(Y0)
	PACK(Y1)
	PACK(Y2)
	PACK(Y3)
	VMOVDQU Y13, (SI)(BX*8)
	VMOVDQU Y13, 32(SI)(BX*8)
	VMOVDQU Y13, 64(SI)(BX*8)
	VMOVDQU Y13, 96(SI)(BX*8)
	JMP next

done:
	MOVQ AX, ret+80(FP)
	VZEROUPPER
	RET

// func outsideWide(x, lower, upper []float64, tolerance float64, index []int32) int
TEXT ·outsideWide(SB), NOSPLIT, $0-112
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ lower_base+24(FP), R8
	MOVQ upper_base+48(FP), R10
	VBROADCASTSD tolerance+72(FP), Y14
	MOVQ index_base+80(FP), DI
	LEAQ ·lanes(SB), R9
	VPXOR X8, X8, X8
	FOURS
	XORQ AX, AX
	XORQ BX, BX

next:
	CMPQ BX, CX
	JGE done
	VMOVUPD (SI)(BX*8), Y0
	VMOVUPD (R8)(BX*8), Y1
	VSUBPD Y0, Y1, Y1
	VSUBPD (R10)(BX*8), Y0, Y0
	VMAXPD Y0, Y1, Y0
	VCMPPD $0x1e, Y14, Y0, Y0
	VMOVMSKPD Y0, DX
	LIST
	ADDQ R11, AX
	VPADDD X9, X8, X8
	ADDQ $4, BX
	JMP next

done:
	MOVQ AX, ret+104(FP)
	VZEROUPPER
	RET

// func addScaledWide(sum []float64, factor float64, x []float64)
TEXT ·addScaledWide(SB), NOSPLIT, $0-56
	MOVQ sum_base+0(FP), DI
	VBROADCASTSD factor+24(FP), Y14
	MOVQ x_base+32(FP), SI
	MOVQ x_len+40(FP), CX
	XORQ BX, BX

next:
	CMPQ BX, CX
	JGE done
	VMULPD (SI)(BX*8), Y14, Y0
	VMULPD 32(SI)(BX*8), Y14, Y1
	VADDPD (DI)(BX*8), Y0, Y0
	VADDPD 32(DI)(BX*8), Y1, Y1
	VMOVUPD Y0, (DI)(BX*8)
	VMOVUPD Y1, 32(DI)(BX*8)
	ADDQ $8, BX
	JMP next

done:
	VZEROUPPER
	RET

// func eliminateWide(x []float64, steps []Step)
TEXT ·eliminateWide(SB), NOSPLIT, $0-48
	MOVQ x_base+0(FP), DI
	MOVQ steps_base+24(FP), SI
	MOVQ steps_len+32(FP), CX
	TESTQ CX, CX
	JZ done
	PCALIGN $32

next:
	MOVL (SI), AX
	MOVL 4(SI), BX
	VMOVSD (DI)(AX*8), X0
	VMULSD 8(SI), X0, X0
	VMOVSD (DI)(BX*8), X1
	VSUBSD X0, X1, X1
	VMOVSD X1, (DI)(BX*8)
	ADDQ $16, SI
	DECQ CX
	JNZ next

done:
	RET

// func multiplyWide(x, factors []float64)
TEXT ·multiplyWide(SB), NOSPLIT, $0-48
	MOVQ x_base+0(FP), DI
	MOVQ factors_base+24(FP), SI
	MOVQ factors_len+32(FP), CX
	XORQ BX, BX

next:
	CMPQ BX, CX
	JGE done
	VMOVUPD (DI)(BX*8), Y0
	VMULPD (SI)(BX*8), Y0, Y0
	VMOVUPD Y0, (DI)(BX*8)
	ADDQ $4, BX
	JMP next

done:
	VZEROUPPER
	RET
