# The benchmark container: see docs/integration.md.
# BUILD_IMAGE needs Go and apt. RUNTIME_IMAGE needs apt, and a C library at least as new.
ARG BUILD_IMAGE=golang:1.26-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates g++ make python3-pip zlib1g-dev
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
# HiGHS takes minutes to build, so it has a layer of its own.
COPY scripts/install-highs.sh scripts/
COPY scripts/highs scripts/highs
RUN scripts/install-highs.sh .deps/highs
COPY . .
RUN make install PREFIX=/opt/vpc

FROM ${RUNTIME_IMAGE}
RUN apt-get update && apt-get install -y --no-install-recommends libstdc++6 zlib1g \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 1000 --create-home vpc \
    && install -d -o vpc -m 1777 /results
COPY --from=build /opt/vpc /opt/vpc
COPY scripts/build/container-entry.sh /opt/vpc/bin/container-entry
ENV PATH=/opt/vpc/bin:/usr/local/bin:/usr/bin:/bin
USER 1000
WORKDIR /results
ENTRYPOINT ["container-entry"]
