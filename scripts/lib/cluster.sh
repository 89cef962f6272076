# shellcheck shell=bash disable=SC2154 # check.sh comes first, and sets $work
# A throwaway database and coordinator on this machine.

# Runs one of PostgreSQL's programs, which refuse to run as root.
postgres_run() {
    local as=()
    ((EUID != 0)) || as=(setpriv --reuid 65534 --regid 65534 --clear-groups)
    (cd / && PATH=$PATH$(printf ':%s' /usr/lib/postgresql/*/bin) "${as[@]}" "$@" -D "$work/db/data") >/dev/null
}

sql() { psql "$DATABASE_URL" --no-psqlrc -Atc "$1"; }

# start_cluster BINARY [ARGUMENT...]: sets DATABASE_URL and $http, and writes $work/join.
start_cluster() {
    local binary=$1 grpc
    shift
    provide postgresql || exit 1
    chmod 711 "$work"
    mkdir -m 700 "$work/db"
    ((EUID != 0)) || chown 65534 "$work/db"
    postgres_run initdb --username postgres --auth trust --encoding UTF8 --no-locale --no-sync
    postgres_run pg_ctl start --wait --timeout 300 --log "$work/db/log" -o "-h '' -k '$work/db' -c fsync=off"
    on_exit "postgres_run pg_ctl stop --mode immediate"
    export DATABASE_URL="postgres://postgres@localhost/postgres?host=$work/db"

    "$binary" coordinator --listen 127.0.0.1:0 --http 127.0.0.1:0 "$@" 2>"$work/coordinator.log" &
    on_exit "kill $!; wait $!; ((status == 0)) || tail '$work/coordinator.log'"
    wait_until "the coordinator listens" grep -qs listening "$work/coordinator.log"
    grpc=$(grep -m1 -o 'grpc=[0-9.:]*' "$work/coordinator.log")
    http=$(grep -m1 -o 'http=[0-9.:]*' "$work/coordinator.log")
    http=${http#*=}
    "$binary" invite --address "${grpc#*=}" --join-file "$work/join"
}
