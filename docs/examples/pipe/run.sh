#!/bin/sh
# Meshes a pipe with wall layers, and finds the peak speed of a laminar flow with OpenFOAM. Usage: run.sh [FOLDER]
. "$(dirname "$0")/../common.sh"
begin pipe simpleFoam

awk -f "$example/pipe.awk" >pipe.obj
loopcube hex pipe.obj -o . --format openfoam --layers wall=5 --first-layer 0.1 --growth 1.2
laminar
solve simpleFoam

result=$(latest)
awk -F '[() ]' '/^\(.* .*\)$/ && $4 > peak { peak = $4 }
	END { printf "Peak speed %.3f times the mean; exact: 2\n", peak }' "$result/U"
