package data

import (
	"reflect"
	"slices"

	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/timerep"
)

var (
	globalSettingsTable = &tableSpec{name: "Global_Parameters", about: "More settings. Any setting may stand in either table."}
	settingsTable       = &tableSpec{
		name: "Power_Parameters", about: "Settings, each name with its value beside it.",
		defaults: planning.DefaultSettings(), columns: withSettingFields(settingColumns),
	}
)

var edges = []string{string(planning.CyclicEdge), string(planning.OpenEdge)}

var settingColumns = []column{
	{name: "is", about: "Slack bus, whose angle is zero", blank: "the first bus"},
	{name: "pSBase", unit: "MVA", about: "Base power of the reactances", limits: positive},
	{name: "pENSCost", unit: "currency/MWh", about: "Cost of unserved energy; excess energy costs twice this", limits: nonNegative},
	{name: "pEnableRMIP", about: "Drop all integrality, as --relax does", aliases: []string{"pRMIP"}},
	{name: "pLikeLEGOPyomo", about: "Reproduce LEGO-Pyomo's equations, to check a migration"},

	{name: "pEnableThermalGen", about: "Use thermal units"},
	{name: "pEnableVRES", about: "Use renewable units"},
	{name: "pEnableStorage", about: "Use storage units"},
	{name: "pEnableTransNet", about: "Use the network; No makes the system one bus", aliases: []string{"pTransNet"}},
	{name: "pEnableDSMPower", about: "Use load shifting and shedding", aliases: []string{"pDSM"}},
	{name: "pEnablePowerImportExport", about: "Trade with hubs"},
	{name: "pEnableThermalInvest", about: "Allow new thermal units"},
	{name: "pEnableStorageInvest", about: "Allow new storage"},
	{name: "pEnableLineInvest", about: "Allow new lines"},

	{name: "p2ndResUp", about: "Upward reserve, as a share of total demand", limits: share},
	{name: "p2ndResDW", about: "Downward reserve, as a share of total demand", limits: share},
	{name: "p2ndResUpCost", about: "Cost of upward reserve, as a factor on the unit's variable cost", limits: nonNegative},
	{name: "p2ndResDWCost", about: "Cost of downward reserve, as a factor on the unit's variable cost", limits: nonNegative},
	{name: "pMinFirmCap", about: "Least firm capacity, as a factor on peak demand", limits: nonNegative},
	{name: "pPeakDemand", unit: "MW", about: "Peak demand for pMinFirmCap", limits: nonNegative, blank: "the series' peak"},
	{name: "pMinGreenProd", about: "Least share of demand that is not met by thermal units", limits: share},
	{name: "pMinInertia", unit: "s", about: "Least sum of InertiaConst over the copies that are on", limits: nonNegative},

	{name: "pEnableCO2", about: "Price or limit CO2"},
	{name: "pCO2Cost", unit: "currency/t", about: "Price of CO2", limits: nonNegative},
	{name: "pCO2Budget", unit: "Mt/year", about: "Limit on CO2", limits: nonNegative, blank: "no limit"},
	{name: "pCO2Penalty", unit: "currency/t", about: "Price of CO2 above the budget", limits: nonNegative, blank: "a hard budget"},

	{name: "pEnableCDSF", about: "Charge batteries for cycle-depth ageing"},
	{name: "pCDSFSegments", about: "Segments of the ageing curve", limits: between(1, 100)},
	{name: "pEnableChDisPower", about: "Forbid charge and discharge in the same step"},
	{name: "pSpillCost", unit: "currency/MWh", about: "Cost of spilt inflow", limits: nonNegative},
	{name: "pMovWindow", unit: "h", about: "Time between the levels that link storage across periods", limits: positive},
	{
		name: "pLinking", about: "Keep linked levels within limits after each window, or at every real step",
		choices: []string{string(planning.WindowLinking), string(planning.ExactLinking)},
	},
	{name: "pFixStInterResToIniReserve", about: "A linked level ends the year where it began; No lets it end higher"},

	{name: "pEnableSoftLineLoadLimits", about: "Charge for flow above pMaxLineLoad"},
	{name: "pMaxLineLoad", about: "Share of pPmax that is free of that charge", limits: share},
	{name: "pLOLCost", unit: "currency/MWh", about: "Cost of flow above pMaxLineLoad", limits: nonNegative},
	{name: "pMaxAngleDCOPF", unit: "degrees", about: "Greatest bus angle, either way", limits: positive, blank: "no limit"},

	{name: "pReprPeriodEdgeHandlingUnitCommitment", about: "Whether commitment wraps around a period's ends", choices: edges},
	{name: "pReprPeriodEdgeHandlingRamping", about: "Whether ramp limits wrap around a period's ends", choices: edges},
	{name: "pReprPeriodEdgeHandlingIntraDayStorage", about: "Whether storage levels wrap around a period's ends", choices: edges},

	{name: "pDays", about: "Periods to reduce a chronological case to, as --days does", limits: nonNegative, blank: "every step is kept"},
	{name: "pClusterMethod", about: "How the periods are found", choices: []string{string(timerep.KMedoids), string(timerep.KMeans), string(timerep.Hierarchical), string(timerep.Segments)}},
	{name: "pClusterSeed", about: "Seed of the clustering's random starts"},
	{name: "pPeriodHours", unit: "h", about: "Length of a period: 24 for days, 168 for weeks", limits: positive},
	{
		name: "pExtremeDays", about: "Periods to keep as they are: those of peak demand, peak net load and the longest lull",
		choices: []string{"peak", "netpeak", "lull"}, list: true, blank: "none",
	},
}

// withSettingFields ties each setting to the field of planning.Settings that has its name as a JSON tag.
func withSettingFields(columns []column) []column {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[planning.Settings]()) {
		if i := slices.IndexFunc(columns, func(c column) bool { return c.name == field.Tag.Get("json") }); i >= 0 {
			columns[i].field = field.Name
		}
	}
	return columns
}

// idleSettings are LEGO's settings that have no meaning here, or none without a feature that is refused.
var idleSettings = []string{"pSolver", "pPowerScalingFactor", "pCostScalingFactor", "pMaxAngleDiff", "pSlackVoltage", "pH2NSCost"}

// lackingSetting is a switch of LEGO's for something that the engine does not have. It is refused when it is on.
type lackingSetting struct{ name, feature string }

var lackingSettings = []lackingSetting{
	{"pEnableSOCP", "AC power flow as a second-order cone"},
	{"pEnableDummyModel", "the recovery of angles after a second-order cone"},
	{"pEnableRoCoF", "limits on the rate of change of frequency"},
	{"pRoCoFRegret", "the regret of limits on the rate of change of frequency"},
	{"pEnableH2", "the hydrogen sector"},
	{"pEnableCH4", "the natural gas sector"},
	{"pRegretCalc", "LEGO's own regret run (see --fix-from)"},
}

// lackingChoices are the values of that kind, by their key.
var lackingChoices = map[string]string{"markov": "Markov edges", "socp": "AC power flow as a second-order cone"}
