package main

// The triangular solves of a Batch use these registers:
//
//	R8 to R9 the shapes    SI the rows    DX the factor    DI the vector    CX the rows left below the panel's own

// lookahead is how many bytes ahead the factor is fetched. The hardware's own guess falls short on so irregular a loop.
const lookahead = 2048

func (w *writer) prefetch(bytes, direction int) {
	for line := 0; line < bytes; line += 64 {
		w.do("PREFETCHT0 %d(DX)", direction*lookahead+line)
	}
}

func (w *writer) beginSolve(name string) {
	w.begin(name, 0, 96)
	w.do("MOVQ shapes_base+0(FP), R8; MOVQ shapes_len+8(FP), AX; LEAQ (R8)(AX*4), R9")
	w.do("MOVQ rows_base+24(FP), SI; MOVQ factor_base+48(FP), DX; MOVQ x_base+72(FP), DI")
}

func (w *writer) forwardBatch() {
	w.beginSolve("forwardBatch")
	w.do("panel:; CMPQ R8, R9; JCC done; MOVL (R8), AX; MOVL 4(R8), CX; ADDQ $8, R8")
	w.byWidth("width", func(width int) {
		w.prefetch(w.at(width, 0), 1)
		for c := range width {
			w.do("MOVL %d(SI), AX; VMOVUPD (DI)(AX*8), V%d", 4*c, c)
			for e := range c {
				w.do("VFNMADD231PD %d(DX), V%d, V%d", w.at(c, e), e, c)
			}
			if c > 0 {
				w.do("VMOVUPD V%d, (DI)(AX*8)", c)
			}
			w.do("VMULPD %d(DX), V%d, V%[2]d", w.at(c, c), c)
		}
		w.do("ADDQ $%d, SI; ADDQ $%d, DX; TESTQ CX, CX; JEQ panel", 4*width, w.at(width, 0))
		w.do("row%d:; MOVL (SI), AX; VMOVUPD (DI)(AX*8), V8", width)
		w.prefetch(width*w.size, 1)
		for e := range width {
			w.do("VFNMADD231PD %d(DX), V%d, V8", e*w.size, e)
		}
		w.do("VMOVUPD V8, (DI)(AX*8); ADDQ $4, SI; ADDQ $%d, DX; DECQ CX; JNE row%d; JMP panel", width*w.size, width)
	})
	w.end()
}

func (w *writer) backwardBatch() {
	w.beginSolve("backwardBatch")
	w.do("MOVQ rows_len+32(FP), AX; LEAQ (SI)(AX*4), SI; MOVQ factor_len+56(FP), AX; LEAQ (DX)(AX*8), DX")
	w.do("panel:; CMPQ R8, R9; JCC done; SUBQ $8, R9; MOVL (R9), AX; MOVL 4(R9), CX")
	w.byWidth("width", func(width int) {
		for e := range width {
			w.zero(e)
		}
		w.do("TESTQ CX, CX; JEQ own%d", width)
		w.do("row%d:; SUBQ $4, SI; SUBQ $%d, DX; MOVL (SI), AX; VMOVUPD (DI)(AX*8), V8", width, width*w.size)
		w.prefetch(width*w.size, -1)
		for e := width - 1; e >= 0; e-- {
			w.do("VFNMADD231PD %d(DX), V8, V%d", e*w.size, e)
		}
		w.do("DECQ CX; JNE row%d; own%[1]d:; SUBQ $%d, SI; SUBQ $%d, DX", width, 4*width, w.at(width, 0))
		w.prefetch(w.at(width, 0), -1)
		for c := width - 1; c >= 0; c-- {
			w.do("MOVL %d(SI), AX; VADDPD (DI)(AX*8), V%d, V8; VMULPD %d(DX), V8, V8; VMOVUPD V8, (DI)(AX*8)", 4*c, c, w.at(c, c))
			for e := c - 1; e >= 0; e-- {
				w.do("VFNMADD231PD %d(DX), V8, V%d", w.at(c, e), e)
			}
		}
		w.do("JMP panel")
	})
	w.end()
}

func (w *writer) multiply() {
	w.begin("multiply", 0, 96)
	w.do("MOVQ ends_base+0(FP), SI; MOVQ ends_len+8(FP), AX; LEAQ (SI)(AX*4), R9")
	w.do("MOVQ entries_base+24(FP), DX; MOVQ x_base+48(FP), R8; MOVQ sum_base+72(FP), DI")
	w.do("entry:; CMPQ SI, R9; JCC done; MOVL (SI), AX; MOVL 4(SI), BX; VMOVUPD (DX), V0")
	w.prefetch(w.size, 1)
	w.do("VMULPD (R8)(BX*8), V0, V1; VADDPD (DI)(AX*8), V1, V1; VMOVUPD V1, (DI)(AX*8)")
	w.do("VMULPD (R8)(AX*8), V0, V1; VADDPD (DI)(BX*8), V1, V1; VMOVUPD V1, (DI)(BX*8)")
	w.do("ADDQ $8, SI; ADDQ $%d, DX; JMP entry", w.size)
	w.end()
}
