package study

import "testing"

func TestArrayLimitIsTheSmallerOfSlurmsTwo(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 1001\nMaxJobCount = 5":                           1001,
		"MaxArraySize = 4001\nSchedulerParameters = bf_continue,max_array_tasks=50": 50,
		"MaxArraySize = 0": 0,
	} {
		if got, err := arrayLimitIn(config); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: %d, %v", config, got, err)
		}
	}
}
