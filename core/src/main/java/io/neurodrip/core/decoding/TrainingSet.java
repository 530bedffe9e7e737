package io.neurodrip.core.decoding;

import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Tags;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.apache.commons.numbers.gamma.InverseErf;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Gathers trials by a recipe, and trains a decoder on them. */
@API(status = API.Status.INTERNAL)
public final class TrainingSet {

  /** With no error in the cross-validation, the classes are still only so far apart. */
  private static final double MAX_AUC = 0.998;

  /** {@code kind} is −1 for a label that is no class, whose trial tells only of the background. */
  record Trial(int kind, float[] values) {}

  /**
   * A decoder, and how it did in cross-validation.
   *
   * @param counts of each class's clean trials
   * @param details of an evoked decoder of two classes
   */
  public record Outcome(
      DecoderModel model, int[] counts, Accuracy accuracy, Trainer.@Nullable Trained details) {}

  public final DecoderRecipe recipe;
  public final TrialShape shape;
  private final List<Channel> channels;
  private final Montage montage;
  private final double sfreq;
  private final @Nullable RhythmTrainer ofRhythms;
  private final List<List<Trial>> recordings = new ArrayList<>();

  /**
   * Prepares for the channels of a first recording.
   *
   * @throws io.neurodrip.core.BadInputException if the recipe does not suit it
   */
  public TrainingSet(DecoderRecipe recipe, Layout layout, String recording) {
    this(recipe, layout, recording, Montage.AS_RECORDED);
  }

  /** The same for a layout that a montage has made, which the decoder keeps. */
  public TrainingSet(DecoderRecipe recipe, Layout layout, String recording, Montage montage) {
    this.montage = montage;
    this.recipe = recipe;
    channels = recipe.pick(layout, recording);
    sfreq = layout.sfreq();
    if (recipe.kind() == DecoderRecipe.Kind.RHYTHM) {
      Rhythms rhythms = recipe.rhythms(channels, sfreq);
      int[] flickers = DecoderRecipe.flickers(recipe.answers(), recipe.frequencies());
      ofRhythms = new RhythmTrainer(rhythms, recipe.answers(), flickers);
      shape = rhythms.shape;
    } else {
      ofRhythms = null;
      shape = recipe.evokedTrainer(channels, sfreq, recipe.classes().subList(0, 2)).shape();
    }
    nextRecording();
  }

  /** The trials that follow have a background of their own. */
  public void nextRecording() {
    recordings.add(new ArrayList<>());
  }

  /** Takes what a {@link TrialCutter} gave, in order of time. */
  public void add(Stimulus stimulus, float @Nullable [] trial) {
    int kind = recipe.classes().indexOf(Tags.resolve(recipe.classes(), stimulus.label()));
    if (trial != null && (kind >= 0 || ofRhythms != null)) {
      recordings.get(recordings.size() - 1).add(new Trial(kind, trial));
    }
  }

  /** How many trials each class has. */
  public int[] counts() {
    int[] counts = new int[recipe.classes().size()];
    recordings.stream()
        .flatMap(List::stream)
        .filter(trial -> trial.kind >= 0)
        .forEach(trial -> counts[trial.kind]++);
    return counts;
  }

  /** How many values the trials hold together. */
  public long values() {
    return recordings.stream().mapToLong(List::size).sum() * shape.length() * channels.size();
  }

  /** The trials that each class needs. */
  public int least() {
    return ofRhythms == null ? TrialCounts.LEAST_EVOKED : TrialCounts.LEAST_RHYTHM;
  }

  /** The training on the trials so far, which another thread may run. */
  public Supplier<Outcome> training(DoubleConsumer progress) {
    List<List<Trial>> trials =
        recordings.stream().filter(some -> !some.isEmpty()).map(List::copyOf).toList();
    int[] counts = counts();
    return () -> {
      TrialCounts.require(recipe.classes(), counts, least());
      List<Trial> all = trials.stream().flatMap(List::stream).toList();
      Outcome bare =
          ofRhythms == null
              ? evoked(all, progress)
              : !recipe.classes().isEmpty()
                  ? ofRhythms.train(trials, recipe.rules())
                  : new Outcome(
                      new DecoderModel(ofRhythms.untrained(recipe.rules()), recipe.rules()),
                      counts,
                      new Accuracy(Double.NaN, Double.NaN),
                      null);
      double[] usual =
          Adaptation.covariance(all.stream().map(Trial::values).toList(), channels.size());
      return new Outcome(
          new DecoderModel(bare.model.scorer(), recipe.rules(), montage.words(), usual),
          bare.counts,
          bare.accuracy,
          bare.details);
    };
  }

  private Outcome evoked(List<Trial> trials, DoubleConsumer progress) {
    List<String> classes = recipe.classes();
    boolean isPair = classes.size() == 2;
    List<Trainer.Trained> parts = new ArrayList<>();
    for (int kind = isPair ? 1 : 0; kind < classes.size(); kind++) {
      List<String> pair = isPair ? classes : List.of("not " + classes.get(kind), classes.get(kind));
      Trainer trainer = recipe.evokedTrainer(channels, sfreq, pair);
      for (Trial trial : trials) {
        trainer.add(new Stimulus(0, pair.get(trial.kind == kind ? 1 : 0)), trial.values);
      }
      int done = parts.size();
      parts.add(
          trainer.train(share -> progress.accept((done + share) / (isPair ? 1 : classes.size()))));
    }
    double[] aucs = parts.stream().mapToDouble(part -> part.latent().performance().auc()).toArray();
    // Of two unit Gaussians, d = √2 Φ⁻¹(AUC).
    double[] separations =
        Arrays.stream(aucs)
            .map(auc -> 2 * InverseErf.value(2 * Math.max(0.501, Math.min(MAX_AUC, auc)) - 1))
            .toArray();
    List<Decoder> decoders = parts.stream().map(Trainer.Trained::decoder).toList();
    var model = new DecoderModel(new EvokedScorer(classes, decoders, separations), recipe.rules());
    double auc = Arrays.stream(aucs).average().orElseThrow();
    if (isPair) {
      Trainer.Trained only = parts.get(0);
      Accuracy accuracy = new Accuracy(auc, only.latent().performance().accuracy());
      return new Outcome(model, only.counts(), accuracy, only);
    }
    int[] counts = parts.stream().mapToInt(part -> part.counts()[1]).toArray();
    return new Outcome(model, counts, new Accuracy(auc, Double.NaN), null);
  }

  /** Saves or restores the trials, of which a running job has one recording's. */
  public void transfer(StateTransfer state) {
    state.items(
        recordings.get(0),
        () -> new Trial(0, new float[shape.length() * channels.size()]),
        trial -> {
          state.fill(trial.values);
          return new Trial(state.integer(trial.kind), trial.values);
        });
  }
}
