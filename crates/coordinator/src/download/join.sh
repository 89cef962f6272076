# shellcheck shell=sh disable=SC2154
# Fetches the coordinator's binary and runs it as a worker, with the shell's arguments.
#
# The pasted command has set $j to the join string and $a to the coordinator's address, and its `get`
# is curl with the pin and the token. The coordinator has set $served_kind to its `uname -sm`.
# If this script ends without an exit, the line goes on to its next address.

say() { echo "pellsweep: $*" >&2; }

build_instead() {
    say "$*"
    say "instead, build pellsweep on this machine, with scripts/build in a clone (on Windows, under WSL),"
    say "and paste the invitation's line for a machine with pellsweep"
    exit 1
}

# Makes $part a new file in the folder $1, if programs may run there.
prepare() {
    folder=$1
    mkdir -p "$folder" && part=$(mktemp "$folder/part.XXXXXX") || return
    echo '#!/bin/sh' >"$part" && chmod 700 "$part" && "$part" && return
    rm -f "$part"
    return 1
}

# Machines may share a home folder, and must not replace each other's running binary.
find_a_folder() {
    cache=${XDG_CACHE_HOME:-${HOME:+$HOME/.cache}}
    [ "$cache" ] && prepare "$cache/pellsweep/$(uname -n)" && return
    for shared in "${TMPDIR:-/tmp}" /var/tmp; do
        private=$(mktemp -d "$shared/pellsweep.XXXXXX") || continue
        prepare "$private" && return
        rmdir "$private"
    done
    return 1
}

# Fills $part, and sets $ip to where the coordinator was found.
download() {
    while answer=$(get --connect-timeout 20 --speed-time 60 -o "$part" \
        -w '%{http_code} %{remote_ip}' "https://$a/join/pellsweep"); do
        code=${answer% *} ip=${answer#* }
        [ "$code" = 200 ] && return
        # shellcheck source=/dev/null # a refusal is a command that gives the reason
        . "$part"
        [ "$code" = 429 ] || break
        say "trying again in 10 seconds"
        sleep 10
    done
    return 1
}

kind=$(uname -sm)
[ "$kind" = "$served_kind" ] ||
    build_instead "this machine is $kind, and the coordinator has a binary only for $served_kind"
find_a_folder 2>/dev/null || {
    say "no folder here can hold a program and run it: set XDG_CACHE_HOME to one that can"
    exit 1
}
trap 'rm -f "$part"' EXIT
trap 'exit 1' HUP INT TERM
if download; then
    version=$("$part" --version) ||
        build_instead "the coordinator's binary does not run here; that of its image or of scripts/build needs no library"
    mv -f "$part" "$folder/pellsweep" || exit
    say "fetched $version to $folder/pellsweep"
    # A file would go before the string.
    unset PELLSWEEP_JOIN_FILE
    # A static binary cannot look up every name that curl can, such as those in .local.
    case $ip in *:*) ip="[$ip]" ;; esac
    export PELLSWEEP_JOIN="${j%%/*},$ip:${a##*:}/${j#*/}"
    exec "$folder/pellsweep" worker "$@"
fi
rm -f "$part"
