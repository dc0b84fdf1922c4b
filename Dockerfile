FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml ./
COPY schemas schemas
COPY examples/fibre-town.csv examples/
COPY src/main src/main
RUN mvn -B -q -Dquick -Dmaven.test.skip=true package

# RocksDB's native library needs glibc, which rules out Alpine.
FROM eclipse-temurin:17-jre-jammy
RUN apt-get update \
  && apt-get install -y --no-install-recommends curl \
  && rm -rf /var/lib/apt/lists/* \
  && useradd --uid 10001 --no-create-home coppice \
  && install -d -o coppice /var/lib/coppice
COPY --from=build /build/target/coppice.jar /opt/coppice.jar
USER 10001
WORKDIR /var/lib/coppice
ENV COPPICE_DATA_DIR=/var/lib/coppice
VOLUME /var/lib/coppice
EXPOSE 8080
HEALTHCHECK --interval=5s --timeout=3s --start-period=120s \
  CMD ["curl", "-fsS", "http://127.0.0.1:8080/health/ready"]
# The rest of the container's memory is for RocksDB.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=60", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/coppice.jar"]
CMD ["run"]
