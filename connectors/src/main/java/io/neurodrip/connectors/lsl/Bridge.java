package io.neurodrip.connectors.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.recordings.Amplitudes;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Publishes one signal and its markers, until it is closed. Each stream has a thread. Streams that
 * vanish are looked for again, and marker streams may begin at any time.
 */
public final class Bridge implements AutoCloseable {
  private static final Duration ROUND = Duration.ofMillis(500);

  /** Clocks are measured every so many rounds. */
  private static final int PROBE_ROUNDS = 4;

  private static final int MAX_STREAMS = 32;

  /**
   * What to bridge.
   *
   * @param markers the names of marker streams and trigger channels; no name stands for every
   *     stream
   * @param unit of electrodes that state none
   * @param publishers starts a recording
   */
  public record Plan(
      Discovery discovery,
      Outlet signal,
      List<String> markers,
      String unit,
      Function<Layout, RecordingPublisher> publishers) {}

  private final Plan plan;
  private final Consumer<String> notices;
  private final Rejoining rejoining;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** The open connections, by their streams' uids. */
  private final Map<String, Inlet> inlets = new ConcurrentHashMap<>();

  private final Set<String> complaints = new HashSet<>();
  private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
  private volatile boolean signalFlows;
  private int rounds;
  private @Nullable Take take;

  /** One recording; a device that comes back with other channels begins another. */
  private final class Take {
    final Layout layout;
    final RecordingPublisher publisher;
    final Blocks blocks;
    final TriggerChannels triggers;

    /** The first values, until there are enough to judge their unit by. */
    final FloatBuffer first;

    Take(Layout layout) {
      this.layout = layout;
      publisher = plan.publishers.apply(layout);
      triggers = new TriggerChannels(layout, plan.markers, notices);
      blocks = new Blocks(layout, this::publish);
      int samples = (int) Math.max(32, Math.min(1000, layout.sfreq()));
      first = FloatBuffer.allocate(layout.channels().size() * samples);
    }

    private void publish(Block block) {
      triggers.scan(block, publisher::stimulus);
      publisher.offer(block);
      int room = first.remaining();
      first.put(block.values(), 0, Math.min(room, block.values().length));
      if (room > 0 && !first.hasRemaining()) {
        judge(new Block(0, 0, block.channels(), first.array()));
      }
    }

    private void judge(Block second) {
      for (String doubt : Amplitudes.doubts(layout, Amplitudes.of(second))) {
        notices.accept(
            "stream %s %s, or give it with --unit".formatted(plan.signal.info().name(), doubt));
      }
    }
  }

  public Bridge(Plan plan, Consumer<String> notices) {
    this.plan = plan;
    this.notices = notices;
    rejoining = new Rejoining(plan.signal, this::hasOurChannels);
  }

  /** Looks after the streams for a moment. Throws what has stopped the bridge. */
  public void tend() {
    List<Outlet> found = plan.discovery.find(ROUND);
    tendSignal(found);
    found.stream()
        .filter(this::isWantedMarkers)
        .filter(outlet -> !inlets.containsKey(outlet.uid()) && inlets.size() < MAX_STREAMS)
        .forEach(this::open);
    found.stream()
        .filter(outlet -> outlet.info().isMeasurements() && complaints.add(outlet.uid()))
        .forEach(outlet -> notices.accept(measures(outlet)));
    if (rounds == 0) {
      tellAbsent(found);
    }
    if (++rounds % PROBE_ROUNDS == 0) {
      inlets.values().forEach(Inlet::check);
    }
    RuntimeException cause = failure.get();
    if (cause != null) {
      throw cause;
    }
  }

  private boolean isWantedMarkers(Outlet outlet) {
    return outlet.info().isMarkers()
        && (plan.markers.isEmpty()
            ? !outlet.sourceId().startsWith(ResultStreams.PREFIX)
            : plan.markers.stream().anyMatch(outlet.info().name()::equalsIgnoreCase));
  }

  private void tendSignal(List<Outlet> found) {
    Optional<Outlet> device = rejoining.among(found);
    Inlet old = inlets.get(rejoining.device().uid());
    if (!signalFlows && device.isPresent()) {
      open(device.get());
    } else if (!signalFlows) {
      for (Outlet outlet : found) {
        if (plan.signal.isNamedLike(outlet) && complaints.add(outlet.uid())) {
          notices.accept(
              "there is a stream %s that may be of another device, and is not joined; if it is the same, start lsl again"
                  .formatted(outlet.info().name()));
        }
      }
    } else if (old != null
        && old.isSilent()
        && device.filter(one -> !inlets.containsKey(one.uid())).isPresent()) {
      // The device's machine went down without closing the connection, and is back.
      old.close();
    }
  }

  private boolean hasOurChannels(Outlet outlet) {
    try {
      Layout layout = layoutOf(outlet);
      synchronized (this) {
        return take != null && take.layout.equals(layout);
      }
    } catch (IOException | BadInputException e) {
      return false;
    }
  }

