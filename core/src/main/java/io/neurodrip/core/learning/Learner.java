package io.neurodrip.core.learning;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.SignalLevels;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Seed;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.location.Locator;
import io.neurodrip.core.masking.MaskMethod;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Learns a dictionary from one or more recordings. Memory does not grow with their length, and the
 * result depends on the samples and the seed alone.
 */
public final class Learner {
  /** The least usable signal, in atom lengths. */
  private static final int MIN_LENGTHS = 10;

  /**
   * A dictionary, strongest atom first.
   *
   * @param shares of the variance, by atom
   * @param seconds of signal that it was learned from
   */
  public record Learned(Dictionary dictionary, double[] shares, double seconds) {}

  private final LearningSettings learning;
  private final DetectorSettings coding;
  private final Recipe recipe;
  private final Excerpts excerpts;
  private final Geometry geometry;
  private final Set<String> taught = new LinkedHashSet<>();
  private Excerpts.@Nullable Run run;
  private List<Dipole> dipoles = List.of();

  /** Prepares for some recordings, given by name, or says why they cannot teach one dictionary. */
  public Learner(
      Map<String, Layout> recordings, LearningSettings learning, DetectorSettings coding) {
    this(recordings, learning, coding, false);
  }

  /** Prepares for one person of a cohort, whose EEG has more atoms and a wider band by default. */
  @API(status = API.Status.INTERNAL)
  public static Learner forCohort(
      Map<String, Layout> recordings, LearningSettings learning, DetectorSettings coding) {
    return new Learner(recordings, learning, coding, true);
  }

  private Learner(
      Map<String, Layout> recordings,
      LearningSettings learning,
      DetectorSettings coding,
      boolean inCohort) {
    this.learning = learning;
    this.coding = coding;
    recipe = Recipe.of(recordings, learning, coding, inCohort);
    geometry = recordings.values().iterator().next().geometry();
    recordings.values().forEach(layout -> recipe.conditioning(layout).newFilters());
    excerpts = new Excerpts(recipe, coding.mask() != MaskMethod.NONE, learning.seed());
  }

  /** Begins one of the recordings, and returns where its blocks go, in order. */
  public Consumer<Block> begin(Layout layout, List<Stimulus> stimuli) {
    return begin(layout, stimuli, List.of());
  }

  /**
   * The same with {@code examples}, each the time of one occurrence of a waveform and its name.
   * Each name gets an atom that finds the like of its examples.
   */
  public Consumer<Block> begin(Layout layout, List<Stimulus> stimuli, List<Stimulus> examples) {
    if (!examples.isEmpty() && !recipe.whitens()) {
      throw new BadInputException(
          "--example needs whitening, so it cannot go with --whiten off, --raw or --full-rank");
    }
    examples.forEach(example -> taught.add(example.label()));
    endRun();
    Conditioning conditioning = recipe.conditioning(layout);
    List<Stimulus> seeds =
        stimuli.stream().filter(stimulus -> learning.seeded().contains(stimulus.label())).toList();
    return block -> {
      if (run == null || run.due() != block.first()) {
        endRun();
        run = excerpts.new Run(conditioning, block.first(), seeds, examples);
      }
      run.push(block);
    };
  }

  private void endRun() {
    if (run != null) {
      run.finish();
      run = null;
    }
  }

  /**
   * Learns from all that was given.
   *
   * @param parallel whether to use every core
   * @param progress told the share that is done
   */
  public Learned learn(boolean parallel, DoubleConsumer progress) {
    endRun();
    TrainingSignal signal = excerpts.join();
    Shapes shapes = new Shapes(signal.channels(), recipe.length(), learning.fullRank());
    double[] scale = scale(signal);
    if (coding.mask() != MaskMethod.NONE) {
      ViolentSpans.exclude(signal, shapes);
      requireEnough(
          signal, signal.goodPatches(recipe.length(), recipe.length()).length, "artifact");
    }
    signal.blankBad();
    Problem problem = new Problem(signal, shapes, coding, parallel);
    // Raw signal is scaled too, by one number, which is then taken back out of λ.
    double unit = coding.raw() ? scale[0] : 1;
    Fitted fitted =
        recipe.whitens()
            ? WhitenedFit.of(problem, recipe, learning, taught, progress)
            : leastSquares(problem, unit, progress);
    Atoms atoms = fitted.atoms();
    double[] savedScale = Arrays.stream(scale).map(value -> value / unit).toArray();
    dipoles =
        Locator.fitIfPossible(
            recipe.channels(), geometry, savedScale, Motif.spatialPatterns(atoms));
    List<Seed> seeds = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (int k = 0; k < atoms.count(); k++) {
      Fitted.Facts facts = fitted.facts().get(k);
      SeededAtom seeded = facts.seeded();
      if (seeded != null) {
        seeds.add(new Seed(k, seeded.label(), seeded.onsets()));
      }
      names.add(seeded != null ? "average of " + seeded.label() : facts.name());
    }
    Dictionary unnamed =
        new Dictionary(
            atoms,
            recipe.sfreq(),
            recipe.named() ? recipe.names() : List.of(),
            recipe.band(),
            savedScale,
            Objects.requireNonNullElse(coding.reg(), fitted.reg() * unit),
            recipe.mains(),
            names,
            seeds,
            fitted.whitening());
    List<String> places = dipoles.stream().map(Dipole::place).toList();
    return new Learned(
        unnamed.withNames(
            AtomNames.complete(
                unnamed, recipe.channels(), places, k -> fitted.facts().get(k).trains())),
        fitted.facts().stream().mapToDouble(Fitted.Facts::share).toArray(),
        (signal.samples() - signal.bad().cardinality()) / recipe.sfreq());
  }

