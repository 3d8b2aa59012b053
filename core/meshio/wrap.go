package meshio

import (
	"context"
	"errors"
)

func (r *repairer) wrap(ctx context.Context) error { return errors.ErrUnsupported }