  private Layout layoutOf(Outlet outlet) throws IOException {
    return Amplitudes.withUnit(
        new Layout(outlet.info().rate(), outlet.fullInfo().described()), plan.unit);
  }

  private static String measures(Outlet outlet) {
    return "stream " + outlet.info().name() + " holds measurements and no markers, and is left out";
  }

  private void tellAbsent(List<Outlet> found) {
    List<String> known = new ArrayList<>(List.of("none"));
    found.forEach(outlet -> known.add(outlet.info().name()));
    withTake(running -> known.addAll(running.layout.names()));
    for (String name : plan.markers) {
      if (known.stream().noneMatch(name::equalsIgnoreCase)) {
        notices.accept(
            "there is no channel or marker stream %s yet; a stream is joined when it begins"
                .formatted(name));
      }
    }
  }

  private void open(Outlet outlet) {
    String name = "stream " + outlet.info().name();
    boolean isSignal = outlet.info().isSignal();
    try {
      if (isSignal) {
        begin(layoutOf(outlet), outlet);
      }
      Inlet inlet = new Inlet(outlet);
      inlets.put(outlet.uid(), inlet);
      if (isSignal) {
        if (!outlet.sourceId().equals(rejoining.device().sourceId())) {
          notices.accept(
              name + " is back with a new source id, and the same name, host and channels");
        }
        rejoining.joined(outlet);
        signalFlows = true;
      }
      String unsynced = "; its clock does not answer, and is taken to be this machine's";
      notices.accept("receiving " + name + (inlet.isSynced() ? "" : unsynced));
      threads.execute(() -> follow(outlet, inlet));
    } catch (IOException | BadInputException e) {
      if (isSignal && e instanceof BadInputException bad) {
        throw bad;
      }
      if (complaints.add(outlet.uid())) {
        notices.accept("cannot receive " + name + ": " + e.getMessage());
      }
    }
  }

  private synchronized void begin(Layout layout, Outlet outlet) throws IOException {
    if (layout.channels().size() != outlet.info().channels()) {
      throw new IOException("its two descriptions disagree");
    }
    if (take != null && !take.layout.equals(layout)) {
      notices.accept("the stream's channels or rate have changed, so a new recording begins");
      end();
    }
    take = take != null ? take : new Take(layout);
  }

  private void follow(Outlet outlet, Inlet inlet) {
    Function<List<String>, Optional<String>> labeller = outlet.info().labeller();
    Predicate<String> isMeasurement =
        plan.markers.isEmpty() ? outlet.info().measurementTest() : label -> false;
    boolean isLeftOut = false;
    boolean isSignal = outlet.info().isSignal();
    try (inlet) {
      while (true) {
        double time = inlet.next();
        if (isSignal) {
          double[] values = inlet.numbers();
          boolean more = inlet.hasMore();
          withTake(
              running -> {
                running.blocks.add(time, values);
                if (!more) {
                  running.blocks.flush();
                }
              });
        } else {
          List<String> texts = inlet.texts();
          Optional<ObjectNode> flash = flashIn(texts);
          if (flash.isPresent()) {
            String label = flash.get().path("label").asText("flash");
            withTake(running -> running.publisher.stimulusAtTime(label, time, flash.get()));
            continue;
          }
          Optional<String> label = labeller.apply(texts);
          if (!isLeftOut && label.filter(isMeasurement).isPresent()) {
            isLeftOut = true;
            notices.accept(measures(outlet));
          }
          if (!isLeftOut) {
            label.ifPresent(
                one -> withTake(running -> running.publisher.stimulusAtTime(one, time)));
          }
        }
      }
    } catch (IOException e) {
      if (!threads.isShutdown()) {
        notices.accept(
            "lost stream %s (%s); looking for it again"
                .formatted(outlet.info().name(), e.getMessage()));
      }
    } catch (RuntimeException e) {
      failure.compareAndSet(null, e);
    }
    inlets.remove(outlet.uid());
    if (isSignal) {
      try {
        withTake(running -> running.blocks.finish());
      } catch (RuntimeException e) {
        failure.compareAndSet(null, e);
      }
      signalFlows = false;
    }
  }

  /** A marker that is a JSON object with {@code options} says what it lit. */
  private static Optional<ObjectNode> flashIn(List<String> texts) {
    try {
      return texts.stream()
          .limit(1)
          .filter(text -> text.startsWith("{"))
          .map(text -> Json.parse(text.getBytes(UTF_8)))
          .filter(json -> json.has("options"))
          .findFirst();
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  private synchronized void withTake(Consumer<Take> step) {
    if (take != null && failure.get() == null) {
      step.accept(take);
    }
  }

  private synchronized void end() {
    Take ending = take;
    take = null;
    if (ending != null) {
      try (RecordingPublisher publisher = ending.publisher) {
        ending.blocks.finish();
        publisher.end();
      }
    }
  }

  /** Ends the recording. */
  @Override
  public void close() {
    threads.shutdown();
    inlets.values().forEach(Inlet::close);
    end();
  }
}
