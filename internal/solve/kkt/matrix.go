// Package kkt solves the augmented systems of an interior-point method,
//
//	⎡ −H  Aᵀ ⎤ ⎡ dx ⎤
//	⎣  A  E  ⎦ ⎣ dy ⎦ = r,   with H and E diagonal and positive,
//
// for a matrix A whose columns and rows belong to steps in time. Each column and each row is a node of the system.
// Blocks of steps have nearly one pattern, so they share one order of elimination, and are factorised together in the
// lanes of vector registers. The nodes that join blocks are the border, which takes the blocks' Schur complements.
package kkt

import "github.com/gridplan/gridplan/internal/lp"

// Class tells nodes apart that the caller treats differently. A vector keeps those of one class together.
type Class uint8

// Matrix is A, with what is known of its nodes: first the columns, and then the rows.
type Matrix struct {
	// Problem gives the entries only.
	*lp.Problem
	Labels  []lp.Label
	Classes []Class
	Cycles  []lp.Cycle
}

// eachEntry visits the entries of A, with the nodes of their row and column.
func (m *Matrix) eachEntry(visit func(entry, row, col int32)) {
	cols := int32(m.NumCols())
	for r := range int32(m.NumRows()) {
		for i := m.Start[r]; i < m.Start[r+1]; i++ {
			visit(i, cols+r, int32(m.Index[i]))
		}
	}
}

// sign returns that of a node's pivot.
func (m *Matrix) sign(node int32) int8 {
	if int(node) < m.NumCols() {
		return -1
	}
	return 1
}
