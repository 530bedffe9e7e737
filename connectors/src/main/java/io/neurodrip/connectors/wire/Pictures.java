package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Whitening;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.vitals.Preview;
import io.neurodrip.core.vitals.Trend;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** What the job publishes for people to look at. */
public final class Pictures {
  /**
   * With more numbers than this, the atoms' patterns would crowd the dictionary out of its record.
   */
  private static final int MAX_PATTERN_VALUES = 60_000;

  private static final int MAX_ATOMS_WITH_EXAMPLES = 48;

  private Pictures() {}

  public static ObjectNode of(Trend trend) {
    ObjectNode record = Json.object().put("time", trend.time());
    Json.put(record, "suppression_ratio", trend.suppressionRatio());
    Json.put(record, "spectral_edge", trend.spectralEdge());
    return record;
  }

  /** Traces for the page. {@code appended} is when the broker took the newest block, or 0. */
  public static ObjectNode of(Preview preview, long appended) {
    ByteBuffer values =
        ByteBuffer.allocate(Float.BYTES * preview.values().length).order(ByteOrder.LITTLE_ENDIAN);
    values.asFloatBuffer().put(preview.values());
    ObjectNode record =
        Json.object()
            .put("type", "traces")
            .put("onset", preview.onset())
            .put("sfreq", preview.sfreq())
            .put("appended", appended);
    preview.channels().stream().map(Channel::name).forEach(record.putArray("channels")::add);
    preview.channels().stream()
        .map(channel -> channel.physicalUnit().base())
        .forEach(record.putArray("units")::add);
    return record.put("data", Base64.getEncoder().encodeToString(values.array()));
  }

  /**
   * A stimulus as the analyses have it, with the label and the numbers that it was {@code sent}
   * with.
   */
  @API(status = API.Status.INTERNAL)
  public static ObjectNode of(Stimulus stimulus, Stimulus sent) {
    ObjectNode record = of(stimulus);
    if (!sent.values().isEmpty()) {
      new TreeMap<>(sent.values()).forEach(record.putObject("values")::put);
    }
    return sent.label().equals(stimulus.label()) ? record : record.put("sent_as", sent.label());
  }

  public static ObjectNode of(Stimulus stimulus) {
    return Json.object()
        .put("type", "stimulus")
        .put("onset", stimulus.onset())
        .put("label", stimulus.label());
  }

  /** The coded channels with their places, and each atom as a spatial and a temporal pattern. */
  public static ObjectNode of(DetectorPlan plan) {
    return of(plan.conditioning(), plan.dictionary());
  }

  /**
   * The coded channels and a dictionary's patterns on them, with how far each whitened atom stands
   * out.
   */
  static ObjectNode of(Conditioning conditioning, Dictionary dictionary) {
    ObjectNode record = Json.object().put("sfreq", conditioning.sfreq());
    Numbers.addPlaces(record.putArray("channels"), conditioning.channels());
    Atoms atoms = dictionary.atoms();
    Whitening whitening = dictionary.whitening();
    ArrayNode patterns = record.putArray("patterns");
    boolean fits = atoms.count() * (atoms.channels() + atoms.length()) <= MAX_PATTERN_VALUES;
    for (int k = 0; fits && k < atoms.count(); k++) {
      Motif motif = Motif.of(atoms, k);
      ObjectNode item = patterns.addObject();
      put(item.putArray("u"), motif.u());
      put(item.putArray("v"), motif.v());
      if (whitening != null) {
        put(item, whitening.profiles().get(k), atoms.count() <= MAX_ATOMS_WITH_EXAMPLES);
      }
    }
    return record;
  }

  private static void put(ObjectNode item, AtomProfile profile, boolean hasRoom) {
    item.put("stands_out", Math.rint(10 * profile.standsOut()) / 10)
        .put("background", profile.isBackground())
        .put("frequency", Math.rint(10 * profile.frequency()) / 10)
        .put("channel", profile.usual().channel());
    ArrayNode examples = item.putArray("examples");
    Arrays.stream(profile.usual().examples())
        .filter(one -> hasRoom)
        .forEach(one -> put(examples.addArray(), one));
  }

  private static void put(ArrayNode list, float[] values) {
    for (float value : values) {
      list.add(Math.rint(value * 1e4) / 1e4);
    }
  }
}
