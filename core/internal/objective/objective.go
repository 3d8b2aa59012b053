// Package objective prices what a segmentation loses of a model's features.
package objective

import "math"

// TurnedCosine is the cosine of 80 degrees. A triangle whose normal is further from its label is lost.
var TurnedCosine = math.Cos(80 * math.Pi / 180)
