package data

import (
	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/timerep"
)

var busTable = &tableSpec{
	name: "Power_BusInfo", about: "The buses of the network.", defaults: network.Bus{}, keys: 1,
	columns: []column{
		{name: "i", field: "Name", about: "Name of the bus", required: true},
		{name: "z", field: "Zone", about: "Zone that the bus is in", blank: "none"},
		{name: "lat", field: "Lat", unit: "degrees", about: "Latitude, for the network diagram", blank: "none"},
		{name: "lon", field: "Lon", unit: "degrees", about: "Longitude, for the network diagram", blank: "none", aliases: []string{"long"}},
	},
	idle: []string{"pBusBaseV", "pBusMaxV", "pBusMinV", "pBusB", "pBusG", "pBus_pf", "YearCom", "YearDecom", "zoi"},
}

var lineTable = &tableSpec{
	name: "Power_Network", about: "Existing and candidate lines. A line is named FROM-TO-CIRCUIT.",
	defaults: network.Line{Representation: network.DC}, keys: 3,
	columns: []column{
		{name: "i", field: "From", about: "Bus that the line starts at", required: true},
		{name: "j", field: "To", about: "Bus that the line ends at", required: true},
		{name: "c", field: "Circuit", about: "Name of the circuit, which tells parallel lines apart", required: true},
		{name: "pPmax", field: "MaxFlow", unit: "MW", about: "Greatest flow, either way", limits: nonNegative, required: true},
		{name: "pXline", field: "Reactance", unit: "p.u.", about: "Reactance; a DC-OPF line needs one that is not zero", blank: "none"},
		{name: "pRatio", field: "Ratio", about: "Transformer ratio; 0 also means 1", limits: nonNegative, blank: "1"},
		{name: "pAngle", field: "Angle", unit: "degrees", about: "Phase shift", limits: between(-360, 360)},
		{
			name: "pTecRepr", field: "Representation", about: "Flow follows the angles (DC-OPF), has only its limit (TP), or the two buses are one (SN)",
			choices: []string{string(network.DC), string(network.Transport), string(network.SingleNode)},
		},
		{name: "pEnableInvest", field: "Candidate", about: "Whether the line is a candidate, and not there yet"},
		{name: "pInvestCost", field: "InvestCost", unit: "millions/year", about: "Annualised cost of a candidate", limits: nonNegative},
		{name: "pFOMCost", field: "FOMCost", unit: "millions/year", about: "Fixed running cost of a candidate", limits: nonNegative},
	},
	idle: []string{"pRline", "pBcline", "YearCom", "YearDecom"},
}

var (
	demandTable = &tableSpec{
		name: "Power_Demand", about: "Demand. A bus without a series has none.", owner: "bus",
		values: &column{unit: "MW", about: "Demand at the bus"},
	}
	profileTable = &tableSpec{
		name: "Power_VRESProfiles", about: "What renewable units can produce.", owner: "renewable unit",
		values: &column{unit: "share", about: "Available share of MaxProd", limits: share},
	}
	inflowTable = &tableSpec{
		name: "Power_Inflows", about: "Water that reaches reservoirs and run-of-river units.", owner: "storage or renewable unit",
		values: &column{unit: "MWh", about: "Energy that arrives in the step", limits: nonNegative},
	}
)

var periodTable = &tableSpec{
	name: "Power_WeightsRP", about: "Ready-made representative periods.", defaults: timerep.Period{}, keys: 1,
	columns: []column{
		{name: "rp", field: "Name", about: "Name of the period", required: true},
		{name: "pWeight_rp", field: "Weight", unit: "1/year", about: "How often the period occurs", limits: positive, required: true},
	},
}

var stepTable = &tableSpec{
	name: "Power_WeightsK", about: "The steps of each ready-made period.", defaults: timerep.Step{}, keys: 1,
	columns: []column{
		{name: "k", field: "Name", about: "Name of the step", required: true},
		{name: "pWeight_k", field: "Hours", unit: "h", about: "Length of the step", limits: positive, required: true},
	},
}

type indexRow struct{ Name, Period, Step, Start string }

