package planning

import (
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/model/grid"
)

// Twins are units that differ only in name and number. Every relaxed row of a unit scales with its
// number of copies, so the first twin can stand for all, and they share its schedule in proportion.
// That is not so for whole units: a merged fleet could ramp, and keep its minimum times, in ways
// that no set of single units can.

// findTwins gives each build its first twin. Twins must be alike in every scenario.
func (m *model) findTwins() {
	designs := map[string][]any{}
	for i, s := range m.scenarios {
		for name, design := range s.designs() {
			designs[name] = append(designs[name], i, design)
		}
	}
	firsts := map[string][]*build{}
	for _, x := range m.builds.all {
		design := designs[x.name]
		if len(design) < 2*len(m.scenarios) {
			continue
		}
		alike := func(first *build) bool { return first.mw == x.mw && reflect.DeepEqual(designs[first.name], design) }
		if i := slices.IndexFunc(firsts[x.bus], alike); i >= 0 {
			x.follow(firsts[x.bus][i])
		} else {
			firsts[x.bus] = append(firsts[x.bus], x)
		}
	}
}

// designs returns, by name, the units that may have twins, without their names and numbers.
func (s *scenarioModel) designs() map[string]any {
	designs := map[string]any{}
	for _, u := range s.input.Thermal {
		name := u.Name
		u.Name, u.Existing, u.MaxNew = "", 0, 0
		designs[name] = u
	}
	for _, u := range s.input.Renewables {
		name := u.Name
		u.Name, u.Existing, u.MaxNew = "", 0, 0
		designs[name] = u
	}
	// A store's inflow, and its limits in N, do not scale with its copies. Reserve can reach those limits.
	limitedByMost := s.settings.ReserveUp > 0 || s.settings.ReserveDown > 0 || s.settings.storageRules().LikeLEGO
	for _, u := range s.input.Storage {
		if name := u.Name; !grid.AnyPositive(u.Inflow) && (u.MaxNew == 0 || !limitedByMost) {
			u.Name, u.Existing, u.MaxNew = "", 0, 0
			designs[name] = u
		}
	}
	return designs
}

// follow makes x a twin of first. New copies go to the first twins that have room.
func (x *build) follow(first *build) {
	x.first, x.ahead = first, first.maxNewWithTwins()
	first.twins = append(first.twins, x)
}

func (x *build) maxNewWithTwins() float64 {
	sum := x.maxNew
	for _, twin := range x.twins {
		sum += twin.maxNew
	}
	return sum
}

// setFleets gives each unit its copies. The first twin gets those of all, and the others none.
func (s *scenarioModel) setFleets(b *builds) {
	for _, c := range s.input.candidates() {
		s.Fleets[c.name] = b.named[c.name].fleet(c.existing)
	}
	for _, x := range b.all {
		if x.first != nil {
			all, own := s.Fleets[x.first.name], s.Fleets[x.name]
			all.Held, all.Most = all.Held+own.Held, all.Most+own.Most
			s.Fleets[x.first.name], s.Fleets[x.name] = all, grid.Fleet{}
		}
	}
}

// splitTwins gives each twin its own copies, and its part of the first one's schedule.
func (s *solved) splitTwins() {
	existing := map[string]float64{}
	for _, c := range s.input.candidates() {
		existing[c.name] = c.existing
	}
	part := func(whole *grid.Asset, name string) (*grid.Asset, float64) {
		copies := existing[name] + s.builds.named[name].newCopies(s.x)
		share := ratio(copies, whole.Fleet.Copies(s.x))
		own := whole.Part(name, copies, slices.Repeat([]float64{share}, s.Steps.Len()))
		s.Fleets[name] = own.Fleet
		return own, share
	}
	s.thermal = withTwins(s.builds, s.thermal, func(g thermalModel) string { return g.Name },
		func(g thermalModel, name string) thermalModel {
			g.Asset, _ = part(g.Asset, name)
			return g
		})
	s.renewables = withTwins(s.builds, s.renewables, func(g renewableModel) string { return g.Name },
		func(g renewableModel, name string) renewableModel {
			g.Asset, _ = part(g.Asset, name)
			return g
		})
	s.stores = withTwins(s.builds, s.stores, func(store grid.Store) string { return store.Name },
		func(store grid.Store, name string) grid.Store {
			asset, share := part(store.Asset, name)
			whole := store.Levels
			store.Asset, store.Levels = asset, func(x []float64) []float64 {
				levels := whole(x)
				floats.Scale(share, levels)
				return levels
			}
			return store
		})
}

// withTwins returns the units with each twin replaced by its part of the first one.
func withTwins[U any](b *builds, units []U, nameOf func(U) string, partOf func(first U, name string) U) []U {
	split, firsts := slices.Clone(units), map[*build]U{}
	for i, unit := range units {
		if x := b.named[nameOf(unit)]; len(x.twins) > 0 {
			firsts[x] = unit
			split[i] = partOf(unit, x.name)
		}
	}
	for i, unit := range units {
		if x := b.named[nameOf(unit)]; x.first != nil {
			split[i] = partOf(firsts[x.first], x.name)
		}
	}
	return split
}
