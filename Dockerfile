# Both bases must be Debian, and of one release: the runtime that jlink makes uses the system's C and C++ libraries.
ARG BUILD_IMAGE=debian:bookworm-slim
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends openjdk-17-jdk-headless maven binutils \
    && rm -rf /var/lib/apt/lists/*
RUN jlink --output /opt/java --strip-debug --no-header-files --no-man-pages --add-modules \
    java.logging,java.naming,java.xml,jdk.crypto.ec,jdk.management,jdk.net,jdk.unsupported
WORKDIR /source
COPY pom.xml LICENSE ./
COPY .mvn .mvn
COPY config config
COPY scripts/tazza-server scripts/
COPY src/dist src/dist
COPY src/main src/main
RUN mvn --batch-mode --no-transfer-progress -Dmaven.test.skip=true package \
    && mkdir /opt/tazza \
    && tar -xzf target/tazza-*.tar.gz -C /opt/tazza --strip-components 1 --no-same-owner

FROM ${RUNTIME_IMAGE}
# The user has the name and the ids of the official Redis image's, so that its volumes open. Of redis-tools only
# redis-cli is wanted, for health checks and for `docker exec`.
RUN groupadd --system --gid 999 redis \
    && useradd --system --uid 999 --gid redis --home-dir /data redis \
    && install -d -o redis -g redis /data \
    && apt-get update \
    && apt-get install -y --no-install-recommends redis-tools \
    && rm -rf /var/lib/apt/lists/* /usr/bin/redis-benchmark /usr/bin/redis-check-*
COPY --from=build /opt/java /opt/java
COPY --from=build /opt/tazza /opt/tazza
COPY config/docker-entrypoint.sh /usr/local/bin/
ENV JAVA_HOME=/opt/java LANG=C.UTF-8 TAZZA_DEFAULTS="protected-mode no"
# The launcher's first run makes the class-data archive.
RUN ln -s /opt/tazza/bin/tazza-server /usr/local/bin/tazza-server \
    && ln -s /opt/tazza/bin/tazza-server /usr/local/bin/redis-server \
    && ln -s bin /opt/tazza/scripts \
    && tazza-server --version \
    && test -s /opt/tazza/lib/tazza-*.jsa

USER 999:999
VOLUME /data
WORKDIR /data
EXPOSE 6379
# A server that asks for a password is up too. TAZZA_HEALTH_ARGS is for another port, or TLS.
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD redis-cli ${TAZZA_HEALTH_ARGS:-} ping | grep -qE '^(PONG|NOAUTH)'
ENTRYPOINT ["docker-entrypoint.sh"]
CMD ["tazza-server"]
