package io.neurodrip.jobs.samples;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.WallTime;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Puts one id's records of the samples topic in order across partitions.
 *
 * <p>Clients partition differently, so two uses of an id may lie in two partitions, which the job
 * reads side by side. The record that the running take needs next goes first. Otherwise the oldest
 * does, once each partition that is in use has shown a later one or has fallen silent.
 */
final class PartitionMerge {
  /** A partition that has been silent for this long has no backlog. */
  private static final Duration SILENCE = Duration.ofSeconds(2);

  /** After an id's first record, this is the time for its other partitions to show up. */
  private static final Duration SETTLING = Duration.ofMillis(500);

  /** A start that is older than this many milliseconds is part of a backlog. */
  private static final long STALE = 2000;

  /** How a record stands to the id's running take. */
  enum Fit {
    /** The block that is due. */
    NEXT,
    /** Another block, or any block if no take runs. */
    ASTRAY,
    /** The start of a take that may begin now. */
    START,
    /** The start of a take that was before the running one, and must wait for its end. */
    OVERTAKEN,
    /** An end, the take's start again, or a bad record. */
    OTHER
  }

  private static final class Partition {
    final Deque<Incoming> held = new ArrayDeque<>();
    long heard;
  }

  private final Function<Incoming, Fit> fit;

  /** Those that are in use, by number. */
  private final Map<String, Partition> partitions = new TreeMap<>();

  private long bytes;
  private long began;

  PartitionMerge(Function<Incoming, Fit> fit) {
    this.fit = fit;
  }

  /** Returns false if the record need not wait, and was not taken. */
  boolean holds(Incoming record, WallTime time) {
    if (record.timestamp() == 0) {
      return false;
    }
    forgetSilent(time);
    began = partitions.isEmpty() ? time.now() : began;
    Partition partition =
        partitions.computeIfAbsent(Integer.toString(record.partition()), key -> new Partition());
    partition.heard = time.now();
    if (bytes == 0 && partitions.size() == 1 && time.now() >= began + SETTLING.toMillis()) {
      return false;
    }
    partition.held.add(record);
    bytes += InputRecords.size(record);
    return true;
  }

  /** A take has ended, and the next may lie in other partitions. */
  void ended(WallTime time) {
    began = time.now();
    if (partitions.size() == 1 && bytes == 0) {
      partitions.clear();
    }
  }

  private void forgetSilent(WallTime time) {
    partitions
        .values()
        .removeIf(one -> one.held.isEmpty() && time.now() >= time.deadline(one.heard, SILENCE));
  }

  /** The record whose turn it is, if any. If {@code forced}, no partition is waited for. */
  Optional<Incoming> poll(WallTime time, boolean forced) {
    if (bytes == 0) {
      return Optional.empty();
    }
    forgetSilent(time);
    Partition oldest = null;
    Fit ofOldest = Fit.OTHER;
    boolean awaitsOne = false;
    for (Partition partition : partitions.values()) {
      Incoming head = partition.held.peek();
      if (head == null) {
        awaitsOne = true;
        continue;
      }
      Fit found = fit.apply(head);
      if (found == Fit.NEXT) {
        return Optional.of(remove(partition));
      }
      if (found != Fit.OVERTAKEN
          && (oldest == null || head.timestamp() < oldest.held.element().timestamp())) {
        oldest = partition;
        ofOldest = found;
      }
    }
    if (oldest == null) {
      return Optional.empty();
    }
    boolean settles =
        time.now() < began + SETTLING.toMillis()
            && (ofOldest == Fit.ASTRAY
                || (ofOldest == Fit.START
                    && time.now() - oldest.held.element().timestamp() > STALE));
    return !forced && (awaitsOne || settles) ? Optional.empty() : Optional.of(remove(oldest));
  }

  private Incoming remove(Partition partition) {
    bytes -= InputRecords.size(partition.held.element());
    return partition.held.remove();
  }

  /** Gives up all that is held. */
  List<Incoming> clear() {
    List<Incoming> all = partitions.values().stream().flatMap(one -> one.held.stream()).toList();
    partitions.values().forEach(one -> one.held.clear());
    bytes = 0;
    return all;
  }

  /** Whether a take is about to begin, so that stimuli and instructions may be of that one. */
  boolean holdsStart() {
    return bytes > 0
        && partitions.values().stream()
            .anyMatch(one -> !one.held.isEmpty() && fit.apply(one.held.element()) == Fit.START);
  }

  long bytes() {
    return bytes;
  }

  void transfer(StateTransfer state) {
    began = state.integer(began);
    state.entries(
        partitions,
        Partition::new,
        one -> {
          InputRecords.transfer(state, one.held);
          one.heard = state.integer(one.heard);
          return one;
        });
    bytes =
        partitions.values().stream()
            .flatMap(one -> one.held.stream())
            .mapToLong(InputRecords::size)
            .sum();
  }
}
