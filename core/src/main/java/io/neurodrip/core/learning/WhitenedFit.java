package io.neurodrip.core.learning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.coding.Lambda;
import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.dictionary.Whitening;
import io.neurodrip.core.discovery.Frames;
import io.neurodrip.core.discovery.TemplateSearch;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Learns atoms against the background, so that they are won by standing out. */
final class WhitenedFit {
  private WhitenedFit() {}

  /**
   * Flattens the problem's signal in place. Each name that is {@code taught} has examples in it.
   */
  static Fitted of(
      Problem problem,
      Recipe recipe,
      LearningSettings learning,
      Set<String> taught,
      DoubleConsumer progress) {
    TrainingSignal signal = problem.signal();
    TemplateSearch search =
        new TemplateSearch(
            new Frames(signal.frames(), signal.channels(), signal.bad(), recipe.sfreq()),
            recipe.band(),
            new Filters(recipe.sfreq(), recipe.band(), Mains.NONE, 1)
                .impulseResponse((int) (4 * recipe.sfreq())),
            recipe.length(),
            recipe.longest());
    List<SeededAtom> seeded = SeededAtom.all(problem, learning, recipe.sfreq());
    for (SeededAtom one : seeded) {
      Shapes.Factors factors = problem.shapes().factor(one.atom());
      search.add(factors.u(), factors.v());
    }
    List<String> names = new ArrayList<>(Collections.nCopies(seeded.size(), ""));
    for (String name : taught) {
      long[] marks =
          signal.examples().stream()
              .filter(one -> one.stimulus().label().equals(name))
              .mapToLong(TrainingSignal.Marker::frame)
              .toArray();
      if (!search.addExample(marks)) {
        throw new BadInputException("no example of " + name + " lies in clean signal");
      }
      names.add(name);
    }
    int count = learning.atoms() == null ? recipe.atoms() + taught.size() : recipe.atoms();
    if (names.size() > count) {
      throw new BadInputException("there are more names in --example than --atoms allows");
    }
    List<TemplateSearch.Found> found =
        search.find(count, learning.atoms() != null, recipe.hasRhythms(), progress);
    if (found.isEmpty()) {
      throw new BadInputException(Fitted.NOTHING);
    }

    int[] order = Ranks.descending(0, found.size(), k -> found.get(k).energy());
    List<Template> templates = Arrays.stream(order).mapToObj(k -> found.get(k).template()).toList();
    int length =
        templates.stream()
            .mapToInt(one -> one.waveform().length)
            .reduce(recipe.length(), Math::max);
    Atoms.RankOne flattened = Template.flattened(templates, length);
    TrainingSignal sample = problem.sample(Descent.LAST_BATCH);
    double total = signal.cumulativeEnergy()[signal.samples()];
    return new Fitted(
        new Atoms.RankOne(
            flattened.u(),
            templates.stream()
                .map(one -> one.atSensors(search.flattening(), length))
                .toArray(float[][]::new)),
        Lambda.of(
            new Codebook(flattened, Kernels.best()),
            sample.frames(),
            IntStream.rangeClosed(0, sample.samples() - length)
                .filter(at -> sample.isGood(at + length / 2, 1))
                .toArray(),
            Lambda.FOREIGN),
        new Whitening(
            search.flattening(), templates.stream().map(one -> one.profile(length)).toList()),
        Arrays.stream(order)
            .mapToObj(
                k ->
                    new Fitted.Facts(
                        k < names.size() ? names.get(k) : "",
                        k < seeded.size() ? seeded.get(k) : null,
                        found.get(k).energy() / total,
                        List.of(found.get(k).train())))
            .toList());
  }
}
