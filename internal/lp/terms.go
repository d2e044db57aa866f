package lp

import (
	"cmp"
	"slices"
)

// merged returns the terms in column order, with one term a column and no zeros.
func merged(terms []Term) []Term {
	tidy := true
	for i, term := range terms {
		tidy = tidy && term.Coef != 0 && (i == 0 || terms[i-1].Col < term.Col)
	}
	if tidy {
		return terms
	}
	return mergeInPlace(slices.Clone(terms))
}

func mergeInPlace(terms []Term) []Term {
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(a.Col, b.Col) })
	kept := terms[:0]
	for i := 0; i < len(terms); {
		sum := Term{Col: terms[i].Col}
		for ; i < len(terms) && terms[i].Col == sum.Col; i++ {
			sum.Coef += terms[i].Coef
		}
		if sum.Coef != 0 {
			kept = append(kept, sum)
		}
	}
	return kept
}
