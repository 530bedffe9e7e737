package io.neurodrip.connectors.recordings;

import io.neurodrip.core.conditioning.Projector;
import io.neurodrip.core.recording.Stimulus;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What only some formats say of a recording. Its reader fills in what it finds. */
@API(status = API.Status.INTERNAL)
public final class Remarks {
  /** How long those markers last that do. */
  public final Map<Stimulus, Double> durations = new HashMap<>();

  /** The times at which segments meet. */
  public final NavigableSet<Double> joins = new TreeSet<>();

  /** By index, why a channel is no brain signal, where its name does not tell. */
  public final Map<Integer, String> leftOut = new TreeMap<>();

  /** The channels of type {@code stim} whose stimuli are among the markers already. */
  public final BitSet markerChannels = new BitSet();

  /** Markers by the name of their column or state. */
  public final Map<String, List<Stimulus>> markersByColumn = new HashMap<>();

  /** Whether the channels' types are stated and can be believed. */
  public boolean statesTypes;

  /** Where the markers are from. */
  public String markersFrom = "the file's annotations";

  public @Nullable Projector projector;

  /**
   * When the measurement began, in seconds since 1970 or NaN, and how long after that the first
   * sample is.
   */
  public double measured = Double.NaN;

  public double firstSeconds;
}
