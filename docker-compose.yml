# Kafka, a Flink cluster, the job, the dashboard, Prometheus and Grafana; see docs/operations.md.
name: neurodrip

x-neurodrip: &neurodrip
  build: .
  restart: unless-stopped
  volumes: [state:/state]

x-check: &check
  interval: 10s
  timeout: 10s
  retries: 6
  start_period: 60s

x-flink: &flink
  # Not among the properties, from each line of which the image strips all spaces.
  FLINK_ENV_JAVA_OPTS_TM: --add-modules=jdk.incubator.vector -XX:+UseParallelGC
  FLINK_PROPERTIES: |
    jobmanager.rpc.address: jobmanager
    taskmanager.numberOfTaskSlots: 1
    taskmanager.memory.process.size: 3g
    taskmanager.memory.managed.size: 0m
    heartbeat.interval: 3s
    heartbeat.timeout: 20s

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: [kafka:/var/lib/kafka/data]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,INSIDE://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INSIDE://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_MESSAGE_TIMESTAMP_TYPE: LogAppendTime
      KAFKA_LOG_RETENTION_HOURS: 168
      KAFKA_LOG_RETENTION_BYTES: 4294967296
      KAFKA_LOG_SEGMENT_BYTES: 67108864
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    healthcheck:
      <<: *check
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]

  jobmanager:
    <<: *neurodrip
    command: jobmanager
    environment: *flink
    ports: ["127.0.0.1:8081:8081"]
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://localhost:8081/overview"]

  taskmanager:
    <<: *neurodrip
    command: taskmanager
    environment: *flink
    deploy: {replicas: 2}
    depends_on:
      jobmanager: {condition: service_healthy}
    healthcheck:
      <<: *check
      test: [CMD-SHELL, "wget -qO- http://jobmanager:8081/taskmanagers | grep -q \"$$(hostname -i):\""]

  # Submits the job, and ends if the cluster loses it; its restart then resumes from the last checkpoint.
  job:
    <<: *neurodrip
    entrypoint: [neurodrip]
    command: [serve, --kafka, "kafka:19092", --flink, "jobmanager:8081", --state, /state, --parallelism, "2"]
    depends_on:
      kafka: {condition: service_healthy}
      taskmanager: {condition: service_healthy}
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://127.0.0.1:8787/health"]

  dashboard:
    <<: *neurodrip
    volumes: []
    entrypoint: [neurodrip]
    command: [dashboard, --kafka, "kafka:19092", --bind, 0.0.0.0, --allow-host, dashboard]
    environment:
      NEURODRIP_TOKEN: ${NEURODRIP_TOKEN:-for-this-machine-only}
    ports: ["127.0.0.1:8787:8787"]
    depends_on:
      kafka: {condition: service_healthy}
    healthcheck:
      <<: *check
      test: [CMD-SHELL, "wget -qO /dev/null --header \"Authorization: Bearer $$NEURODRIP_TOKEN\" http://127.0.0.1:8787/metrics"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes: [prometheus:/prometheus, "./deploy/prometheus:/etc/prometheus:ro"]
    configs: [token]
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://localhost:9090/-/healthy"]

  grafana:
    image: grafana/grafana:12.1.1
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - grafana:/var/lib/grafana
      - ./deploy/grafana/datasources.yml:/etc/grafana/provisioning/datasources/neurodrip.yml:ro
      - ./deploy/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/neurodrip.yml:ro
      - ./deploy/grafana/dashboard.json:/etc/grafana/dashboards/neurodrip.json:ro
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://localhost:3000/api/health"]

configs:
  token:
    content: ${NEURODRIP_TOKEN:-for-this-machine-only}

volumes:
  kafka:
  state:
  prometheus:
  grafana:
