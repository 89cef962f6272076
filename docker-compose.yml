# PostgreSQL, a coordinator and a worker. `docker compose up` needs no other step.
# docs/deploying.md lists the variables.

x-logging: &logging
  driver: json-file
  options: { max-size: 10m, max-file: "3" }

x-pellsweep: &pellsweep
  image: ${PELLSWEEP_IMAGE:-pellsweep}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: *logging

x-database-client: &database-client
  DATABASE_URL: postgres://pellsweep@db/pellsweep
  PGPASSFILE: /run/database/pgpass

services:
  db:
    image: ${POSTGRES_IMAGE:-docker.io/library/postgres:17-trixie}
    restart: unless-stopped
    # Makes the password on the first start and keeps it beside the data, so that the two cannot
    # part. Each start hands a copy to the coordinator's user, and then runs the image's entrypoint.
    entrypoint:
      - sh
      - -ec
      - |
        (
          umask 077
          [ -s "$$POSTGRES_PASSWORD_FILE" ] ||
            od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$$POSTGRES_PASSWORD_FILE"
          cd /run/database
          echo "*:*:*:$$POSTGRES_USER:$$(cat "$$POSTGRES_PASSWORD_FILE")" >new
          chown 10001 new
          mv new pgpass
        )
        exec docker-entrypoint.sh "$$@"
      - start
    command: [postgres, -c, shared_buffers=256MB, -c, max_wal_size=2GB]
    environment:
      POSTGRES_USER: pellsweep
      POSTGRES_PASSWORD_FILE: /var/lib/postgresql/data/password
      POSTGRES_INITDB_ARGS: --data-checksums
      PGDATA: /var/lib/postgresql/data/pgdata
    volumes:
      - data:/var/lib/postgresql/data
      - database-secret:/run/database
    networks: [database]
    shm_size: 256m
    stop_grace_period: 60s
    healthcheck:
      # Over TCP, because the server that sets a new database up answers on the socket.
      test: [CMD, pg_isready, --quiet, --host, 127.0.0.1, --username, pellsweep]
      interval: 5s
      timeout: 10s
      start_period: 300s
    logging: *logging

  coordinator:
    <<: *pellsweep
    build:
      context: .
      dockerfile: deploy/Dockerfile
      args:
        RUST_IMAGE: ${RUST_IMAGE:-docker.io/library/rust:1-slim-trixie}
        DEBIAN_IMAGE: ${DEBIAN_IMAGE:-docker.io/library/debian:trixie-slim}
    restart: unless-stopped
    command: [coordinator, --listen, "0.0.0.0:50051", --http, "0.0.0.0:8080"]
    environment:
      <<: *database-client
      PELLSWEEP_DATABASE_WAIT_SECONDS: 600
      PELLSWEEP_LEASE_SECONDS:
      PELLSWEEP_RANGE_SECONDS:
      PELLSWEEP_AUDIT_PERCENT:
      PELLSWEEP_LOG_FORMAT:
    volumes:
      - database-secret:/run/database:ro
      # Where `export` writes and `import` reads, for `docker compose cp`.
      - files:/files
    networks: [database, workers]
    ports:
      - "${PELLSWEEP_GRPC_BIND:-0.0.0.0}:${PELLSWEEP_GRPC_PORT:-50051}:50051"
      - "${PELLSWEEP_HTTP_BIND:-127.0.0.1}:${PELLSWEEP_HTTP_PORT:-8080}:8080"
    depends_on:
      db: { condition: service_healthy }
    healthcheck:
      test: [CMD, healthy]
      interval: 5s
      timeout: 15s
      start_period: 120s

  # Invites the workers below, queues the first sweeps, and exits.
  setup:
    <<: *pellsweep
    pull_policy: never
    entrypoint: [first-sweeps]
    environment:
      <<: *database-client
      PELLSWEEP_PAPER_TO: ${PELLSWEEP_PAPER_TO:-1e6}
      PELLSWEEP_GAP_TO:
      PELLSWEEP_FROM_RECORD:
    volumes:
      - database-secret:/run/database:ro
      - join-secret:/run/join
    networks: [database]
    depends_on:
      coordinator: { condition: service_healthy }

  # Like a spare machine, it knows its join string and cannot reach the database.
  worker:
    <<: *pellsweep
    pull_policy: never
    restart: unless-stopped
    command: [worker, --join-file, /run/join/join]
    environment:
      PELLSWEEP_LOG_FORMAT:
    volumes: ["join-secret:/run/join:ro"]
    networks: [workers]
    cpus: ${PELLSWEEP_WORKER_CPUS:-0}
    # A process's low priority counts only inside its container, and shares only among its siblings.
    # To yield to the desktop as well, it needs the slice in deploy/systemd.
    cpu_shares: 2
    cgroup_parent: ${PELLSWEEP_WORKER_SLICE:-}
    stop_grace_period: 30s
    depends_on:
      setup: { condition: service_completed_successfully }

networks:
  database:
  workers:

volumes:
  data:
  files:
  database-secret:
  join-secret:
