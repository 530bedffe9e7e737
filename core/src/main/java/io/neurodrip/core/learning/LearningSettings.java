package io.neurodrip.core.learning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What to learn. What is null follows from the kind of channels.
 *
 * @param length of an atom, in seconds
 * @param seeded the labels whose stimulus-locked averages become atoms
 * @param whiten whether atoms are learned against the background, or else by plain least squares.
 *     Atoms of full rank, and those of a raw signal, are always learned by least squares.
 */
public record LearningSettings(
    @Nullable Integer atoms,
    @Nullable Double length,
    boolean fullRank,
    List<String> seeded,
    long seed,
    boolean whiten)
    implements Serializable {
  public static final LearningSettings DEFAULTS =
      new LearningSettings(null, null, false, List.of(), 0, true);

  private static final int MAX_ATOMS = 256;

  public LearningSettings {
    seeded = seeded.stream().map(Stimulus::canonical).distinct().toList();
    if (atoms != null && (atoms < 1 || atoms > MAX_ATOMS)) {
      throw new BadInputException("--atoms must be 1 to " + MAX_ATOMS + ", not " + atoms);
    }
    if (length != null) {
      BadInputException.requirePositive("--length", length);
    }
    if (seeded.size() > Objects.requireNonNullElse(atoms, MAX_ATOMS)) {
      throw new BadInputException(
          "--seed-atoms names " + seeded.size() + " labels, more than --atoms allows");
    }
  }

  /** Learns by plain least squares. */
  public LearningSettings(
      @Nullable Integer atoms,
      @Nullable Double length,
      boolean fullRank,
      List<String> seeded,
      long seed) {
    this(atoms, length, fullRank, seeded, seed, false);
  }

  /** Saves these settings, or returns the restored ones. */
  public LearningSettings transfer(StateTransfer state) {
    int count = state.integer(atoms == null ? 0 : atoms);
    return new LearningSettings(
        count == 0 ? null : count,
        state.optional(length),
        state.flag(fullRank),
        state.texts(seeded),
        state.integer(seed),
        state.version() >= 6 && state.flag(whiten));
  }
}
