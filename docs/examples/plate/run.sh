#!/bin/sh
# Meshes a plate with a hole, and finds its peak stress with CalculiX. Usage: run.sh [FOLDER]
. "$(dirname "$0")/../common.sh"
begin plate ccx

awk -f "$example/plate.awk" >plate.obj
loopcube hex plate.obj -o plate.inp --element hex20 --size 12 --size hole=0.6
cp "$example/job.inp" .
solve ccx job

# Howland's solution for this hole and width is 3.014.
awk '/^ -4/ { stress = $2 == "STRESS" }
	stress && /^ -1/ { nodes++; xx = substr($0, 14, 12) + 0; if (xx > peak) peak = xx }
	END { printf "Peak stress %.3f times the load, with %d unknowns; exact: 3.014\n", peak, 3 * nodes }' job.frd
