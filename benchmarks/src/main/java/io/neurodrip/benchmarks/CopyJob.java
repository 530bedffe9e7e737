package io.neurodrip.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.jobs.Deployment;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The least that any job could do: Kafka, two keyed operators and Kafka, with the real job's
 * settings. Each block comes out on {@code activations}.
 */
final class CopyJob {
  private CopyJob() {}

  static JobClient start(KafkaAccess kafka) throws Exception {
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.createLocalEnvironment(
            Deployment.SINGLE
                .configuration(kafka.prefix())
                .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ZERO)
                .set(RestOptions.BIND_ADDRESS, "127.0.0.1")
                .set(RestOptions.BIND_PORT, "0")
                .set(JobManagerOptions.BIND_HOST, "127.0.0.1")
                .set(TaskManagerOptions.BIND_HOST, "127.0.0.1"));
    env.fromSource(
            KafkaSource.<byte[]>builder()
                .setTopics(kafka.name(Topic.SAMPLES))
                .setProperties(kafka.consumer())
                .setDeserializer(
                    KafkaRecordDeserializationSchema.valueOnly(ByteArrayDeserializer.class))
                .build(),
            WatermarkStrategy.noWatermarks(),
            "blocks",
            PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO)
        .keyBy(block -> 0)
        .map(block -> block)
        .keyBy(block -> 0)
        .map(block -> block)
        .sinkTo(
            KafkaSink.<byte[]>builder()
                .setKafkaProducerConfig(kafka.producer())
                .setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE)
                .setRecordSerializer(
                    (block, context, time) ->
                        new ProducerRecord<>(
                            kafka.name(Topic.ACTIVATIONS), "0".getBytes(UTF_8), block))
                .build());
    return env.executeAsync();
  }
}
