package planning

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

func (s *solved) operation() Operation {
	op := Operation{
		Scenario: s.input.Name, Probability: s.Probability,
		ReserveUpPrice: s.price.reserveUp, ReserveDownPrice: s.price.reserveDown,
		Buses: s.busOperations(), Units: s.unitOperations(), Lines: s.lineOperations(), Hubs: s.hubOperations(),
	}
	op.FirmPrice, op.CleanPrice, op.CO2Price = s.price.firm, s.price.clean, s.price.co2
	for _, bus := range op.Buses {
		op.ConsumerPayments += s.worth(bus.Price, bus.Demand)
		op.DemandMWh += s.Calendar.Energy(bus.Demand)
		op.UnservedMWh += s.Calendar.Energy(bus.Unserved)
		op.ExcessMWh += s.Calendar.Energy(bus.Excess)
	}
	op.MeanPrice = ratio(op.ConsumerPayments, op.DemandMWh)
	for i := range s.thermal {
		op.CO2Tonnes += s.thermal[i].tonnes(s.x)
	}
	op.Ledger = s.ledger()
	op.Storage = s.storageUses(&op)
	return op
}

// series returns the values of step columns, which are zero where the model left them out.
func (s *solved) series(cols lp.Cols) []float64 {
	values := make([]float64, s.Steps.Len())
	copy(values, cols.Of(s.x))
	return values
}

// own is series for a unit, which may share its columns with others.
func (s *solved) own(unit *grid.Asset, cols lp.Cols) []float64 {
	values := make([]float64, s.Steps.Len())
	copy(values, unit.Of(cols, s.x))
	return values
}

// copiesOn returns u.
func (s *solved) copiesOn(g *thermalModel) []float64 {
	if g.alwaysOn {
		return slices.Repeat([]float64{g.Fleet.Copies(s.x)}, s.Steps.Len())
	}
	return s.own(g.Asset, g.on)
}

// worth returns the yearly value of a series at hourly prices.
func (s *solved) worth(price, series []float64) float64 {
	sum := 0.0
	for t, value := range series {
		sum += s.Weight[t] * price[t] * value
	}
	return sum
}

func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

func (s *solved) busOperations() []BusOperation {
	buses := make([]BusOperation, len(s.input.Buses))
	for i, bus := range s.input.Buses {
		b := BusOperation{
			Name: bus.Name, Price: slices.Clone(s.price.spot[bus.Name]), Demand: make([]float64, s.Steps.Len()),
			Unserved: s.series(s.network.Buses[i].Unserved), Excess: s.series(s.network.Buses[i].Excess),
		}
		copy(b.Demand, bus.Demand)
		if s.settings.DSM {
			b.Shed = make([]float64, s.Steps.Len())
			for _, segment := range s.flexibility[i].Shed {
				floats.Add(b.Shed, segment.Of(s.x))
			}
			for _, shift := range s.flexibility[i].Shifts {
				b.Shifts = append(b.Shifts, Shift{Sector: shift.Sector, Up: s.series(shift.Up), Down: s.series(shift.Down)})
			}
		}
		buses[i] = b
	}
	return buses
}

func (s *solved) unitOperations() []UnitOperation {
	var units []UnitOperation
	for _, g := range s.thermal {
		if g.Fleet.Copies(s.x) > 0 {
			u := UnitOperation{
				Name: g.Name, Technology: g.unit.Technology, Bus: g.unit.Bus, Kind: ThermalKind,
				Output: s.own(g.Asset, g.above), ReserveUp: s.own(g.Asset, g.Up), ReserveDown: s.own(g.Asset, g.Down),
				On: s.copiesOn(&g), Starts: s.own(g.Asset, g.start), Stops: s.own(g.Asset, g.stop),
			}
			floats.AddScaled(u.Output, g.minimum, u.On)
			units = append(units, u)
		}
	}
	for _, g := range s.renewables {
		if copies := g.Fleet.Copies(s.x); copies > 0 {
			u := UnitOperation{
				Name: g.Name, Technology: g.unit.Technology, Bus: g.unit.Bus, Kind: RenewableKind,
				Output: s.own(g.Asset, g.output), Curtailed: make([]float64, s.Steps.Len()),
			}
			for t, share := range g.available {
				if spare := share*g.unit.MaxOutput*copies - u.Output[t]; spare > s.noise {
					u.Curtailed[t] = spare
				}
			}
			units = append(units, u)
		}
	}
	for i, store := range s.stores {
		if store.Fleet.Copies(s.x) > 0 {
			units = append(units, s.storeOperation(store, s.input.Storage[i].Technology, s.input.Storage[i].Bus))
		}
	}
	return units
}

func (s *solved) storeOperation(store grid.Store, technology, bus string) UnitOperation {
	u := UnitOperation{
		Name: store.Name, Technology: technology, Bus: bus, Kind: StorageKind,
		Output: s.own(store.Asset, store.Discharge), Charge: s.own(store.Asset, store.Charge),
		ReserveUp: s.own(store.Asset, store.Up), ReserveDown: s.own(store.Asset, store.Down), Level: store.Levels(s.x),
	}
	if store.Spill.Len > 0 {
		u.Spill = s.own(store.Asset, store.Spill)
	}
	return u
}

func (s *solved) lineOperations() []LineOperation {
	var lines []LineOperation
	for i, built := range s.network.Lines {
		line := s.input.Lines[i]
		if copies := built.Fleet.Copies(s.x); copies > 0 && built.Flow.Len > 0 {
			lines = append(lines, LineOperation{
				Name: built.Name, From: line.From, To: line.To, New: line.Candidate,
				LimitMW: line.MaxFlow * copies, Flow: s.series(built.Flow),
			})
		}
	}
	return lines
}

func (s *solved) hubOperations() []HubOperation {
	var hubs []HubOperation
	for i, hub := range s.input.Hubs {
		for j, connection := range hub.Connections {
			hubs = append(hubs, HubOperation{Hub: hub.Name, Bus: connection.Bus, Flow: s.series(s.network.Hubs[i].Flows[j])})
		}
	}
	return hubs
}
