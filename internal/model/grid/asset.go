package grid

import "github.com/gridplan/gridplan/internal/lp"

// Asset is anything with an account in the ledger: a unit, a line, a hub or a bus's demand side.
// It names its columns and rows, and remembers what it trades and pays, run by run.
type Asset struct {
	*System
	Name  string
	Fleet Fleet
	// Up and Down are the reserve that it offers. They are empty where none is required.
	Up, Down lp.Cols
	Trades   []Trade

	stepCols []lp.Cols
	payments []payment
	// share is nil unless the asset is a Part.
	share []float64
}

// Trade is power that an asset gives to a bus: Coef·Cols in MW, negative where it takes.
type Trade struct {
	Bus  string
	Coef float64
	Cols lp.Cols
}

// NewAsset opens an account.
func (s *System) NewAsset(name string, fleet Fleet) *Asset {
	a := &Asset{System: s, Name: name, Fleet: fleet}
	s.Assets = append(s.Assets, a)
	return a
}

// Family returns the asset's family of a name, in MW or MWh.
func (a *Asset) Family(name string) lp.Family { return lp.Family{Name: name, Owner: a.Name} }

// Power adds a column in MW or MWh for each step.
func (a *Asset) Power(name string, lower, upper float64) lp.Cols {
	return a.StepCols(a.Family(name), lower, upper)
}

// Count adds a whole number from 0 to upper for each step. One of it stands for size MW.
func (a *Asset) Count(name string, kind lp.Kind, size, upper float64) lp.Cols {
	return a.StepCols(lp.Family{Name: name, Owner: a.Name, Unit: lp.Count, Size: size, Kind: kind}, 0, upper)
}

// StepCols adds a column of any family for each step.
func (a *Asset) StepCols(f lp.Family, lower, upper float64) lp.Cols {
	cols := a.Model.StepCols(a.Steps, f, lower, upper)
	a.stepCols = append(a.stepCols, cols)
	return cols
}

// AtMost adds the rows "terms ≤ 0" in MW or MWh, one for each step.
func (a *Asset) AtMost(name string) Equation { return a.StepRows(a.Family(name), -lp.Inf, 0) }

// AtLeast adds the rows "terms ≥ 0" in MW or MWh, one for each step.
func (a *Asset) AtLeast(name string) Equation { return a.StepRows(a.Family(name), 0, lp.Inf) }

// Equal adds the rows "terms = 0" in MW or MWh, one for each step.
func (a *Asset) Equal(name string) Equation { return a.StepRows(a.Family(name), 0, 0) }

// Cap states cols ≤ perCopy·n: as rows where n can change, and as bounds where it cannot.
func (a *Asset) Cap(name string, cols lp.Cols, perCopy float64) {
	if a.Fleet.Expandable {
		a.rowsLike(cols, name, -lp.Inf, 0).Add(1, cols).AddCopies(-perCopy, a.Fleet)
		return
	}
	upper := cols.Of(a.Model.Problem.Upper)
	for i := range upper {
		upper[i] = min(upper[i], perCopy*a.Fleet.Held)
	}
}

// Floor states cols ≥ perCopy·n for columns that are never negative, in the manner of Cap.
func (a *Asset) Floor(name string, cols lp.Cols, perCopy float64) {
	if a.Fleet.Expandable && perCopy > 0 {
		a.rowsLike(cols, name, 0, lp.Inf).Add(1, cols).AddCopies(-perCopy, a.Fleet)
		return
	}
	lower := cols.Of(a.Model.Problem.Lower)
	for i := range lower {
		lower[i] = max(lower[i], perCopy*a.Fleet.Held)
	}
}

// rowsLike adds one row for each of cols, in their unit.
func (a *Asset) rowsLike(cols lp.Cols, name string, lower, upper float64) Equation {
	run := a.Model.ColRun(cols.First)
	f := lp.Family{Name: name, Owner: a.Name, Unit: run.Unit, Size: run.Size}
	if run.Timeline == nil {
		return a.Rows(f, cols.Len, lower, upper)
	}
	return a.StepRows(f, lower, upper)
}

// Inject adds coef·cols to a bus's balance.
func (a *Asset) Inject(bus string, coef float64, cols lp.Cols) {
	a.Balance[bus].Add(coef, cols)
	a.Trades = append(a.Trades, Trade{Bus: bus, Coef: coef, Cols: cols})
}

// OfferReserve adds up to mostUp and mostDown MW to the reserve rows. A MW held for an hour costs
// a share of the variable cost, for the part of it that is expected to be called.
func (a *Asset) OfferReserve(variableCost, mostUp, mostDown float64) {
	if a.ReserveUp.Len > 0 && mostUp > 0 {
		a.Up = a.Power("reserve_up", 0, mostUp)
	}
	if a.ReserveDown.Len > 0 && mostDown > 0 {
		a.Down = a.Power("reserve_down", 0, mostDown)
	}
	a.ReserveUp.Add(1, a.Up)
	a.ReserveDown.Add(1, a.Down)
	a.Pay(ReserveCost, a.Up, variableCost*a.ReserveUpCost, a.Weight)
	a.Pay(ReserveCost, a.Down, variableCost*a.ReserveDownCost, a.Weight)
}

// Gate tells the solver that the asset's step columns may all be zero while no copy is built.
func (a *Asset) Gate() {
	if a.Fleet.Expandable && a.Fleet.Held == 0 {
		a.Model.Gate(a.Fleet.Build, a.stepCols...)
	}
}
