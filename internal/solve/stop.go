package solve

import (
	"context"
	"time"
)

// grace is the time that a stopped solve may take to turn its work into a plan.
const grace = 2 * time.Second

// withGrace returns a context that ends a grace after ctx does.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return longer, func() { stop(); cancel() }
}
