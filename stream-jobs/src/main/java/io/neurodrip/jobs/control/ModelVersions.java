package io.neurodrip.jobs.control;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apiguardian.api.API;

/**
 * The published dictionaries, or the decoders. A recording's samples may trail the control topic,
 * so one that a newer has replaced is kept for a while too. The broker's times decide which block a
 * model first applies to, and not when the job reads them, so a restart decides the same.
 */
@API(status = API.Status.INTERNAL)
public final class ModelVersions {
  /**
   * The most keys, and the most replaced models. A recording keeps what it took, so the oldest go.
   */
  public static final int KEPT = 64;

  /** The most bytes that the replaced models may hold together. */
  static final long MAX_BYTES = 1 << 25;

  /**
   * The saved models. A key's newest is stored under that key, and a replaced one under "OFFSET
   * KEY".
   */
  private final BroadcastState<String, byte[]> newest;

  private final BroadcastState<String, byte[]> replaced;
  private final NavigableSet<PublishedModel> models =
      new TreeSet<>(
          Comparator.comparingLong(PublishedModel::offset).thenComparing(PublishedModel::key));

  private boolean changed;

  ModelVersions(OperatorStateStore store, String name) throws Exception {
    newest = store.getBroadcastState(descriptor(name));
    replaced = store.getBroadcastState(descriptor("replaced " + name));
    for (var saved : newest.entries()) {
      models.add(PublishedModel.decode(saved.getKey(), saved.getValue()));
    }
    for (var saved : replaced.entries()) {
      models.add(PublishedModel.decode(saved.getKey().split(" ", 2)[1], saved.getValue()));
    }
  }

  private static MapStateDescriptor<String, byte[]> descriptor(String name) {
    return new MapStateDescriptor<>(
        name, StringSerializer.INSTANCE, BytePrimitiveArraySerializer.INSTANCE);
  }

  /** Adding one again changes nothing. */
  void add(PublishedModel added) {
    if (models.stream().anyMatch(added::repeats)) {
      return;
    }
    // A log that has lost its last records gives their offsets out again, and a recording takes
    // only the models whose offsets are past the last that it took.
    boolean isNewest = !models.isEmpty() && added.appended() > models.last().appended();
    models.add(isNewest ? added.placedAfter(models.last()) : added);
    changed = true;
    Set<String> keys = new HashSet<>();
    int older = 0;
    long bytes = 0;
    for (PublishedModel model : List.copyOf(models.descendingSet())) {
      boolean isKept;
      if (keys.contains(model.key())) {
        bytes += model.publication().archive().length;
        isKept = older++ < KEPT && bytes <= MAX_BYTES;
      } else {
        isKept =
            (model.key().isEmpty() || keys.size() < KEPT + (keys.contains("") ? 1 : 0))
                && keys.add(model.key());
      }
      if (!isKept) {
        models.remove(model);
      }
    }
  }

  /** Brings the broadcast state up to date, for a checkpoint. */
  public void save() throws Exception {
    if (changed) {
      newest.clear();
      replaced.clear();
      for (PublishedModel model : models.descendingSet()) {
        boolean isOlder = newest.contains(model.key());
        (isOlder ? replaced : newest)
            .put((isOlder ? model.offset() + " " : "") + model.key(), model.encode());
      }
    }
    changed = false;
  }

  /**
   * In order, a recording's models past an offset that are in force for a block {@code sent} at a
   * time.
   */
  public List<PublishedModel> due(String recording, long offset, long sent) {
    // Every block asks.
    if (models.isEmpty() || models.last().offset() <= offset) {
      return List.of();
    }
    return after(recording, offset, sent)
        .takeWhile(
            one ->
                sent == 0
                    || one.appended() == 0
                    || one.isTimed()
                    || one.appended() + ControlLog.SPREAD_MILLIS <= sent)
        .toList();
  }

  /** Those that a take begins with: the newest with no time, and all that follow it. */
  public List<PublishedModel> standing(String recording, long offset, long sent) {
    List<PublishedModel> all = after(recording, offset, sent).toList();
    int from = IntStream.range(0, all.size()).filter(i -> !all.get(i).isTimed()).max().orElse(0);
    return all.subList(from, all.size());
  }

  private Stream<PublishedModel> after(String recording, long offset, long sent) {
    return models.stream()
        .filter(one -> one.offset() > offset && (sent == 0 || one.appended() <= sent))
        .filter(one -> one.key().isEmpty() || one.key().equals(recording));
  }
}
