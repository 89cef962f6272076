# shellcheck shell=bash
# What the scripts in scripts/check share. It moves to the top of the clone, and makes a folder
# $work that is removed on exit, after the commands given to on_exit.

# shellcheck source=scripts/lib/provide.sh
source "$(dirname "${BASH_SOURCE[0]}")/provide.sh"
cd "$root" || exit 1

work=$(mktemp -d)
cleanups=("rm -rf '$work'")

on_exit() { cleanups=("$1" "${cleanups[@]}"); }

clean_up() {
    # shellcheck disable=SC2034 # the commands may read it
    local status=$? command
    for command in "${cleanups[@]}"; do eval "$command" || true; done
}
trap clean_up EXIT

passed() { echo "ok [${SECONDS}s] $*"; }

# expect WHAT WANTED FOUND
expect() {
    [[ $3 == "$2" ]] || die "FAILED: $1: wanted '$2', found '$3'"
    passed "$1"
}

# wait_until WHAT COMMAND...: the limit is generous, because the machine may be busy.
wait_until() {
    local what=$1 limit=$((SECONDS + 1800))
    shift
    until "$@"; do
        ((SECONDS < limit)) || die "FAILED: gave up waiting until $what"
        sleep 2
    done
    passed "$what"
}

# Whether a condition holds in SQL. The script defines `sql`.
holds() { [[ $(sql "SELECT $1" 2>/dev/null) == t ]]; }

# from_conda_forge FOLDER PACKAGE...
from_conda_forge() {
    has micromamba || die "this check needs micromamba, to get ${*:2} from conda-forge"
    micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$@"
}

# Builds the binary as the tests do, and prints its path.
test_binary() {
    provide_build_tools
    cargo test --quiet --workspace --no-run >&2 || exit 1
    realpath "${CARGO_TARGET_DIR:-target}/debug/pellsweep"
}
