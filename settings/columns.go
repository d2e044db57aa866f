package settings

import (
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/model/reduction"
	"github.com/gridplan/gridplan/timerep"
)

func init() {
	schema.Settings = schema.Bind(&schema.Table{
		Name: "Power_Parameters", About: "Settings, each name with its value beside it.", IsSettings: true, Defaults: Default(), Columns: columns,
	})
}

var edges = schema.Choices(CyclicEdge, OpenEdge)

// columns has each field of Settings, by its JSON name.
var columns = []schema.Column{
	{Name: "is", About: "Slack bus, whose angle is zero", Blank: "the first bus"},
	{Name: "pSBase", Unit: "MVA", About: "Base power of the reactances", Range: schema.Positive},
	{Name: "pENSCost", Unit: "currency/MWh", About: "Cost of unserved energy; excess energy costs twice this", Range: schema.NotNegative},
	{Name: "pEnableRMIP", About: "Drop all integrality, as --relax does", Aliases: []string{"pRMIP"}},
	{Name: "pLikeLEGOPyomo", About: "Reproduce LEGO-Pyomo's equations, to check a migration"},

	{Name: "pEnableThermalGen", About: "Use thermal units"},
	{Name: "pEnableVRES", About: "Use renewable units"},
	{Name: "pEnableStorage", About: "Use storage units"},
	{Name: "pEnableTransNet", About: "Use the network; No makes the system one bus", Aliases: []string{"pTransNet"}},
	{Name: "pEnableDSMPower", About: "Use load shifting and shedding", Aliases: []string{"pDSM"}},
	{Name: "pEnablePowerImportExport", About: "Trade with hubs"},
	{Name: "pEnableThermalInvest", About: "Allow new thermal units"},
	{Name: "pEnableStorageInvest", About: "Allow new storage"},
	{Name: "pEnableLineInvest", About: "Allow new lines"},

	{Name: "p2ndResUp", About: "Upward reserve, as a share of total demand", Range: schema.Share.InCode(schema.NotNegative)},
	{Name: "p2ndResDW", About: "Downward reserve, as a share of total demand", Range: schema.Share.InCode(schema.NotNegative)},
	{Name: "p2ndResUpCost", About: "Cost of upward reserve, as a factor on the unit's variable cost", Range: schema.NotNegative},
	{Name: "p2ndResDWCost", About: "Cost of downward reserve, as a factor on the unit's variable cost", Range: schema.NotNegative},
	{Name: "pMinFirmCap", About: "Least firm capacity, as a factor on peak demand", Range: schema.NotNegative},
	{Name: "pPeakDemand", Unit: "MW", About: "Peak demand for pMinFirmCap", Range: schema.NotNegative, Blank: "the series' peak"},
	{Name: "pMinGreenProd", About: "Least share of demand that is not met by thermal units", Range: schema.Share},
	{Name: "pMinInertia", Unit: "s", About: "Least sum of InertiaConst over the copies that are on", Range: schema.NotNegative},

	{Name: "pEnableCO2", About: "Price or limit CO2"},
	{Name: "pCO2Cost", Unit: "currency/t", About: "Price of CO2", Range: schema.Cost},
	{Name: "pCO2Budget", Unit: "Mt/year", About: "Limit on CO2", Range: schema.NotNegative, Blank: "no limit"},
	{Name: "pCO2Penalty", Unit: "currency/t", About: "Price of CO2 above the budget", Range: schema.NotNegative, Blank: "a hard budget"},

	{Name: "pEnableCDSF", About: "Charge batteries for cycle-depth ageing"},
	{Name: "pCDSFSegments", About: "Segments of the ageing curve", Range: schema.Between(1, 100).InCode(schema.Positive)},
	{Name: "pEnableChDisPower", About: "Forbid charge and discharge in the same step"},
	{Name: "pSpillCost", Unit: "currency/MWh", About: "Cost of spilt inflow", Range: schema.NotNegative},
	{Name: "pMovWindow", Unit: "h", About: "Time between the levels that link storage across periods", Range: schema.Positive},
	{
		Name: "pLinking", About: "Keep linked levels within limits after each window, or at every real step",
		Choices: schema.Choices(WindowLinking, ExactLinking),
	},
	{Name: "pFixStInterResToIniReserve", About: "A linked level ends the year where it began; No lets it end higher"},

	{Name: "pEnableSoftLineLoadLimits", About: "Charge for flow above pMaxLineLoad"},
	{Name: "pMaxLineLoad", About: "Share of pPmax that is free of that charge", Range: schema.Share},
	{Name: "pLOLCost", Unit: "currency/MWh", About: "Cost of flow above pMaxLineLoad", Range: schema.NotNegative},
	{Name: "pMaxAngleDCOPF", Unit: "degrees", About: "Greatest bus angle, either way", Range: schema.Positive, Blank: "no limit"},

	{Name: "pReprPeriodEdgeHandlingUnitCommitment", About: "Whether commitment wraps around a period's ends", Choices: edges},
	{Name: "pReprPeriodEdgeHandlingRamping", About: "Whether ramp limits wrap around a period's ends", Choices: edges},
	{Name: "pReprPeriodEdgeHandlingIntraDayStorage", About: "Whether storage levels wrap around a period's ends", Choices: edges},

	{Name: "pDays", About: "Periods to reduce a chronological case to, as --days does", Range: schema.NotNegative, Blank: "every step is kept"},
	{Name: "pClusterMethod", About: "How the periods are found", Choices: schema.Choices(timerep.ClusterMethods()...)},
	{Name: "pClusterSeed", About: "Seed of the clustering's random starts"},
	{Name: "pPeriodHours", Unit: "h", About: "Length of a period: 24 for days, 168 for weeks", Range: schema.Positive},
	{
		Name: "pExtremeDays", About: "Periods to keep as they are: those of peak demand, peak net load and the longest lull",
		Choices: schema.Choices(reduction.Peak, reduction.NetPeak, reduction.Lull), List: true, Blank: "none",
	},
}
