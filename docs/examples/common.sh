# shellcheck shell=sh
# What the examples share. LOOPCUBE names the program, if it is not on the PATH.
set -eu
example=$(cd "$(dirname "$0")" && pwd)
folder=${1:-}
export LC_ALL=C
export WM_PROJECT_DIR="${WM_PROJECT_DIR:-/usr/share/openfoam}" # all that Debian's OpenFOAM needs

# begin NAME SOLVER finds the programs, and goes into the folder for the results.
begin() {
	program=$(command -v "${LOOPCUBE:-loopcube}") || fail "loopcube is not on the PATH; install it, or set LOOPCUBE"
	program=$(cd "$(dirname "$program")" && pwd)/$(basename "$program")
	loopcube() { "$program" "$@"; }
	command -v "$2" >/dev/null || fail "$2 is not on the PATH; on Debian, install calculix-ccx and openfoam"
	mkdir -p "${folder:=$1-example}"
	cd "$folder"
}

# solve runs a solver with its output in a log, and shows the end of that if it fails.
solve() {
	echo "Running $1; see $folder/$1.log"
	"$@" >"$1.log" 2>&1 || fail "$(tail -n 20 "$1.log")"
}

fail() {
	echo "$1" >&2
	exit 1
}

# laminar sets up a steady laminar case for simpleFoam.
laminar() {
	cp -R "$example/../laminar/." "$example/0" .
	cp "$example/transportProperties" constant
}

# latest prints the folder of the last iteration of simpleFoam, which must have converged.
latest() {
	awk '/solution converged in/ { print $5; found = 1 } END { exit !found }' simpleFoam.log ||
		fail "simpleFoam did not converge; see $folder/simpleFoam.log"
}
