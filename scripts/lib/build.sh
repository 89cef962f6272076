# shellcheck shell=bash
# Builds the binary, for scripts/build and scripts/run.

# shellcheck source=scripts/lib/provide.sh
source "$(dirname "${BASH_SOURCE[0]}")/provide.sh"

# The bash of macOS takes an empty array for an unset one, hence the ${…+…} below.
cc_link_options=()
rustc_link_options=()

# c_program_passes OPTION...: compiles standard input, and runs it.
c_program_passes() {
    local program status=0
    program=$(mktemp)
    cc -x c - -o "$program" ${cc_link_options[@]+"${cc_link_options[@]}"} "$@" 2>/dev/null && "$program" || status=1
    rm -f "$program"
    return $status
}

# Has later builds link statically, or fails if this machine cannot. The options go to the last
# crate alone, so the others are shared with any other build.
link_statically() {
    local lookups=$root/scripts/lib/lookups.c
    [[ $(uname -s) == Linux ]] && c_program_passes -static "$lookups" <<<'int main(void) { return 0; }' || return
    cc_link_options=(-static)
    # GNU ld has left the C library behind when it comes to that file.
    rustc_link_options=(-C target-feature=+crt-static -C "link-arg=$lookups" -C "link-arg=-Wl,-u,__nss_configure_lookup")
}

# Whether the system has a GMP and an MPFR that the build can use in place of the bundled ones.
system_libraries_fit() {
    c_program_passes -lmpfr -lgmp <<'END'
#include <gmp.h>
#include <mpfr.h>
int main(void) {
    return !(__GNU_MP_VERSION == 6 && __GNU_MP_VERSION_MINOR >= 3 && MPFR_VERSION_MAJOR == 4
        && MPFR_VERSION_MINOR >= 2 && mpfr_buildopt_tls_p());
}
END
}

# compile OPTION...: has cargo build the binary, and prints its path.
compile() {
    cargo rustc --manifest-path "$root/Cargo.toml" --package pellsweep --bin pellsweep \
        --message-format json-render-diagnostics "$@" -- ${rustc_link_options[@]+"${rustc_link_options[@]}"} |
        sed -n 's/.*"executable":"\([^"]*\)".*/\1/p'
}

# build OPTION...: the same, with the system's GMP and MPFR if they fit.
build() {
    if system_libraries_fit; then
        compile "$@" --features pellsweep-solver/system-libs && return
        say "the build failed with the system's GMP and MPFR: trying the bundled ones"
    fi
    compile "$@"
}

# build_whole OPTION...: the optimised binary with the cluster, which a coordinator hands to other machines.
build_whole() {
    link_statically || say "this binary will need this machine's libraries: to stand alone," \
        "it must be built on Linux with a static glibc 2.34 or later (glibc-static on Fedora)"
    build --release "$@"
}