var indexTable = &tableSpec{
	name: "Power_Hindex", about: "The year as a sequence of ready-made steps, which links storage across periods.",
	defaults: indexRow{}, keys: 1,
	columns: []column{
		{name: "p", field: "Name", about: "Name of the real step", required: true},
		{name: "rp", field: "Period", about: "Period that stands for it", required: true},
		{name: "k", field: "Step", about: "Step that stands for it", required: true},
		{name: "YearStart", field: "Start", about: "In the first row, the time at which the year starts", blank: "no dates"},
	},
}

var (
	sectorTable = &tableSpec{
		name: "Power_DSMSectors", about: "Kinds of load that can move within a day.", defaults: dsm.Sector{}, keys: 1,
		columns: []column{
			{name: "sec", field: "Name", about: "Name of the sector", required: true},
			{name: "DelayTime", field: "DelayHours", unit: "h", about: "How far load may move, either way", limits: nonNegative, required: true},
		},
	}
	dsmProfileTable = &tableSpec{
		name: "Power_DSMProfiles", about: "How much load each sector can move.", owner: "sector, as SEC.Up or SEC.Down",
		values: &column{unit: "share", about: "Share of demand that may be added (Up) or taken away (Down)", limits: share},
	}
	shiftCostTable = &tableSpec{
		name: "Power_DSMShiftCost", about: "The price of moving load. The series named all serves buses without their own.", owner: "bus, or all",
		values: &column{unit: "currency/MWh", about: "Price of load shifted down"},
	}
	shedTable = &tableSpec{
		name: "Power_DSMShed", about: "Load that may be dropped at a price.", defaults: dsm.ShedSegment{}, keys: 1,
		columns: []column{
			{name: "seg", field: "Name", about: "Name of the segment", required: true},
			{name: "ShedPercentage", field: "Share", about: "Share of each bus's demand", limits: share, required: true},
			{name: "ShedPenalty", field: "Penalty", unit: "currency/MWh", about: "Price of load dropped", limits: nonNegative, required: true},
		},
	}
	legoDSMTable = &tableSpec{
		name: "Power_DSM", about: "LEGO's workbook, whose sheets DSM-DelayTime, DSM-Max, DSM-shift and DSM-shed stand in for the four tables above.",
	}
)

type hubRow struct {
	Hub string
	network.Connection
	ImportType, ExportType string
}

// The words of the hub tables.
const (
	fixedImport, limitedImport = "ImpFix", "ImpMax"
	fixedExport, limitedExport = "ExpFix", "ExpMax"
	volumeSuffix, priceSuffix  = ".ImpExp", ".Price"
)

// The endings of a sector's two series.
const upSuffix, downSuffix = ".Up", ".Down"

var hubTable = &tableSpec{
	name: "Power_ImpExpHubs", about: "Outside markets, with one row for each connection to a bus.", defaults: hubRow{}, keys: 2,
	columns: []column{
		{name: "hub", field: "Hub", about: "Name of the hub", required: true},
		{name: "i", field: "Bus", about: "Bus that it connects to", required: true},
		{name: "Pmax Import", field: "MaxImport", unit: "MW", about: "Greatest import over this connection", limits: nonNegative, required: true},
		{name: "Pmax Export", field: "MaxExport", unit: "MW", about: "Greatest export over this connection", limits: nonNegative, required: true},
		{name: "Import Type", field: "ImportType", about: "Whether a positive ImpExp is the flow or its limit", choices: []string{fixedImport, limitedImport}, required: true},
		{name: "Export Type", field: "ExportType", about: "Whether a negative ImpExp is the flow or its limit", choices: []string{fixedExport, limitedExport}, required: true},
	},
}

var hubProfileTable = &tableSpec{
	name: "Power_ImpExpProfiles", about: "Each hub's volume and price. In LEGO's layout, the columns hub and Type name the series.",
	owner:  "hub, as HUB.ImpExp or HUB.Price",
	values: &column{unit: "MW or currency/MWh", about: "Volume, with import positive (ImpExp), or price (Price)"},
}

var scenarioTable = &tableSpec{
	name: "Global_Scenarios", about: "The scenarios of a stochastic plan, which share their investments.", defaults: planning.Scenario{}, keys: 1,
	columns: []column{
		{name: "scenarioID", field: "Name", about: "Name of the scenario, and of its sheets", required: true},
		{name: "relativeWeight", field: "Weight", about: "Weight, divided by the sum of those not excluded", limits: positive, required: true},
	},
}
