package io.neurodrip.core.responses;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.epochs.MuscleTape;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Where the responses to some labels are recorded, as a user has laid it down. A label that it does
 * not name is watched as if there were no protocol.
 *
 * @param sites of all labels; those of one label are in order from the limb to the cortex
 */
public record Protocol(List<Site> sites) implements Serializable {
  public static final Protocol NONE = new Protocol(List.of());

  private static final int MAX_SITES = 64;
  private static final int MIN_SWEEP_SAMPLES = 8;

  public Protocol {
    sites = List.copyOf(sites);
    if (sites.size() > MAX_SITES) {
      throw new BadInputException(
          "a protocol has at most " + MAX_SITES + " sites, not " + sites.size());
    }
    for (Site site : sites) {
      List<Site> others =
          sites.stream().filter(other -> other.label().equals(site.label())).toList();
      if (others.stream().filter(other -> other.name().equals(site.name())).count() > 1) {
        throw site.error("is named twice");
      }
      if (others.stream().allMatch(other -> other.kind() == Site.Kind.CONTROL)) {
        throw site.error("is a control site, and its label has no other site to watch");
      }
    }
  }

  List<Site> of(String label) {
    return sites.stream().filter(site -> site.label().equals(label)).toList();
  }

  /** The labels that it names. */
  public List<String> labels() {
    return sites.stream().map(Site::label).distinct().toList();
  }

  /**
   * Checks it against a recording.
   *
   * @throws BadInputException if the recording lacks a channel, or its rate is too low for a site
   */
  public void check(Layout layout, String recording) {
    for (Site site : sites) {
      var unusedLeads = Lead.of(site, layout.channels(), recording);
      if (site.kind() != Site.Kind.MUSCLE) {
        var unusedScale = site.timescale(layout.sfreq());
      } else if (layout.sfreq() < MuscleTape.MIN_SFREQ
          || Stream.of(site.peak(), site.epoch())
              .anyMatch(
                  span ->
                      span != null
                          && (span.to() - Math.max(0, span.from())) * layout.sfreq()
                              < MIN_SWEEP_SAMPLES)) {
        throw site.error(
            "spans too few samples at "
                + BadInputException.plain(layout.sfreq())
                + " Hz for a motor potential");
      }
    }
  }

  /**
   * The intake of a recording that has been {@linkplain #check checked}, with the channels of its
   * sites.
   */
  @API(status = API.Status.INTERNAL)
  public Intake intake(
      Layout layout,
      List<String> wanted,
      boolean masks,
      @Nullable Span blank,
      NavigableSet<Stimulus> stimuli) {
    Intake intake =
        new Intake(
            layout, wanted, channels(layout, false), channels(layout, true), masks, blank, stimuli);
    labels().stream()
        .filter(label -> of(label).stream().allMatch(site -> site.kind() == Site.Kind.MUSCLE))
        .forEach(label -> intake.muscles.labels.add(label, 0));
    return intake;
  }

  private int[] channels(Layout layout, boolean ofMuscles) {
    return sites.stream()
        .filter(site -> (site.kind() == Site.Kind.MUSCLE) == ofMuscles)
        .flatMap(site -> Lead.of(site, layout.channels(), "the recording").stream())
        .flatMapToInt(Lead::channels)
        .toArray();
  }

  /** Saves this protocol, or returns the restored one. */
  public Protocol transfer(StateTransfer state) {
    List<Site> moved = new ArrayList<>(sites);
    state.items(moved, () -> Site.BLANK, site -> site.transfer(state));
    return new Protocol(moved);
  }
}
