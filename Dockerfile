FROM maven:3.9.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -DskipTests -pl cli -am package && cd / && jar -xf /source/cli/target/neurodrip-*.zip \
    && mv /neurodrip-* /neurodrip && chmod +x /neurodrip/bin/neurodrip

# One image serves the cluster and the service, so that all of them own the state folder.
FROM flink:2.2.1-java17
COPY --from=build /neurodrip /opt/neurodrip
# Flink's image ends as the user flink, who cannot write to /.
USER root
RUN install -d -o flink -g flink /state
ENV PATH=/opt/neurodrip/bin:$PATH
USER flink
