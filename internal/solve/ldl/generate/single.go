package main

// rowSize is the bytes in a row of a Single's panel.
const rowSize = 8 * panelWidth

// updateSingle builds the weights on the stack, holds them in V0 to V7, and passes over the rows once for each vector in a row.
//
//	DI the target    R8 the source    DX its first row to use    SI to R9 the places    R10 rowAt    R11 the weights
func (w *writer) updateSingle() {
	w.begin("update", (panelWidth+1)*rowSize, 120)
	w.do("MOVQ target_base+0(FP), DI; MOVQ source_base+24(FP), R8; MOVQ from+104(FP), DX; SHLQ $6, DX; ADDQ R8, DX")
	w.do("MOVQ places_base+48(FP), SI; MOVQ places_len+56(FP), AX; LEAQ (SI)(AX*4), R9; MOVQ rowAt_base+72(FP), R10")
	w.do("LEAQ %d(SP), R11; ANDQ $-%[1]d, R11", rowSize)
	w.zero(0)
	for at := 0; at < panelWidth*rowSize; at += w.size {
		w.do("VMOVUPD V0, %d(R11)", at)
	}
	w.do("MOVQ width+96(FP), R12")
	for e := range panelWidth {
		w.do("VMOVSD %d(R8), X%d; CMPQ R12, $%d; JEQ weigh", e*(rowSize+8), e, e+1)
	}
	// A row's offset in values is also the offset in bytes of its column.
	w.do("weigh:; MOVQ columns+112(FP), CX; MOVQ SI, R13; MOVQ DX, BX; column:; MOVL (R13), AX; MOVL (R10)(AX*4), AX")
	for e := range panelWidth {
		w.do("VMULSD %d(BX), X%d, X8; VMOVSD X8, %d(R11)(AX*1); CMPQ R12, $%d; JEQ weighed", 8*e, e, e*rowSize, e+1)
	}
	w.do("weighed:; ADDQ $4, R13; ADDQ $%d, BX; DECQ CX; JNE column", rowSize)
	for part := 0; part < rowSize; part += w.size {
		for e := range panelWidth {
			w.do("VMOVUPD %d(R11), V%d", e*rowSize+part, e)
		}
		w.do("MOVQ SI, R13; MOVQ DX, BX; row%d:; MOVL (R13), AX; MOVL (R10)(AX*4), AX; VMOVUPD %[1]d(DI)(AX*8), V8", part)
		for e := range panelWidth {
			if w.size == rowSize {
				w.do("VFNMADD231PD.BCST %d(BX), V%d, V8", 8*e, e)
			} else {
				w.do("VBROADCASTSD %d(BX), V9; VFNMADD231PD V9, V%d, V8", 8*e, e)
			}
		}
		w.do("VMOVUPD V8, %d(DI)(AX*8); ADDQ $4, R13; ADDQ $%d, BX; CMPQ R13, R9; JCS row%[1]d", part, rowSize)
	}
	w.end()
}

func (w *writer) substituteSingle() {
	w.begin("substitute", 0, 24+panelWidth*rowSize)
	w.do("MOVQ rows_base+0(FP), DX; MOVQ rows_len+8(FP), AX; LEAQ (DX)(AX*8), R9; LEAQ weights+24(FP), R11")
	w.do("row:; CMPQ DX, R9; JCC done; VMOVUPD (DX), V0; VMOVUPD 32(DX), V1")
	for e := range panelWidth - 1 {
		w.do("VPERMPD $%d, V%d, V2; VFNMADD231PD %d(R11), V2, V1", e%4*0x55, e/4, e*rowSize+32)
		if e < 3 {
			w.do("VFNMADD231PD %d(R11), V2, V0", e*rowSize)
		}
	}
	w.do("VMOVUPD V0, (DX); VMOVUPD V1, 32(DX); ADDQ $%d, DX; JMP row", rowSize)
	w.end()
}

func (w *writer) beginSingleSolve(name string) {
	w.begin(name, 0, 72+rowSize)
	w.do("MOVQ rows_base+0(FP), DX; MOVQ places_base+24(FP), SI; MOVQ places_len+32(FP), CX; MOVQ x_base+48(FP), DI")
}

func (w *writer) forwardSingle() {
	w.beginSingleSolve("forward")
	w.do("LEAQ solved+72(FP), AX; VMOVUPD (AX), V0; VMOVUPD 32(AX), V1; TESTQ CX, CX; JEQ done")
	w.do("row:; MOVL (SI), AX; VMULPD (DX), V0, V2; VFMADD231PD 32(DX), V1, V2")
	w.prefetch(rowSize, 1)
	w.do("VEXTRACTF128 $1, V2, X3; VADDPD X3, X2, X2; VUNPCKHPD X2, X2, X3; VMOVSD (DI)(AX*8), X4")
	w.do("VADDSD X3, X2, X2; VSUBSD X2, X4, X4; VMOVSD X4, (DI)(AX*8); ADDQ $4, SI; ADDQ $%d, DX; DECQ CX; JNE row", rowSize)
	w.end()
}

func (w *writer) backwardSingle() {
	w.beginSingleSolve("backward")
	w.zero(0)
	w.zero(1)
	w.do("MOVQ CX, AX; SHLQ $6, AX; ADDQ AX, DX")
	w.do("row:; DECQ CX; JLT store; SUBQ $%d, DX; MOVL (SI)(CX*4), AX; VBROADCASTSD (DI)(AX*8), V2", rowSize)
	w.prefetch(rowSize, -1)
	w.do("VMULPD (DX), V2, V3; VMULPD 32(DX), V2, V4; VADDPD V3, V0, V0; VADDPD V4, V1, V1; JMP row")
	w.do("store:; LEAQ sums+72(FP), AX; VMOVUPD V0, (AX); VMOVUPD V1, 32(AX)")
	w.end()
}
