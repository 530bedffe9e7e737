package io.neurodrip.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Topic;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/** The job's sources and sinks. Records pass as bytes, so that a bad one cannot fail a source. */
final class KafkaEnds {
  private KafkaEnds() {}

  /** Goes on where the last job of this prefix stopped, or else from the topic's start. */
  @SuppressWarnings("deprecation") // The connector takes no other type for the reset strategy.
  static KafkaSource<Incoming> source(KafkaAccess kafka, Topic topic) {
    return KafkaSource.<Incoming>builder()
        .setTopics(kafka.name(topic))
        .setGroupId(kafka.prefix() + "job")
        .setClientIdPrefix(kafka.name(topic))
        .setProperties(kafka.consumer())
        .setStartingOffsets(OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST))
        .setDeserializer(new Unpacking(topic))
        .build();
  }

  static KafkaSink<Outgoing> sink(KafkaAccess kafka) {
    return KafkaSink.<Outgoing>builder()
        .setKafkaProducerConfig(kafka.producer())
        .setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE)
        .setRecordSerializer(new Packing(kafka))
        .build();
  }

  private record Unpacking(Topic kind) implements KafkaRecordDeserializationSchema<Incoming> {
    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Incoming> out) {
      out.collect(
          new Incoming(
              idOf(record.key()),
              kind,
              record.topic(),
              record.partition(),
              record.offset(),
              record.timestampType() == TimestampType.LOG_APPEND_TIME ? record.timestamp() : 0,
              Objects.requireNonNullElse(record.value(), new byte[0])));
    }

    private static String idOf(byte @Nullable [] key) {
      if (key == null) {
        return "";
      }
      try {
        return key.length > RecordingPublisher.MAX_ID_BYTES
            ? Incoming.BAD_KEY
            : UTF_8.newDecoder().decode(ByteBuffer.wrap(key)).toString();
      } catch (CharacterCodingException e) {
        return Incoming.BAD_KEY;
      }
    }

    @Override
    public TypeInformation<Incoming> getProducedType() {
      return TypeInformation.of(Incoming.class);
    }
  }

  private record Packing(KafkaAccess kafka) implements KafkaRecordSerializationSchema<Outgoing> {
    @Override
    public ProducerRecord<byte[], byte[]> serialize(
        Outgoing result, KafkaSinkContext context, Long timestamp) {
      return new ProducerRecord<>(
          kafka.name(result.topic()), result.recording().getBytes(UTF_8), result.value());
    }
  }
}
