package io.neurodrip.core.experiment;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.LabelPools;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Tags;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * What an experimenter says of the labels, and asks about them.
 *
 * @param contrasts pairs of labels or tags; with none, a recording's labels are contrasted if they
 *     are two
 * @param covariates the names of numbers that stimuli carry
 */
public record Design(LabelPools pools, List<List<String>> contrasts, List<String> covariates)
    implements Serializable {
  public static final Design NONE = new Design(LabelPools.NONE, List.of(), List.of());

  private static final int MAX_ASKED = 16;

  public Design {
    contrasts =
        contrasts.stream()
            .map(pair -> pair.stream().map(Stimulus::canonical).toList())
            .distinct()
            .toList();
    covariates = covariates.stream().map(Stimulus::canonical).distinct().toList();
    for (List<String> pair : contrasts) {
      if (pair.size() != 2 || pair.get(0).equals(pair.get(1))) {
        throw new BadInputException(
            "--contrast needs two different labels, as A,B, not " + String.join(",", pair));
      }
    }
    if (contrasts.size() > MAX_ASKED || covariates.size() > MAX_ASKED) {
      throw new BadInputException(
          "at most " + MAX_ASKED + " contrasts and as many covariates can be asked for");
    }
  }

  /** A stimulus with only the values that are asked for, under the names that they are asked by. */
  @API(status = API.Status.INTERNAL)
  public Stimulus withCovariates(Stimulus stimulus) {
    return new Stimulus(
        stimulus.onset(),
        stimulus.label(),
        covariates.stream()
            .filter(name -> !Double.isNaN(stimulus.value(name)))
            .collect(Collectors.toMap(name -> name, stimulus::value)));
  }

  /** A notice of those among some names of numbers that are no covariates. */
  @API(status = API.Status.INTERNAL)
  public Optional<String> unused(Collection<String> names) {
    List<String> left =
        names.stream()
            .filter(name -> covariates.stream().noneMatch(name::equalsIgnoreCase))
            .sorted()
            .toList();
    return left.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the stimuli carry numbers that are not used: "
                + BadInputException.some(left)
                + "; --covariate NAME gives the slope on one");
  }

  /**
   * Checks it against a whole recording's stimuli.
   *
   * @throws BadInputException if it names a label or a number that they lack, or a label that is
   *     not among the {@code drivers}
   */
  @API(status = API.Status.INTERNAL)
  public void check(Collection<Stimulus> stimuli, List<String> drivers) {
    for (List<String> pair : contrasts) {
      Stimuli.requireLabels("--contrast", pair, stimuli);
      if (!drivers.isEmpty()
          && !pair.stream()
              .allMatch(
                  side -> drivers.stream().anyMatch(driver -> Tags.standsFor(side, driver)))) {
        throw new BadInputException(
            "--contrast names " + String.join(",", pair) + ", so both must be among --drivers");
      }
    }
    for (String name : covariates) {
      if (stimuli.stream().allMatch(one -> Double.isNaN(one.value(name)))) {
        Set<String> names = valueNames(stimuli);
        throw new BadInputException(
            "--covariate names "
                + name
                + ", but "
                + (names.isEmpty()
                    ? "the stimuli carry no number that varies; give them with --events"
                    : "the numbers that vary among the stimuli are "
                        + BadInputException.some(names)));
      }
    }
  }

  /** The names of the numbers that any of some stimuli carries. */
  @API(status = API.Status.INTERNAL)
  public static Set<String> valueNames(Collection<Stimulus> stimuli) {
    return stimuli.stream()
        .flatMap(one -> one.values().keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Saves this design, or returns the restored one. */
  @API(status = API.Status.INTERNAL)
  public Design transfer(StateTransfer state) {
    List<List<String>> pairs = new ArrayList<>(contrasts);
    state.items(pairs, List::of, state::texts);
    return new Design(pools.transfer(state), pairs, state.texts(covariates));
  }
}
