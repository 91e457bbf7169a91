# From the top of the checkout: docker build -f docker/Dockerfile -t kerato .
ARG BASE=debian:12-slim

FROM $BASE AS build
WORKDIR /source
COPY . .
RUN ./run package

FROM $BASE
COPY --from=build /source/build/kerato_*.deb /tmp/
RUN apt-get update -qq \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends /tmp/kerato_*.deb ffmpeg curl \
    && rm -rf /tmp/kerato_*.deb /var/lib/apt/lists/*
COPY docker/entrypoint /usr/local/bin/entrypoint
USER kerato
ENV KERATO_LISTEN=0.0.0.0:8080
VOLUME /var/lib/kerato
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s \
    CMD curl -fsS --noproxy '*' "http://localhost:${KERATO_LISTEN##*:}/healthz" || exit 1
ENTRYPOINT ["entrypoint"]
