# shellcheck shell=bash
# Provides the programs that a machine lacks, and says so on standard error.
#
# Root gets them from the package manager. On Debian and its relatives another user gets them
# unpacked under target/tools, which needs no privilege. Elsewhere that user needs sudo.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
tools=$root/target/tools
# Last, so that what the system gains later wins.
export PATH=$PATH:$tools/bin

say() { echo "pellsweep: $*" >&2; }

die() {
    say "$@"
    exit 1
}

has() { command -v "$1" >/dev/null; }

lacks() {
    case $1 in
    postgresql) ! has initdb && ! compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null ;;
    pgbouncer) ! has pgbouncer && [[ ! -x /usr/sbin/pgbouncer ]] ;;
    chromium) ! has chromium-headless-shell && ! has chromium && ! has google-chrome ;;
    coq-interval) ! has coqc || [[ ! -d $(coqc -where)/user-contrib/Interval ]] ;;
    python-venv) ! python3 -c 'import ensurepip' 2>/dev/null ;;
    *) ! has "$1" ;;
    esac
}

# The packages that hold program $2 under package manager $1.
packages() {
    case $1:$2 in
    apt-get:gp | dnf:gp) echo pari-gp ;;
    *:gp) echo pari ;;
    apt-get:postgresql) echo postgresql tzdata ;;
    dnf:postgresql) echo postgresql-server postgresql-contrib ;;
    apt-get:chromium) echo chromium-headless-shell fonts-dejavu-core ;;
    apt-get:systemd-analyze) echo systemd ;;
    apt-get:sbatch) echo slurm-client ;;
    apt-get:ip) echo iproute2 ;;
    apt-get:coq-interval) echo coq libcoq-interval ;;
    apt-get:python-venv) echo python3-venv ;;
    *:python-venv) echo python3 ;;
    *) echo "$2" ;;
    esac
}

apt_install() {
    local apt=(apt-get -qq -o Acquire::Retries=3 -o DPkg::Lock::Timeout=300)
    # One broken source fails the update, though the others may have what is wanted.
    "${apt[@]}" update || true
    DEBIAN_FRONTEND=noninteractive "${apt[@]}" install --no-install-recommends "$@" >/dev/null
}

# Downloads packages and their missing dependencies with a private apt state, and unpacks them.
apt_unpack() {
    local state=$tools/apt package
    local apt=(apt-get -qq -o Acquire::Retries=3 -o Debug::NoLocking=1
        -o "Dir::State::lists=$state/lists" -o "Dir::Cache=$state/cache")
    mkdir -p "$state/lists/partial" "$state/cache/archives/partial" "$tools/bin"
    # The system's hooks would try to tidy the system's cache.
    apt-config dump | grep -v -e '^APT::Update::P' -e '^Dir::Etc::\(parts\|main\)' >"$state/apt.conf"
    echo 'Dir::Etc::parts "/dev/null"; Dir::Etc::main "/dev/null";' >>"$state/apt.conf"
    APT_CONFIG=$state/apt.conf "${apt[@]}" update || true
    APT_CONFIG=$state/apt.conf "${apt[@]}" install --download-only --no-install-recommends "$@" || return
    for package in "$state"/cache/archives/*.deb; do
        dpkg-deb --extract "$package" "$tools/root" && rm "$package" || return
    done
    wrap_unpacked
}

# Puts each unpacked program on the PATH, behind a script that shows it its libraries and fonts.
wrap_unpacked() {
    local usr=$tools/root/usr program libraries
    libraries=$(printf '%s:' "$tools"/root/{usr/,}lib/*-linux-gnu*{,/pulseaudio})$usr/lib/chromium
    echo "<fontconfig><dir>$usr/share/fonts</dir><dir>/usr/share/fonts</dir>
        <cachedir>$tools/font-cache</cachedir></fontconfig>" >"$tools/fonts.conf"
    for program in "$usr"/bin/{m4,make,gp} "$usr/sbin/pgbouncer" "$usr"/lib/postgresql/*/bin/* "$usr/lib/chromium/chromium-headless-shell"; do
        [[ -x $program ]] || continue
        printf '#!/bin/bash\nLD_LIBRARY_PATH=%q FONTCONFIG_FILE=%q exec %q "$@"\n' \
            "$libraries" "$tools/fonts.conf" "$program" >"$tools/bin/${program##*/}"
        chmod +x "$tools/bin/${program##*/}"
    done
}

# provide PROGRAM...: fails if one of them is missing afterwards.
provide() {
    local program manager missing=() wanted=() sudo=()
    for program; do
        if lacks "$program"; then missing+=("$program"); fi
    done
    ((${#missing[@]})) || return 0
    for manager in apt-get dnf pacman brew none; do has "$manager" && break; done
    for program in "${missing[@]}"; do
        # shellcheck disable=SC2207 # package names hold no spaces or patterns
        wanted+=($(packages "$manager" "$program"))
    done
    ((EUID == 0)) || sudo=(sudo)

    if [[ $manager == apt-get ]] && ((EUID != 0)); then
        say "this machine lacks ${missing[*]}: unpacking ${wanted[*]} under target/tools"
        apt_unpack "${wanted[@]}"
    elif [[ $manager != none ]]; then
        say "this machine lacks ${missing[*]}: installing ${wanted[*]} with $manager"
        case $manager in
        apt-get) apt_install "${wanted[@]}" ;;
        dnf) "${sudo[@]}" dnf install -y "${wanted[@]}" ;;
        pacman) "${sudo[@]}" pacman -S --needed --noconfirm "${wanted[@]}" ;;
        brew) brew install "${wanted[@]}" ;;
        esac
    fi >&2

    for program in "${missing[@]}"; do
        if lacks "$program"; then
            say "could not provide $program: install it and run this again"
            return 1
        fi
    done
}

# What every build needs. The bundled GMP and MPFR are compiled from source, with m4 and make.
provide_build_tools() {
    has cargo || die "cargo is not on the PATH: install Rust, for example with rustup"
    has cc || die "there is no C compiler on the PATH: install gcc or clang"
    provide m4 make || exit 1
    if ! compgen -G "${CARGO_TARGET_DIR:-$root/target}/*/build/gmp-mpfr-sys-*" >/dev/null; then
        say "the first build takes some minutes"
    fi
}
