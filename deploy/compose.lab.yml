# Lets other machines reach the broker, with a password; see docs/operations.md.
services:
  kafka:
    ports: ["${NEURODRIP_KAFKA_BIND:?set it to the address that other machines reach}:9093:29093"]
    environment:
      KAFKA_LISTENERS: HOST://:9092,INSIDE://:19092,CONTROLLER://:9093,LAB://:29093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INSIDE://kafka:19092,LAB://${NEURODRIP_KAFKA_BIND}:9093
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT,LAB:SASL_PLAINTEXT
      KAFKA_LISTENER_NAME_LAB_SASL_ENABLED_MECHANISMS: PLAIN
      KAFKA_LISTENER_NAME_LAB_PLAIN_SASL_JAAS_CONFIG: >-
        org.apache.kafka.common.security.plain.PlainLoginModule required
        user_lab="${NEURODRIP_KAFKA_PASSWORD:?set it to a password of letters and digits}";
