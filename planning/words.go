package planning

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/gridplan/gridplan/timerep"
)

// quantity writes an amount for a message: whole and with commas from 1,000, else to four digits.
func quantity(value float64) string {
	if math.Abs(value) >= 1000 {
		return message.NewPrinter(language.English).Sprintf("%.0f", value)
	}
	return strconv.FormatFloat(value, 'g', 4, 64)
}

// someOf lists the first few names.
func someOf(names []string) string {
	const shown = 6
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}

// stepName is how a Shortfall names a step.
func stepName(c *timerep.Calendar, t int) string {
	period, step := c.Names(t)
	return period + " " + step
}

// inScenario places a message. The scenario is empty in a case that has only one.
func inScenario(scenario, text string) string {
	if scenario == "" {
		return text
	}
	return "scenario " + scenario + ": " + text
}
