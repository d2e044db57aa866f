package valuation

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/valuation/results"
	"github.com/gridplan/gridplan/internal/valuation/service"
	"github.com/gridplan/gridplan/internal/valuation/source"
)

// Options steer a run.
type Options struct {
	// Threads is the number of cores to use. Zero means all.
	Threads int
	// Progress, if set, hears how many "points" of a sweep are done, or how many "days" of a single slow run.
	Progress func(what string, done, total int)
}

// failure is the error of one group of points.
type failure struct {
	point point
	data  *source.Data
	error
}

// Run values the spec and each point of its sweep.
func (s *Spec) Run(ctx context.Context, o Options) (*results.Result, error) {
	groups, err := s.groups()
	if err != nil {
		return nil, err
	}
	threads := cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	r := s.newResult()
	var lock sync.Mutex
	done := 0
	base := service.Inputs{Threads: max(1, threads/len(groups))}
	if len(groups) == 1 && o.Progress != nil {
		base.Progress = func(what string, done, total int) {
			lock.Lock()
			defer lock.Unlock()
			o.Progress(what, done, total)
		}
	}
	work, ctx := errgroup.WithContext(ctx)
	work.SetLimit(threads)
	for _, group := range groups {
		work.Go(func() error {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if err := s.value(ctx, r, group, base); err != nil {
				return err
			}
			lock.Lock()
			defer lock.Unlock()
			if done += len(group); o.Progress != nil {
				o.Progress("points", done, len(s.points))
			}
			return nil
		})
	}
	err = work.Wait()
	if failed, ok := errors.AsType[failure](err); ok {
		err = s.explain(failed.point, failed.data, failed.error)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (s *Spec) newResult() *results.Result {
	doc := s.points[0].doc
	r := &results.Result{
		Kind: s.kind.Name, Title: cmp.Or(doc.Title, filepath.Base(s.path)), Note: doc.Note, Currency: doc.Currency, Purpose: s.kind.Purpose,
		Settings: map[string]any{
			"file": doc.File, "timezone": doc.Timezone, "from": doc.From, "to": doc.To, "step": doc.Step, "series": doc.Series,
			"battery": doc.Battery, "finance": doc.Finance, s.kind.Name: s.kind.of(doc),
		},
		Sweep: make([]results.Point, len(s.points)-1),
	}
	for _, key := range slices.Concat(s.axes...) {
		r.SweptKeys = append(r.SweptKeys, key.key)
	}
	return r
}

// groups gathers the points that differ only in finance, and so operate the battery alike.
func (s *Spec) groups() ([][]int, error) {
	var groups [][]int
	found := map[string]int{}
	for i, p := range s.points {
		operation := []any{p.doc.Spec, p.doc.Battery, s.kind.of(p.doc)}
		if s.kind.usesAnnuity {
			operation = append(operation, p.doc.Finance.Annuity())
		}
		key, err := json.Marshal(operation)
		if err != nil {
			return nil, err
		}
		at, ok := found[string(key)]
		if !ok {
			at, found[string(key)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], i)
	}
	return groups, nil
}

// value operates the battery once for a group of points, and appraises each of them. in has the threads and progress.
func (s *Spec) value(ctx context.Context, r *results.Result, group []int, in service.Inputs) error {
	first := s.points[group[0]]
	use := s.kind.of(first.doc)
	data, err := s.reader.Load(&first.doc.Spec, use.Needs())
	if err != nil {
		return failure{first, nil, err}
	}
	in.Battery, in.Annuity, in.Clock, in.Series = first.doc.Battery, first.doc.Finance.Annuity(), data.Clock, data.Series
	outcome, err := use.Run(ctx, in)
	if err != nil {
		return failure{first, data, err}
	}
	faded := outcome
	if in.Fade = in.Battery.Fade; in.Fade > 0 {
		if faded, err = use.Run(ctx, in); err != nil {
			return failure{first, data, err}
		}
	}
	outcome.Warnings = slices.Concat(data.Warnings, outcome.Warnings)
	for _, currency := range data.Currencies {
		if currency != dimension.CurrencyOf(first.doc.Currency) {
			outcome.Warn("Prices are in %s, and the spec's currency is %s. Nothing is exchanged, so its costs must be in %[1]s too.", currency, first.doc.Currency)
		}
	}
	warnOfSpan(outcome, data.Clock)
	for _, i := range group {
		project := projectOf(outcome, faded, s.points[i].doc.Finance)
		figures, own := appraise(outcome, faded, data.Clock, project), *outcome
		own.Warnings = slices.Concat(outcome.Warnings, warningsOfTerms(project))
		if i == 0 {
			r.Clock, r.Outcome, r.Project, r.Figures = data.Clock, &own, project, figures
			r.Assumptions = assumptionsOf(s.kind, first.doc.Battery, project)
			continue
		}
		r.Sweep[i-1] = results.Point{Name: s.points[i].String(), Figures: figures, Warnings: own.Warnings}
		for _, set := range s.points[i].settings {
			r.Sweep[i-1].Values = append(r.Sweep[i-1].Values, set.shown())
		}
	}
	return nil
}
