package io.neurodrip.jobs.analysis;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.AlertRecords;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.SavedSession;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a take's analyses in order, each behind a fault barrier. One that fails raises an alert,
 * spares the others, and begins again by itself. Each is stored in a section with its name and
 * length.
 */
@API(status = API.Status.INTERNAL)
public final class Analyses {
  private static final Logger LOG = LoggerFactory.getLogger(Analyses.class);

  /** Of signal, before a failed analysis begins again. It doubles with each failure in a row. */
  private static final double RETRY_SECONDS = 10;

  private static final int MAX_DOUBLINGS = 5;

  /** The longest that a reader waits for the standing alerts, in seconds of signal. */
  private static final double STATE_SECONDS = 5.5;

  public static final int MAX_STIMULI = 200_000;

  /** One analysis. It has no instance while it waits to begin again. */
  private static final class Slot {
    final String name;
    final Supplier<Analysis> factory;
    @Nullable Analysis instance;
    boolean finished;
    int failures;
    double retryAt;

    Slot(String name, Supplier<Analysis> factory) {
      this.name = name;
      this.factory = factory;
    }

    Analysis create() {
      instance = factory.get();
      return instance;
    }
  }

  /** The recent and the coming stimuli. An analysis that begins under way is given the latter. */
  public final NavigableSet<Stimulus> stimuli = StimulusSets.empty();

  private final String branch;
  private final ResultWriter results;
  private final Map<String, Slot> slots = new LinkedHashMap<>();
  private double now;
  private long due;

  /** How far the take has been judged, and how far it was when its state was last published. */
  private double judged;

  private double told = -STATE_SECONDS;

  /** {@code branch} names their operator in the records of the topic {@code watch}. */
  public <T> Analyses(
      String branch, List<Analysis.Named<T>> analyses, T take, ResultWriter results) {
    this.branch = branch;
    this.results = results;
    analyses.forEach(
        one -> slots.put(one.name(), new Slot(one.name(), () -> one.factory().apply(take))));
  }

  /** Begins them with their take. Bad input means that the take cannot be analysed as it is set. */
  public void begin() {
    slots.forEach(
        (name, slot) -> {
          try {
            slot.create().begin();
          } catch (BadInputException e) {
            throw e;
          } catch (RuntimeException e) {
            fail(name, e);
          }
        });
  }

  /**
   * Begins those whose wait is over by a time, and clears the alert of those that have run since.
   */
  public void retry(double time) {
    now = time;
    slots.forEach(
        (name, slot) -> {
          if (slot.instance == null && !slot.finished && now >= slot.retryAt) {
            slot.retryAt = now;
            guard(name, () -> slot.create().begin());
            with(name, fresh -> stimuli.tailSet(new Stimulus(now, "")).forEach(fresh::stimulus));
          } else if (slot.failures > 0 && now >= slot.retryAt + RETRY_SECONDS) {
            slot.failures = 0;
            results.alerts.report(Observation.ANALYSIS_RUNNING.of(subject(name), now, name));
          }
        });
  }

  public void forEach(Consumer<Analysis> step) {
    for (Slot slot : slots.values()) {
      with(slot, step);
    }
  }

  public boolean has(String name) {
    return slots.containsKey(name);
  }

  /** Whether an analysis has neither failed nor finished. */
  public boolean isRunning(String name) {
    Slot slot = requireNonNull(slots.get(name));
    return slot.instance != null && !slot.finished;
  }

  /** Takes an analysis out, as it now runs in another operator. */
  public void remove(String name) {
    slots.remove(name);
  }

  /** Runs a step on one analysis, if that is running. */
  public void with(String name, Consumer<Analysis> step) {
    with(requireNonNull(slots.get(name)), step);
  }

  private void with(Slot slot, Consumer<Analysis> step) {
    try {
      if (slot.instance != null && !slot.finished) {
        step.accept(slot.instance);
      }
    } catch (RuntimeException e) {
      fail(slot.name, e);
    }
  }

  /**
   * Hands on a stimulus, and returns whether it is new and taken. The first analysis to refuse it
   * rejects its record.
   */
  public boolean stimulus(Stimulus stimulus, Incoming record) {
    if (stimuli.contains(stimulus)) {
      return false;
    }
    List<Outgoing> rejected = new ArrayList<>();
    forEach(
        analysis -> {
          if (rejected.isEmpty()) {
            InputRecords.attempt(record, rejected::add, () -> analysis.stimulus(stimulus));
          }
        });
    rejected.forEach(results.out);
    return rejected.isEmpty() && stimuli.size() < MAX_STIMULI && stimuli.add(stimulus);
  }

