package planning

import (
	"slices"

	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/network"
)

// enabled returns the scenario without the things and candidates that the settings turn off.
func (s *Scenario) enabled(set *Settings) Scenario {
	on := *s
	on.Thermal, on.Renewables = cloneIf(set.Thermal, s.Thermal), cloneIf(set.Renewables, s.Renewables)
	on.Storage, on.Lines, on.Hubs = cloneIf(set.Storage, s.Storage), cloneIf(set.Network, s.Lines), cloneIf(set.Hubs, s.Hubs)
	if !set.ThermalInvest {
		for i := range on.Thermal {
			on.Thermal[i].MaxNew = 0
		}
	}
	if !set.StorageInvest {
		for i := range on.Storage {
			on.Storage[i].MaxNew = 0
		}
	}
	if !set.LineInvest {
		on.Lines = slices.DeleteFunc(on.Lines, func(l network.Line) bool { return l.Candidate })
	}
	return on
}

func cloneIf[T any](wanted bool, things []T) []T {
	if !wanted {
		return nil
	}
	return slices.Clone(things)
}

func (s *Settings) networkRules() grid.NetworkRules {
	rules := grid.NetworkRules{
		OneNode: !s.Network, SlackBus: s.SlackBus, BasePower: s.BasePower, MaxAngle: s.MaxAngle,
		UnservedCost: s.UnservedCost, FreeLoad: 1, OverloadCost: s.OverloadCost, LikeLEGO: s.LikeLEGO,
	}
	if s.SoftLineLimits {
		rules.FreeLoad = s.MaxLineLoad
	}
	return rules
}

func (s *Settings) storageRules() grid.StorageRules {
	rules := grid.StorageRules{
		SpillCost: s.SpillCost, WindowHours: s.WindowHours, ForbidOverlap: s.ForbidOverlap, OpenEdge: s.StorageEdge == OpenEdge,
		ExactLinking: s.Linking == ExactLinking, EndLevelAtStart: s.EndLevelAtStart, LikeLEGO: s.LikeLEGO,
	}
	if s.Ageing {
		rules.AgeingSegments = s.AgeingSegments
	}
	return rules
}
