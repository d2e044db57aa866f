package highs

import "os"

// LetIdleThreadsSleep stops the OpenBLAS in HiGHS's extras from spinning on the other cores for a tenth of
// a second once it is loaded. It sets the process's environment, so it is for main to call, before Load.
func LetIdleThreadsSleep() {
	const name, log2Cycles = "OPENBLAS_THREAD_TIMEOUT", "20"
	if os.Getenv(name) == "" {
		_ = os.Setenv(name, log2Cycles) // without it, runs are only slower
	}
}
