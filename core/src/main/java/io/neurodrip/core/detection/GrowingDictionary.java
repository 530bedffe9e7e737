package io.neurodrip.core.detection;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.discovery.Growth;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A whitened dictionary, with the atoms that it has gained in one recording. */
final class GrowingDictionary {
  /** The most atoms that it gains by itself, and the most that it can be taught. */
  static final int MAX_GAINED = 12;

  /** An atom as it is at the sensors. Its name is empty unless it was taught. */
  private record Gained(float[] u, float[] v, AtomProfile profile, String name, double onset) {}

  final Growth growth;
  Dictionary dictionary;
  List<Template> templates;
  Codebook book;

  /** Per atom, the samples from the middle of its template to its peak at the sensors. */
  double[] offsets;

  /** Per atom, the size in the flattened signal of an occurrence with an amplitude of 1. */
  double[] sizes;

  private final DetectorPlan plan;
  private final List<Gained> gained = new ArrayList<>();

  GrowingDictionary(DetectorPlan plan) {
    this.plan = plan;
    growth =
        new Growth(
            plan.channels,
            plan.sfreq,
            plan.flattening,
            plan.newFilters().impulseResponse(plan.length),
            plan.templates.size());
    dictionary = plan.dictionary;
    templates = plan.templates;
    book = plan.book;
    offsets = offsets(plan.delays);
    sizes = sizes();
  }

  private double[] offsets(double[] delays) {
    int middle = plan.length / 2;
    return IntStream.range(0, delays.length)
        .mapToDouble(
            k ->
                (templates.get(k).profile().isRhythm() ? 0 : dictionary.atoms().peak(k) - middle)
                    - delays[k])
        .toArray();
  }

  private double[] sizes() {
    Atoms.RankOne atoms = (Atoms.RankOne) dictionary.atoms();
    return IntStream.range(0, atoms.count())
        .mapToDouble(
            k ->
                Math.max(
                    Float.MIN_NORMAL,
                    Lines.norm(atoms.u()[k]) * Lines.norm(plan.flattening.apply(atoms.v()[k]))))
        .toArray();
  }

  /** Whether it has room for another atom that is taught, or that it finds by itself. */
  boolean hasRoom(boolean isTaught) {
    int alike = 0;
    for (Gained one : gained) {
      alike += one.name.isEmpty() == isTaught ? 0 : 1;
    }
    return alike < MAX_GAINED && templates.size() < Dictionary.mostAtoms(plan.length);
  }

  /** The onsets from which it has had its last atoms. */
  List<Double> onsets() {
    return gained.stream().map(Gained::onset).toList();
  }

  void add(Template template, String name, double onset) {
    gained.add(
        new Gained(
            template.pattern(),
            template.atSensors(plan.flattening, plan.length),
            template.profile(plan.length),
            name,
            onset));
    derive();
  }

  private void derive() {
    dictionary = plan.dictionary;
    for (Gained one : gained) {
      dictionary = dictionary.with(one.u, one.v, one.profile, one.name);
    }
    templates = Template.of(dictionary);
    book = new Codebook(Template.flattened(templates, plan.length), Kernels.best());
    offsets = offsets(plan.delays(book));
    sizes = sizes();
  }

  void transfer(StateTransfer state) {
    state.items(
        gained,
        () -> new Gained(new float[0], new float[0], plan.templates.get(0).profile(), "", 0),
        one ->
            new Gained(
                state.floats(one.u),
                state.floats(one.v),
                one.profile.transfer(state),
                state.text(one.name),
                state.real(one.onset)));
    if (templates.size() != plan.templates.size() + gained.size()) {
      derive();
    }
    growth.transfer(state);
  }
}
