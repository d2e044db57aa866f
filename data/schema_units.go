package data

import (
	"slices"

	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

// investment is the two columns that make a unit's MaxNew.
type investment struct {
	EnableInvest bool
	MaxInvest    *float64
}

type (
	thermalRow struct {
		planning.Thermal
		investment
	}
	renewableRow struct {
		planning.Renewable
		investment
	}
	storageRow struct {
		storage.Unit
		investment
	}
)

var unitColumns = []column{
	{name: "g", field: "Name", about: "Name of the unit, unique in the case", required: true},
	{name: "tec", field: "Technology", about: "Technology, for grouping results", blank: "none"},
	{name: "i", field: "Bus", about: "Bus that the unit is at", required: true},
	{name: "ExisUnits", field: "Existing", about: "Copies that exist already", limits: nonNegative},
}

var (
	enableInvestColumn = column{name: "EnableInvest", field: "EnableInvest", about: "Whether new copies may be built"}
	maxInvestColumn    = column{name: "MaxInvest", field: "MaxInvest", about: "Most new copies", limits: nonNegative, blank: "0"}
	investCostColumn   = column{name: "InvestCost", field: "InvestCost", unit: "currency/MW/year", about: "Annualised cost of building", limits: nonNegative}
	firmColumn         = column{name: "FirmCapCoef", field: "FirmShare", about: "Share of capacity that counts as firm", limits: share}

	idleUnitColumns = []string{"Qmax", "Qmin", "YearCom", "YearDecom", "lat", "lon", "long"}
)

var thermalTable = &tableSpec{
	name: "Power_ThermalGen", about: "Fuel-burning and nuclear units. Sizes are those of one copy.",
	defaults: thermalRow{Thermal: planning.Thermal{Efficiency: 1}}, keys: 1, idle: idleUnitColumns,
	columns: slices.Concat(unitColumns, []column{
		{name: "MaxProd", field: "MaxOutput", unit: "MW", about: "Greatest output", limits: nonNegative, required: true},
		{name: "MinProd", field: "MinOutput", unit: "MW", about: "Least output while on", limits: nonNegative},
		{name: "RampUp", field: "RampUp", unit: "MW/h", about: "Fastest rise of output", limits: nonNegative, blank: "no limit"},
		{name: "RampDw", field: "RampDown", unit: "MW/h", about: "Fastest fall of output", limits: nonNegative, blank: "no limit"},
		{name: "MinUpTime", field: "MinUpHours", unit: "h", about: "Shortest time on after a start", limits: nonNegative},
		{name: "MinDownTime", field: "MinDownHours", unit: "h", about: "Shortest time off after a stop", limits: nonNegative},
		{name: "OMVarCost", field: "VariableCost", unit: "currency/MWh", about: "Cost of output, without fuel"},
		{name: "FuelCost", field: "FuelCost", unit: "currency/MWh", about: "Price of fuel, by its heat"},
		{name: "Efficiency", field: "Efficiency", about: "Output over fuel; above 1 gives a warning", limits: positive},
		{name: "CommitConsumption", field: "FuelPerHourOn", unit: "MWh/h", about: "Fuel burnt for being on", limits: nonNegative},
		{name: "StartupConsumption", field: "FuelPerStart", unit: "MWh", about: "Fuel burnt in a start", limits: nonNegative},
		{name: "NoLoadCost", field: "NoLoadCost", unit: "currency/h", about: "Cost of being on, without fuel", limits: nonNegative},
		{name: "CostPerStart", field: "CostPerStart", unit: "currency", about: "Cost of a start, without fuel", limits: nonNegative},
		{name: "EFOR", field: "OutageRate", about: "Forced outage rate, which lowers MaxProd and MinProd", limits: share},
		enableInvestColumn,
		{name: "MaxInvest", field: "MaxInvest", about: "Most new copies", limits: nonNegative, blank: "one if none exists, else none"},
		investCostColumn, firmColumn,
		{name: "CO2Emis", field: "CO2PerFuel", unit: "t/MWh", about: "CO2 emitted for each MWh of fuel"},
		{name: "InertiaConst", field: "Inertia", unit: "s", about: "Inertia constant of a copy that is on", limits: nonNegative},
	}),
}

var renewableTable = &tableSpec{
	name: "Power_VRES", about: "Wind, solar and run-of-river units. Each needs a profile or inflows. Sizes are those of one copy.",
	defaults: renewableRow{}, keys: 1, idle: slices.Concat(idleUnitColumns, []string{"InertiaConst", "MinProd"}),
	columns: slices.Concat(unitColumns, []column{
		{name: "MaxProd", field: "MaxOutput", unit: "MW", about: "Output at a profile of 1", limits: nonNegative, required: true},
		enableInvestColumn, maxInvestColumn, investCostColumn,
		{name: "OMVarCost", field: "VariableCost", unit: "currency/MWh", about: "Cost of output"},
		firmColumn,
	}),
}

var storageTable = &tableSpec{
	name: "Power_Storage", about: "Batteries and reservoirs. Sizes are those of one copy.",
	defaults: storageRow{Unit: storage.Unit{DischargeEfficiency: 1, ChargeEfficiency: 1}},
	keys:     1, idle: slices.Concat(idleUnitColumns, []string{"InertiaConst", "MinProd"}),
	columns: slices.Concat(unitColumns, []column{
		{name: "MaxProd", field: "MaxDischarge", unit: "MW", about: "Greatest discharge", limits: positive, required: true},
		{name: "MaxCons", field: "MaxCharge", unit: "MW", about: "Greatest charge from the grid", limits: nonNegative},
		{name: "Ene2PowRatio", field: "Hours", unit: "h", about: "Energy capacity over MaxProd", limits: nonNegative, required: true},
		{name: "DisEffic", field: "DischargeEfficiency", about: "Efficiency of discharge", limits: efficiency},
		{name: "ChEffic", field: "ChargeEfficiency", about: "Efficiency of charge", limits: efficiency},
		{name: "SelfDischarge", field: "SelfDischarge", about: "Share of the level lost in an hour", limits: loss},
		{name: "MinReserve", field: "MinLevel", about: "Lowest level, as a share of capacity", limits: share},
		{name: "IniReserve", field: "InitialLevel", about: "Level at the start of the year, as a share of capacity", limits: share, blank: "free"},
		{name: "IsLDES", field: "LongDuration", about: "Whether the level carries over between periods", aliases: []string{"IsLDS", "IsHydro"}},
		{name: "OMVarCost", field: "VariableCost", unit: "currency/MWh", about: "Cost of discharge"},
		enableInvestColumn, maxInvestColumn,
		{name: "InvestCostPerMW", field: "InvestCostPerMW", unit: "currency/MW/year", about: "Annualised cost of power", limits: nonNegative},
		{name: "InvestCostPerMWh", field: "InvestCostPerMWh", unit: "currency/MWh/year", about: "Annualised cost of energy capacity", limits: nonNegative},
		firmColumn,
		{name: "ReplaceCost", field: "ReplaceCost", unit: "currency/MWh", about: "Cost of new cells, which prices ageing", limits: nonNegative},
		{name: "ShelfLife", field: "ShelfLife", unit: "years", about: "Life without cycling", limits: nonNegative, blank: "no calendar ageing"},
		{name: "CDSF_alpha", field: "AgeingAlpha", about: "Share of the cells' life that a full cycle uses", limits: share, blank: "no cycle ageing"},
		{name: "CDSF_beta", field: "AgeingBeta", about: "Exponent of cycle depth; at least 1 with CDSF_alpha", limits: nonNegative},
	}),
}