  /** Returns when to come again. All have finished once that is never for a final progress. */
  public long advance(Progress progress, WallTime time) {
    judged = progress.judged();
    due = WallTime.NEVER;
    slots.forEach(
        (name, slot) ->
            with(
                slot,
                analysis -> {
                  long own = analysis.advance(progress, time);
                  slot.finished = progress.isFinal() && own == WallTime.NEVER;
                  due = Math.min(due, own);
                }));
    forEach(Analysis::conclude);
    if ((results.hasNews || (has("input") && judged >= told + STATE_SECONDS))
        && !progress.isFinal()) {
      publishState();
    }
    double kept = Math.min(now, progress.complete()) - Intake.KEPT_SECONDS;
    while (!stimuli.isEmpty() && stimuli.first().onset() < kept) {
      stimuli.pollFirst();
    }
    return due;
  }

  /** Publishes the standing alerts, and what the analyses are watching. */
  public void publishState() {
    results.publishOnce(Topic.WATCH, state(false));
  }

  /** A record of the topic {@code watch}. */
  public ObjectNode state(boolean ended) {
    ObjectNode watched = Json.object();
    slots.forEach(
        (name, slot) ->
            Optional.ofNullable(slot.instance)
                .ifPresent(one -> guard(name, () -> one.describe(watched))));
    results.hasNews = false;
    told = judged;
    return AlertRecords.standing(branch, results.alerts.standing(), ended).setAll(watched);
  }

  private void guard(String name, Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      fail(name, e);
    }
  }

  private void fail(String name, RuntimeException fault) {
    LOG.error("the analysis {} of recording {} failed", name, results.recording, fault);
    Slot slot = requireNonNull(slots.get(name));
    Optional.ofNullable(slot.instance).ifPresent(Analysis::close);
    slot.instance = null;
    double wait = Math.scalb(RETRY_SECONDS, Math.min(slot.failures++, MAX_DOUBLINGS));
    slot.retryAt = now + wait;
    results.alerts.report(Observation.ANALYSIS_FAILED.of(subject(name), now, name, fault, wait));
  }

  /** For a take whose state was lost at a time. */
  public void failAll(double time) {
    now = time;
    slots.keySet().forEach(name -> fail(name, new IllegalStateException("its state was lost")));
  }

  public static Subject subject(String name) {
    return new Subject(AlertKind.ANALYSIS_FAILED, -1, "", name);
  }

  public void close() {
    forEach(Analysis::close);
  }

  /** Restores one analysis from a state that does not hold it in a section. */
  public void restore(String name, StateTransfer state) {
    requireNonNull(slots.get(name)).create().transfer(state);
  }

  /** Marks one as finished, whose state such a format no longer held. */
  public void restoreFinished(String name) {
    requireNonNull(slots.get(name)).finished = true;
  }

  /** An analysis that has no section, as one of a later release, begins at the next block. */
  public void transfer(StateTransfer state) {
    now = state.real(now);
    StimulusSets.transfer(state, stimuli);
    for (String name : state.texts(List.copyOf(slots.keySet()))) {
      Slot slot =
          requireNonNull(slots.get(name), "the saved state has an unknown section, " + name);
      slot.finished = state.flag(slot.finished);
      slot.failures = state.integer(slot.failures);
      slot.retryAt = state.real(slot.retryAt);
      Analysis live = slot.instance;
      if (state.flag(live != null)) {
        if (live != null && state instanceof StateWriter writer) {
          writer.section(save(name, live));
        } else {
          SavedSession section = new SavedSession(state.version(), state.bytes(new byte[0]));
          guard(name, () -> section.restore(slot.create()::transfer));
        }
      }
    }
  }

  /** One that cannot be saved must not fail the checkpoint. It fails when it is restored. */
  private StateWriter save(String name, Analysis analysis) {
    try {
      StateWriter section = new StateWriter();
      analysis.transfer(section);
      return section;
    } catch (RuntimeException e) {
      LOG.error("the analysis {} of recording {} cannot be saved", name, results.recording, e);
      return new StateWriter();
    }
  }
}
