#!/bin/sh
# Meshes the space round a ball, and finds its drag at a Reynolds number of 100 with OpenFOAM. Usage: run.sh [FOLDER]
. "$(dirname "$0")/../common.sh"
begin ball simpleFoam

awk -f "$example/ball.awk" >ball.obj
loopcube hex ball.obj -o . --format openfoam --outside auto --layers ball=5 --first-layer 0.05
laminar
cat >>system/controlDict <<END

functions { drag { type forces; libs ("libforces.so"); patches (ball); rho rhoInf; rhoInf 1; CofR (0 0 0); } }
END
solve simpleFoam

latest >/dev/null
# The coefficient is the force over half the speed squared times the ball's section.
awk -F '[(]' '/Sum of forces/ { getline; force = $2 + 0 }
	END { printf "Drag coefficient %.3f; known: 1.09\n", force / (0.5 * 3.14159265 * 8 * 8) }' simpleFoam.log
