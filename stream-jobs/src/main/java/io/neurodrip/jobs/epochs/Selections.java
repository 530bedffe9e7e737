package io.neurodrip.jobs.epochs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.DecoderRecords;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.decoding.Flash;
import io.neurodrip.core.decoding.Selector;
import io.neurodrip.core.epochs.PendingStimuli;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.ResultWriter;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Keeps what a take's stimuli lit until their trials are decided, and publishes the selections. */
final class Selections {
  private final ResultWriter results;
  private final Selector selector = new Selector(this::publish);
  private final NavigableMap<Stimulus, Flash> flashes =
      new TreeMap<>(StimulusSets.empty().comparator());

  /** That of the last flash. */
  private String decoder = "";

  Selections(ResultWriter results) {
    this.results = results;
  }

  void expect(Stimulus stimulus, Flash flash) {
    flashes.put(stimulus, flash);
  }

  void add(Stimulus stimulus, DecoderModel.Verdict verdict, Decoding decoding) {
    Flash flash = flashes.remove(stimulus);
    if (flash == null) {
      return;
    }
    DecoderModel model = decoding.model();
    boolean isNew = !decoder.equals(decoding.id());
    decoder = decoding.id();
    if (model.scorer().classes().size() == 2) {
      selector.add(stimulus.onset(), flash, verdict, model.trialEnd(), model.rules().certainty());
    } else if (isNew) {
      results.notice(
          "decoders",
          "stimuli name options, but selections need a decoder of two classes, of which the second is the attended one");
    }
  }

  /** Every stimulus before this onset has been decided. */
  void advance(double onset) {
    selector.advance(onset);
    flashes.headMap(new Stimulus(onset - PendingStimuli.LATE_SECONDS, "")).clear();
  }

  private void publish(Selector.Selection selection) {
    results.publish(Topic.SELECTIONS, DecoderRecords.of(selection, decoder));
  }

  void transfer(StateTransfer state) {
    selector.transfer(state);
    decoder = state.text(decoder);
    state.entries(
        flashes,
        new Stimulus(0, ""),
        one -> new Stimulus(state.real(one.onset()), state.text(one.label())),
        () -> new Flash(List.of(), "", 0),
        flash -> flash.transfer(state));
  }
}