  private Fitted leastSquares(Problem problem, double unit, DoubleConsumer progress) {
    List<SeededAtom> seeded = SeededAtom.all(problem, learning, recipe.sfreq());
    Double reg = coding.reg();
    List<float[]> fixed = seeded.stream().map(SeededAtom::atom).toList();
    Descent descent =
        new Descent(
            problem, fixed, recipe.atoms(), reg == null ? null : reg / unit, learning.seed());
    Batch last = descent.run(progress);
    double[] energies = IntStream.range(0, recipe.atoms()).mapToDouble(last::energy).toArray();
    if (Arrays.stream(energies).sum() == 0) {
      throw new BadInputException(
          reg == null
              ? Fitted.NOTHING
              : "--reg %s is so large that nothing is coded; lower it, or leave it out"
                  .formatted(plain(reg)));
    }
    int[] order = Ranks.descending(0, energies.length, k -> energies[k]);
    double total = Arrays.stream(energies).sum() + last.leftEnergy();
    return new Fitted(
        problem.shapes().toAtoms(Arrays.stream(order).mapToObj(descent.atoms::get).toList()),
        descent.reg,
        null,
        Arrays.stream(order)
            .mapToObj(
                k ->
                    new Fitted.Facts(
                        "",
                        k < seeded.size() ? seeded.get(k) : null,
                        energies[k] / total,
                        last.occurrences(k)))
            .toList());
  }

  /** The dipole of each atom that was last learned; none if the sensors do not allow them. */
  @API(status = API.Status.INTERNAL)
  public List<Dipole> dipoles() {
    return dipoles;
  }

  /** Scales the signal in place, silences dead and far too loud channels, and returns the scale. */
  private double[] scale(TrainingSignal signal) {
    int[] patches = signal.goodPatches(recipe.length(), recipe.length());
    SignalLevels levels =
        new SignalLevels(signal.frames(), signal.channels(), patches, recipe.length());
    requireEnough(signal, levels.patches() == 0 ? 0 : patches.length, "flat, clipped or missing");
    List<Channel> unnamed = Collections.nCopies(signal.channels(), Channel.unnamed(0));
    double[] scale = levels.scale(coding.raw() ? unnamed : recipe.channels());
    double[] gain =
        coding.mask() == MaskMethod.NONE
            ? Arrays.stream(scale).map(value -> 1 / value).toArray()
            : levels.gain(scale);
    float[] frames = signal.frames();
    for (int at = 0; at < frames.length; at += gain.length) {
      for (int c = 0; c < gain.length; c++) {
        frames[at + c] = (float) (frames[at + c] * gain[c]);
      }
    }
    return scale;
  }

  /** Refuses a signal that is too short to learn from. */
  public void requireDuration(double seconds) {
    if (Math.round(seconds * recipe.sfreq()) < MIN_LENGTHS * (long) recipe.length()) {
      throw new BadInputException(
          "the signal is too short: it lasts " + plain(seconds) + " s, and " + needed());
    }
  }

  private String needed() {
    return "learning atoms of %s s needs at least %s s"
        .formatted(
            plain(recipe.length() / recipe.sfreq()),
            plain(MIN_LENGTHS * recipe.length() / recipe.sfreq()));
  }

  private void requireEnough(TrainingSignal signal, int lengths, String fault) {
    requireDuration(signal.samples() / recipe.sfreq());
    if (lengths < MIN_LENGTHS) {
      throw new BadInputException(
          "the signal is %s%s; %s of usable signal"
              .formatted(lengths == 0 ? "all " : "nearly all ", fault, needed()));
    }
  }

  /** The types that are learned from, of some channels, unless the settings name others. */
  public static Set<ChannelType> typesOf(List<Channel> signals) {
    return signals.isEmpty() ? Set.of() : Recipe.kindOf(signals).types();
  }
}
