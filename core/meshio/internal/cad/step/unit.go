package step

import (
	"strings"

	"loopcube/core/meshio/internal/cad/part21"
)

// Unit is a unit of length.
type Unit struct {
	Name        string // in the plural
	Millimetres float64
}

// unit returns the unit of a representation's lengths. Without one, they are in millimetres.
func (r *reader) unit(representation part21.Value) Unit {
	for _, item := range r.Follow(representation.At(2)).As("GLOBAL_UNIT_ASSIGNED_CONTEXT").At(0).Items {
		if e := r.Follow(item); e.As("LENGTH_UNIT").Kind != part21.Unset {
			if u := r.length(e, 0); u.Millimetres > 0 {
				return u
			}
		}
	}
	return Unit{"millimetres", 1}
}

func (r *reader) length(e part21.Value, depth int) Unit {
	const maxConversions = 4
	if si := e.As("SI_UNIT"); si.Kind != part21.Unset {
		prefix := si.At(len(si.Items) - 2).Text
		sizes := map[string]float64{"KILO": 1e6, "": 1e3, "DECI": 100, "CENTI": 10, "MILLI": 1, "MICRO": 1e-3, "NANO": 1e-6}
		return Unit{strings.ToLower(prefix) + "metres", sizes[prefix]}
	}
	converted := e.As("CONVERSION_BASED_UNIT")
	measure := r.Follow(converted.At(1)).As("MEASURE_WITH_UNIT")
	if measure.Kind == part21.Unset {
		measure = r.Follow(converted.At(1)).As("LENGTH_MEASURE_WITH_UNIT")
	}
	if measure.Kind == part21.Unset || depth == maxConversions {
		return Unit{}
	}
	size := (measure.At(0).Number + measure.At(0).At(0).Number) * r.length(r.Follow(measure.At(1)), depth+1).Millimetres // bare or typed
	switch word := strings.ToLower(name(converted.At(0))); word {
	case "inch":
		return Unit{"inches", size}
	case "foot":
		return Unit{"feet", size}
	default:
		return Unit{strings.TrimSuffix(word, "s") + "s", size}
	}
}
