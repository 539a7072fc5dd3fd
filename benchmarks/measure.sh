# shellcheck shell=bash
# What the benchmark scripts share. They need GNU time, and Gmsh for meshes that MESHES does not hold.
set -euo pipefail
export LC_ALL=C
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$root/benchmarks/target/runs
meshes=${MESHES:-$root/benchmarks/target/meshes}
mkdir -p "$work" "$meshes"

# Prints the path of the duct with 21k, 125k, 424k or 1018k unknowns.
duct_mesh() {
    local -A size=([21k]=1 [125k]=0.5 [424k]=0.32 [1018k]=0.235)
    local file=$meshes/duct-$1.msh
    [[ $1 != 21k ]] || file=$root/examples/meshes/duct.msh
    [[ -f $file ]] || gmsh -3 "$root/examples/meshes/duct.geo" -setnumber h "${size[$1]}" -o "$file" >/dev/null
    echo "$file"
}

# Prints the first value of a key in the last run's summary.
figure() {
    sed -n "/\"$1\" : /{s/.* : //; s/[\",]//g; p; q}" "$work/last/summary.json"
}

row() {
    printf '%-44s %13s %9s %5s %7s %7s %8s %8s %6s %s\n' "$@"
}

heading() {
    printf '\n%s\n' "$1"
    row "" objective states steps krylov inner "solve s" "whole s" GB ""
}

# Runs any command as a whole process, and sets `seconds` and `gigabytes`.
clock() {
    command time -f '%e %M' -o "$work/time" "$@" >"$work/output" 2>&1 || true
    read -r seconds gigabytes < <(awk 'END { printf "%.1f %.1f\n", $1, $2 / 1e6 }' "$work/time")
}

# clock_peer EXAMPLE [OPTION]...: the FEniCS peer, after a run without the options, which compiles its forms.
clock_peer() {
    local solve=("$root/benchmarks/peer/fenics-peer" solve "$root/examples/$1/case.toml")
    "${solve[@]}" >"$work/output" 2>&1 || { cat "$work/output" >&2 && exit 1; }
    clock "${solve[@]}" "${@:2}"
}

# measure LABEL COMMAND EXAMPLE [KEY=VALUE | --option=value]...: one run, and one row.
measure() {
    local label=$1 arguments=("$2" "$root/examples/$3/case.toml" --out "$work/last") word
    for word in "${@:4}"; do
        if [[ $word == --* ]]; then arguments+=("$word"); else arguments+=(--set "$word"); fi
    done
    rm -rf "$work/last"
    clock timeout "${LIMIT:-1800}" "$root/bin/costate" "${arguments[@]}"
    if [[ ! -f $work/last/summary.json ]]; then
        row "$label" - - - - - - "$seconds" "$gigabytes" "no result: $(tail -n 1 "$work/output")"
        return
    fi
    row "$label" "$(printf %.8g "$(figure objective)")" "$(figure states)" "$(figure newton_iterations)" \
        "$(figure krylov_iterations)" "$(figure inner_iterations)" "$(printf %.1f "$(figure solve)")" \
        "$seconds" "$gigabytes" "$(figure status | grep -vx converged)"
}

ratio() {
    awk -v a="$2" -v b="$3" -v what="$1" 'BEGIN { printf "  %s: %.2f\n", what, a / b }'
}

# Builds the jar and its class-data archive, which no timing should include.
warm_up() {
    measure "" solve radiation >/dev/null
    for _ in {1..60}; do
        compgen -G "$root/spark-job/target/cache/*.jsa" >/dev/null && break
        sleep 1
    done
}
