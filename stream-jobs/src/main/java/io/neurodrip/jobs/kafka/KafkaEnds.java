package io.neurodrip.jobs.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.BrokerFacts;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.jobs.Deployment;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.Outgoing;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaSinkBuilder;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The job's sources and sinks. Records pass as bytes, so that a bad one cannot fail a source. */
@API(status = API.Status.INTERNAL)
public final class KafkaEnds {
  private static final int RECORD_OVERHEAD = 1024;

  private KafkaEnds() {}

  /**
   * Goes on where the last job of this prefix stopped, or else from the topic's start. Naming no
   * offsets has the committed ones looked up at once; {@code committedOffsets} would leave a
   * savepoint to look them up when they have moved on.
   */
  @SuppressWarnings("deprecation") // The connector takes no other type for the reset strategy.
  public static Source<Incoming, ?, ?> source(KafkaAccess kafka, Topic topic) {
    LostRecords lost = new LostRecords();
    KafkaSource<Incoming> source =
        KafkaSource.<Incoming>builder()
            .setTopics(kafka.name(topic))
            .setGroupId(group(kafka))
            .setClientIdPrefix(kafka.name(topic))
            .setProperty(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG, FetchPacer.class.getName())
            .setProperties(kafka.consumer())
            .setStartingOffsets(OffsetsInitializer.offsets(Map.of(), OffsetResetStrategy.EARLIEST))
            .setDeserializer(new Unpacking(topic, lost))
            .build();
    return new ResumingSource(source, kafka, lost);
  }

  /** The job commits its offsets to this group at each checkpoint. */
  public static String group(KafkaAccess kafka) {
    return kafka.prefix() + "job";
  }

  public static Incoming incoming(Topic kind, ConsumerRecord<byte[], byte[]> record) {
    return new Incoming(
        idOf(record.key()),
        kind,
        record.topic(),
        record.partition(),
        record.offset(),
        record.timestampType() == TimestampType.LOG_APPEND_TIME ? record.timestamp() : 0,
        Objects.requireNonNullElse(record.value(), new byte[0]),
        Math.max(0, record.timestamp()));
  }

  private static String idOf(byte @Nullable [] key) {
    if (key == null) {
      return "";
    }
    try {
      return key.length > RecordingPublisher.MAX_ID_BYTES
          ? InputRecords.BAD_KEY
          : UTF_8.newDecoder().decode(ByteBuffer.wrap(key)).toString();
    } catch (CharacterCodingException e) {
      return InputRecords.BAD_KEY;
    }
  }

  /** A sink for results, whose {@code name} keeps its transactions apart from the other sinks'. */
  public static KafkaSink<Outgoing> sink(
      KafkaAccess kafka, BrokerFacts broker, Deployment.Delivery delivery, String name) {
    KafkaSinkBuilder<Outgoing> builder =
        KafkaSink.<Outgoing>builder()
            .setKafkaProducerConfig(kafka.producer())
            .setRecordSerializer(new Packing(kafka, broker));
    if (delivery == Deployment.Delivery.AT_LEAST_ONCE) {
      return builder.setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE).build();
    }
    // A transaction that times out while the job is down takes its results with it.
    return builder
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        .setTransactionalIdPrefix(kafka.prefix() + name)
        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
        .setProperty(
            ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
            Long.toString(broker.maxTransaction().toMillis()))
        .build();
  }

  private record Unpacking(Topic kind, LostRecords lost)
      implements KafkaRecordDeserializationSchema<Incoming> {
    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Incoming> out) {
      Incoming incoming = incoming(kind, record);
      lost.before(incoming, out::collect);
      out.collect(incoming);
    }

    @Override
    public TypeInformation<Incoming> getProducedType() {
      return TypeInformation.of(Incoming.class);
    }
  }

  private record Packing(KafkaAccess kafka, BrokerFacts broker)
      implements KafkaRecordSerializationSchema<Outgoing>, KafkaDatasetFacetProvider {
    /** The sink looks for transactions that a crash left open in these topics. */
    @Override
    public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
      return Optional.of(
          new DefaultKafkaDatasetFacet(
              DefaultKafkaDatasetIdentifier.ofTopics(
                  Arrays.stream(Topic.values()).map(kafka::name).toList())));
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(
        Outgoing result, KafkaSinkContext context, Long timestamp) {
      // The broker would refuse it after every restart.
      int limit =
          Math.min(
              broker.recordBytes().getOrDefault(result.topic(), broker.maxRecordBytes()),
              KafkaAccess.MAX_RECORD_BYTES);
      if (result.value().length > limit - RECORD_OVERHEAD) {
        String reason =
            "this result has "
                + result.value().length
                + " bytes, more than its topic takes; raise max.message.bytes";
        ObjectNode json =
            Json.object().put("topic", kafka.name(result.topic())).put("reason", reason);
        return pack(
            InputRecords.result(
                Topic.REJECTED,
                Json.parse(result.value()).path("id").asText(),
                result.recording(),
                json));
      }
      return pack(result);
    }

    private ProducerRecord<byte[], byte[]> pack(Outgoing result) {
      return new ProducerRecord<>(
          kafka.name(result.topic()), result.recording().getBytes(UTF_8), result.value());
    }
  }
}
