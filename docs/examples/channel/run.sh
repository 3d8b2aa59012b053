#!/bin/sh
# Meshes Schäfer and Turek's cylinder in a channel as a flat case, and finds its drag with OpenFOAM. Usage: run.sh [FOLDER]
. "$(dirname "$0")/../common.sh"
begin channel simpleFoam

awk -f "$example/channel.awk" >channel.obj
loopcube hex channel.obj -o . --format openfoam --type front=empty --type back=empty --scale 0.001 \
	--size 12 --size cylinder=2.5 --layers cylinder=4 --first-layer 0.6
laminar
cat >>system/controlDict <<END

functions { drag { type forces; libs ("libforces.so"); patches (cylinder); rho rhoInf; rhoInf 1; CofR (0 0 0); } }
END
solve simpleFoam

latest >/dev/null
# The coefficient is the force over half the mean speed squared times the cylinder's diameter and length, in metres.
awk -F '[(]' '/Sum of forces/ { getline; force = $2 + 0 }
	END { printf "Drag coefficient %.3f; known: 5.58\n", force / (0.5 * 0.2 * 0.2 * 0.1 * 0.01) }' simpleFoam.log
