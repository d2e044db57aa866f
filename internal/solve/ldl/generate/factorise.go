package main

// at returns the offset in bytes of an entry of a Batch panel's triangle.
func (w *writer) at(row, column int) int { return (row*(row+1)/2 + column) * w.size }

// factorise follows the instructions that Batch.compile wrote.
//
//	SI the instructions    DI the panel     R8 the factor    R9 the entries
//	R10 the weights        R15 updates left
//	V13 −Boost             V14 Least
func (w *writer) factorise() {
	const weights = panelWidth * panelWidth
	w.begin("factorise", (weights+2)*w.size+16, 128)
	w.do("MOVQ code_base+0(FP), SI; MOVQ code_len+8(FP), AX; LEAQ (SI)(AX*4), AX; MOVQ AX, 0(SP)")
	w.do("MOVQ out_base+24(FP), DI; MOVQ factor_base+48(FP), R8; MOVQ entries_base+72(FP), R9")
	w.do("LEAQ %d(SP), R10; ANDQ $-%d, R10", 16+w.size, w.size)
	w.zero(13)
	w.do("MOVQ guard+120(FP), AX; VBROADCASTSD (AX), V14; VBROADCASTSD 8(AX), V0; VSUBPD V0, V13, V13")

	w.do("panel:; CMPQ SI, 0(SP); JCC done")
	w.do("MOVL (SI), AX; LEAQ (DI)(AX*8), BX; MOVQ BX, 8(SP); MOVQ DI, AX")
	w.zero(0)
	w.do("clear:; VMOVUPD V0, (AX); ADDQ $%d, AX; CMPQ AX, BX; JCS clear", w.size)
	w.do("MOVL 4(SI), CX; ADDQ $8, SI; TESTQ CX, CX; JEQ updates")
	w.do("entry:; MOVL (SI), AX; VMOVUPD (R9), V0; VMOVUPD V0, (DI)(AX*8); ADDQ $4, SI; ADDQ $%d, R9; DECQ CX; JNE entry", w.size)

	w.do("updates:; MOVL (SI), R15; ADDQ $4, SI")
	w.do("update:; DECQ R15; JLT pivots")
	w.do("MOVL (SI), AX; MOVL 4(SI), BX; LEAQ (R8)(BX*8), BX; MOVL 8(SI), DX; LEAQ (R8)(DX*8), DX")
	w.do("MOVL 12(SI), CX; LEAQ 20(SI), R11; LEAQ (R11)(CX*4), R12; MOVL 16(SI), R13; LEAQ (R12)(R13*4), R13; MOVQ R12, SI")
	w.byWidth("source", w.update)

	w.do("pivots:; MOVL (SI), AX; ADDQ $4, SI; TESTQ AX, AX; JEQ next; MOVQ diagonal_base+96(FP), R11")
	w.byWidth("eliminate", w.eliminate)
	w.do("next:; MOVQ 8(SP), DI; JMP panel")
	w.end()
}

// update takes one source of a width off the panel.
//
//	BX the source    DX its row    CX the number of columns    R11 to R12 their offsets    SI to R13 the rows' offsets
func (w *writer) update(width int) {
	stride := width * w.size
	for e := range width {
		w.do("VMOVUPD %d(BX), V%d", w.at(e, e), e)
	}
	w.do("CMPQ CX, $1; JNE several%d", width)
	for e := range width {
		w.do("VMULPD %d(DX), V%d, V%[2]d", e*w.size, e)
	}
	w.do("MOVL (R11), BX; LEAQ (DI)(BX*8), BX")
	w.do("lone%d:; MOVL (SI), AX; VMOVUPD (BX)(AX*8), V8", width)
	for e := range width {
		w.do("VFNMADD231PD %d(DX), V%d, V8", e*w.size, e)
	}
	w.do("VMOVUPD V8, (BX)(AX*8); ADDQ $%d, DX; ADDQ $4, SI; CMPQ SI, R13; JCS lone%d; JMP update", stride, width)

	w.do("several%d:; MOVQ DX, AX; MOVQ R10, BX; weigh%[1]d:", width)
	for e := range width {
		w.do("VMULPD %d(AX), V%d, V8; VMOVUPD V8, %[1]d(BX)", e*w.size, e)
	}
	w.do("ADDQ $%d, AX; ADDQ $%[1]d, BX; DECQ CX; JNE weigh%d", stride, width)
	// R12 now ends the columns that a row reaches. It grows down the triangle, up to X12.
	w.do("VMOVQ R12, X12; MOVQ R11, R12")
	w.do("row%d:; VMOVQ X12, AX; LEAQ 4(R12), BX; CMPQ R12, AX; CMOVQCS BX, R12", width)
	for e := range width {
		w.do("VMOVUPD %d(DX), V%d", e*w.size, e)
	}
	w.do("MOVL (SI), R14; LEAQ (DI)(R14*8), R14; MOVQ R11, CX; MOVQ R10, BX")
	w.do("column%d:; MOVL (CX), AX; VMOVUPD (R14)(AX*8), V8", width)
	for e := range width {
		w.do("VFNMADD231PD %d(BX), V%d, V8", e*w.size, e)
	}
	w.do("VMOVUPD V8, (R14)(AX*8); ADDQ $%d, BX; ADDQ $4, CX; CMPQ CX, R12; JCS column%d", stride, width)
	w.do("ADDQ $%d, DX; ADDQ $4, SI; CMPQ SI, R13; JCS row%d; JMP update", stride, width)
}

// eliminate factorises a panel of a width. R11 is the matrix's diagonal.
func (w *writer) eliminate(width int) {
	substitute := func(columns int) {
		for e := range columns {
			for c := e + 1; c < columns; c++ {
				w.do("VFNMADD231PD %d(R10), V%d, V%d", w.at(c, e), e, c)
			}
		}
	}
	for row := range width {
		for c := range row + 1 {
			w.do("VMOVUPD %d(DI), V%d", w.at(row, c), c)
		}
		w.do("MOVL %d(SI), AX; VADDPD (R11)(AX*8), V%d, V%[2]d", 4+8*row, row)
		substitute(row)
		for e := range row {
			w.do("VMOVUPD V%d, %d(DI); VMULPD %d(DI), V%[1]d, V8; VMOVUPD V8, %[2]d(R10)", e, w.at(row, e), w.at(e, e))
			w.do("VFNMADD231PD V8, V%d, V%d", e, row)
		}
		w.do("VCVTSI2SDL %d(SI), X14, X9; VBROADCASTSD X9, V9; VMULPD V9, V%d, V8", 8+8*row, row)
		w.do("VMULPD V13, V8, V10; VMAXPD V14, V8, V8; VMAXPD V10, V8, V8; VDIVPD V8, V9, V8; VMOVUPD V8, %d(DI)", w.at(row, row))
	}
	w.do("MOVL (SI), CX; ADDQ $%d, SI", 4+8*width)
	if width == 1 {
		w.do("JMP next")
		return
	}
	w.do("ADDQ $%d, DI; below%d:; DECQ CX; JLT next", w.at(width, 0), width)
	for c := range width {
		w.do("VMOVUPD %d(DI), V%d", c*w.size, c)
	}
	substitute(width)
	for c := 1; c < width; c++ {
		w.do("VMOVUPD V%d, %d(DI)", c, c*w.size)
	}
	w.do("ADDQ $%d, DI; JMP below%d", width*w.size, width)
}
