// Package network describes buses, lines and trading hubs, and holds the equations of DC power flow.
package network

// Bus is a node of the network.
type Bus struct {
	// Zone is a label, with no part in the equations.
	Name, Zone string
	// Lat and Lon are in degrees, and nil where the position is not given.
	Lat, Lon *float64
	// Demand is in MW for each modelled step. Nil means none.
	Demand []float64
}

// Representation is the physics of a line (pTecRepr).
type Representation string

// The representations of a line.
const (
	DC         Representation = "DC-OPF" // flow follows the angles; also the meaning of ""
	Transport  Representation = "TP"     // flow has its limit only
	SingleNode Representation = "SN"     // the two buses are one; not for candidates
)

// Line is an existing or candidate circuit between two buses.
type Line struct {
	// Flow is positive from the bus From to the bus To. Circuit tells parallel lines apart.
	From, To, Circuit string
	Representation    Representation
	MaxFlow           float64 // MW, either way
	Reactance         float64 // per unit of pSBase
	Ratio             float64 // transformer ratio; zero means 1
	Angle             float64 // phase shift in degrees
	Candidate         bool    // it exists only if the plan builds it
	// InvestCost and FOMCost are a candidate's, in millions a year as LEGO has them.
	InvestCost, FOMCost float64
}

// Name returns "FROM-TO-CIRCUIT", the line's name in results.
func (l Line) Name() string { return l.From + "-" + l.To + "-" + l.Circuit }

// Hub is an outside market that the system trades with.
type Hub struct {
	Name string
	// FixedImport and FixedExport make Volume the flow itself (ImpFix, ExpFix) and not its limit.
	FixedImport, FixedExport bool
	Connections              []Connection
	// Volume is in MW for each modelled step: import when positive, export when negative.
	Volume []float64
	// Price is per MWh for each modelled step.
	Price []float64
}

// Connection joins a hub to a bus.
type Connection struct {
	Bus                  string
	MaxImport, MaxExport float64 // MW
}
