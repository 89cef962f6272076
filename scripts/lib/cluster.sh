# shellcheck shell=bash disable=SC2154 # check.sh comes first, and sets $work
# A throwaway database and coordinator on this machine.

# Runs one of PostgreSQL's programs, which refuse to run as root.
postgres_run() {
    local as=()
    ((EUID != 0)) || as=(setpriv --reuid 65534 --regid 65534 --clear-groups)
    (cd / && PATH=$PATH$(printf ':%s' /usr/lib/postgresql/*/bin) "${as[@]}" "$@") >/dev/null
}

sql() { psql "$DATABASE_URL" --no-psqlrc -Atc "$1"; }

# start_server FOLDER: starts the PostgreSQL on the PATH, with its socket in that new folder of $work.
start_server() {
    chmod 711 "$work"
    mkdir -m 700 "$1"
    ((EUID != 0)) || chown 65534 "$1"
    postgres_run initdb -D "$1/data" --username postgres --auth trust --encoding UTF8 --no-locale --no-sync
    postgres_run pg_ctl start -D "$1/data" --wait --timeout 300 --log "$1/log" -o "-h '' -k '$1' -c fsync=off"
    on_exit "postgres_run pg_ctl stop -D '$1/data' --mode immediate"
}

# start_coordinator BINARY [ARGUMENT...]: sets $http, and writes $work/join.
start_coordinator() {
    local binary=$1 grpc log
    shift
    log=$(mktemp "$work/coordinator.XXXX")
    "$binary" coordinator --listen 127.0.0.1:0 --http 127.0.0.1:0 "$@" 2>"$log" &
    on_exit "kill $!; wait $!; ((status == 0)) || tail '$log'"
    wait_until "the coordinator listens" grep -qs listening "$log"
    grpc=$(grep -m1 -o 'grpc=[0-9.:]*' "$log")
    http=$(grep -m1 -o 'http=[0-9.:]*' "$log")
    http=${http#*=}
    "$binary" invite --address "${grpc#*=}" --join-file "$work/join"
}

# start_cluster BINARY [ARGUMENT...]: both, and sets DATABASE_URL.
start_cluster() {
    provide postgresql || exit 1
    start_server "$work/db"
    export DATABASE_URL="postgres://postgres@localhost/postgres?host=$work/db"
    start_coordinator "$@"
}
