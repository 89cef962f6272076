# The pellsweep image. From the top of the clone:
#
#   docker build -f deploy/Dockerfile -t pellsweep .
#
# It uses no BuildKit feature, so that docker-compose 1.29 can build it. Podman needs the
# images' full names.
ARG RUST_IMAGE=docker.io/library/rust:1-slim-trixie
ARG DEBIAN_IMAGE=docker.io/library/debian:trixie-slim

# The manifests with empty sources. What is built from them stays cached when the code changes.
FROM ${RUST_IMAGE} AS outline
COPY Cargo.toml Cargo.lock /src/
COPY crates /src/crates
COPY migrations /src/migrations
COPY proto /src/proto
COPY deploy/docker/outline /usr/local/bin/
RUN outline /src /outline

FROM ${RUST_IMAGE} AS build
RUN apt-get update \
 && apt-get install -y --no-install-recommends libgmp-dev libmpfr-dev m4 make \
 && rm -rf /var/lib/apt/lists/*
COPY scripts/build /src/scripts/
COPY scripts/lib/build.sh scripts/lib/lookups.c scripts/lib/provide.sh /src/scripts/lib/
WORKDIR /src
COPY --from=outline /outline .
RUN scripts/build --locked
COPY . .
# Cargo goes by modification times, and the real sources are older than the empty ones.
RUN find crates migrations proto -name '*.rs' -exec touch {} + \
 && scripts/build --locked \
 && install target/release/pellsweep /usr/local/bin/

FROM ${DEBIAN_IMAGE}
# A new volume takes the owner of the folder that it is mounted on.
RUN useradd --uid 10001 --user-group --home-dir /nonexistent pellsweep \
 && install -d -o pellsweep -g pellsweep -m 700 /run/join /files
COPY COPYING COPYING.LESSER /usr/share/doc/pellsweep/
COPY results/gap.jsonl /usr/share/pellsweep/
COPY deploy/docker/first-sweeps deploy/docker/healthy /usr/local/bin/
COPY --from=build /usr/local/bin/pellsweep /usr/local/bin/
USER 10001:10001
EXPOSE 50051 8080
ENTRYPOINT ["pellsweep"]
CMD ["--help"]
