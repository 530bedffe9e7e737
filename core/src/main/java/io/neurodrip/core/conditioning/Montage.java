package io.neurodrip.core.conditioning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * How the EEG channels of a recording are combined, before anything else is done with them.
 *
 * @param reference {@link #AVERAGE}, or the channels whose mean is subtracted from every EEG
 *     channel; none to leave them as recorded
 * @param bipolar {@link #LONGITUDINAL}, or chains such as {@code Fp1-F3-C3}, whose differences
 *     replace the EEG channels
 */
public record Montage(List<String> reference, List<String> bipolar) implements Serializable {
  public static final String AVERAGE = "average";
  public static final String LONGITUDINAL = "longitudinal";
  public static final Montage AS_RECORDED = new Montage(List.of(), List.of());

  /**
   * Ends the montage of a recording that began in state format 6 or earlier, whose channels must
   * stay as they were.
   */
  static final String SCALP_ONLY = "scalp-only";

  private static final List<String> KINDS = List.of("as recorded", "reference", "bipolar");

  public Montage {
    reference = List.copyOf(reference);
    bipolar = List.copyOf(bipolar);
    if (!reference.isEmpty() && !bipolar.isEmpty()) {
      throw new BadInputException(
          "bipolar channels have no reference, so give --reference or --bipolar, not both");
    }
    for (String chain : bipolar) {
      if (!chain.equalsIgnoreCase(LONGITUDINAL) && !chain.matches("[^-]+(-[^-]+)+")) {
        throw new BadInputException(
            "--bipolar takes longitudinal, or chains of electrodes such as Fp1-F3-C3, not '"
                + chain
                + "'");
      }
    }
  }

  /** Saves this montage, or returns the restored one. */
  public Montage transfer(StateTransfer state) {
    Montage stored = new Montage(state.texts(reference), state.texts(bipolar));
    return state.version() >= 7 || stored.bipolar.isEmpty()
        ? stored
        : new Montage(
            List.of(), Stream.concat(stored.bipolar.stream(), Stream.of(SCALP_ONLY)).toList());
  }

  /** As a dictionary or a decoder keeps it: its kind, and then its channels or chains. */
  @API(status = API.Status.INTERNAL)
  public List<String> words() {
    return Stream.of(
            List.of(KINDS.get(!reference.isEmpty() ? 1 : bipolar.isEmpty() ? 0 : 2)),
            reference,
            bipolar)
        .flatMap(List::stream)
        .filter(word -> !word.equals(SCALP_ONLY))
        .toList();
  }

  /** Empty for a model that does not tell its montage. */
  @API(status = API.Status.INTERNAL)
  public static Optional<Montage> ofWords(List<String> words) {
    if (words.isEmpty()) {
      return Optional.empty();
    }
    List<String> rest = words.subList(1, words.size());
    return Optional.of(
        switch (KINDS.indexOf(words.get(0))) {
          case 0 -> AS_RECORDED;
          case 1 -> new Montage(rest, List.of());
          case 2 -> new Montage(List.of(), rest);
          default ->
              throw new BadInputException(
                  "a montage begins with one of "
                      + String.join(", ", KINDS)
                      + ", not '"
                      + words.get(0)
                      + "'");
        });
  }

  /** That of a model, unless this one changes the channels itself. */
  @API(status = API.Status.INTERNAL)
  public Montage or(List<String> ofModel) {
    return equals(AS_RECORDED) ? ofWords(ofModel).orElse(this) : this;
  }

  /** A sentence, if a {@code model} has been learned with another montage than this one. */
  @API(status = API.Status.INTERNAL)
  public Optional<String> clash(String model, List<String> ofModel) {
    return ofWords(ofModel)
        .filter(other -> !other.flags().equalsIgnoreCase(flags()))
        .map(
            other ->
                "the %s was learned with %s, but the recording is read with %s"
                    .formatted(model, other.flags(), flags()));
  }

  private String flags() {
    List<String> words = words();
    return words.size() == 1
        ? "its own reference"
        : "--" + words.get(0) + " " + String.join(",", words.subList(1, words.size()));
  }
}
