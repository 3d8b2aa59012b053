// Package tune reads search constants from the environment, for experiments.
package tune

import (
	"os"
	"strconv"
)

// Get returns the value of LC_name, or the default.
func Get(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("LC_"+name), 64); err == nil {
		return v
	}
	return value
}
