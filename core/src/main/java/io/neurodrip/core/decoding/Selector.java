package io.neurodrip.core.decoding;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the evidence of flashes for the options that they lit, until one is likely enough.
 *
 * <p>If the user attends to one option, exactly the flashes that lit it evoke the response. So an
 * option's log likelihood is the sum of its flashes' log likelihood ratios, and all are equally
 * likely beforehand.
 */
@API(status = API.Status.INTERNAL)
public final class Selector {
  /** A pause this long ends a selection. */
  private static final double PAUSE_SECONDS = 3;

  /** Once every option has been lit this often, more flashes are unlikely to help. */
  private static final int MAX_REPETITIONS = 30;

  /**
   * How a selection has ended.
   *
   * @param choice null if it cannot be told
   * @param likeliest and {@code probability} are given either way
   * @param start the onset of its first flash, and {@code onset} that of its last
   */
  public record Selection(
      String name,
      @Nullable String choice,
      String likeliest,
      double probability,
      int flashes,
      int masked,
      double start,
      double onset) {}

  private static final class Option {
    double evidence;
    int lit;
  }

  private final Consumer<Selection> out;
  private final Map<String, Option> options = new TreeMap<>();
  private String name = "";
  private int choices;
  private int flashes;
  private int masked;
  private double start;
  private double last;

  /** Flashes before this onset were shown before the last answer could be known. */
  private double answered = Double.NEGATIVE_INFINITY;

  private boolean isAnswered;

  public Selector(Consumer<Selection> out) {
    this.out = out;
  }

  /** Takes flashes in order, each with what its trial showed {@code wait} seconds later. */
  public void add(
      double onset, Flash flash, DecoderModel.Verdict verdict, double wait, double certainty) {
    boolean isSame = flash.selection().equals(name);
    if (!isSame || onset > last + PAUSE_SECONDS) {
      giveUp();
    }
    if (isSame && isAnswered && (!name.isEmpty() || onset < answered)) {
      return;
    }
    isAnswered = false;
    name = flash.selection();
    start = flashes++ == 0 ? onset : start;
    last = onset;
    choices = Math.max(choices, flash.choices());
    masked += verdict.decision().isMasked() ? 1 : 0;
    for (String lit : flash.options()) {
      if (options.size() < Flash.MAX_OPTIONS || options.containsKey(lit)) {
        Option option = options.computeIfAbsent(lit, key -> new Option());
        option.evidence += verdict.evidence();
        option.lit++;
      }
    }
    int rarest = options.values().stream().mapToInt(option -> option.lit).min().orElse(0);
    // Until options come round again, there may be more that have not been lit.
    boolean knowsAll = choices > 0 || rarest >= 2;
    Selection now = selection(true);
    if ((knowsAll && now.probability >= certainty) || rarest >= MAX_REPETITIONS) {
      finish(now.probability >= certainty ? now : selection(false));
      isAnswered = true;
      answered = onset + wait;
    }
  }

  private Selection selection(boolean chosen) {
    // Those that were never lit have no evidence.
    double[] logs =
        Arrays.copyOf(
            options.values().stream().mapToDouble(option -> option.evidence).toArray(),
            Math.max(choices, options.size()));
    int best = Softmax.best(Arrays.copyOf(logs, options.size()));
    String likeliest = List.copyOf(options.keySet()).get(best);
    String choice = chosen ? likeliest : null;
    double probability = Softmax.of(logs)[best];
    return new Selection(name, choice, likeliest, probability, flashes, masked, start, last);
  }

  /**
   * No flash before this onset will follow. A selection whose flashes have stopped cannot be told.
   */
  public void advance(double complete) {
    if (complete > last + PAUSE_SECONDS) {
      giveUp();
    }
  }

  private void giveUp() {
    if (flashes > 0) {
      finish(selection(false));
    }
  }

  private void finish(Selection selection) {
    out.accept(selection);
    options.clear();
    flashes = 0;
    masked = 0;
    choices = 0;
  }

  public void transfer(StateTransfer state) {
    state.entries(
        options,
        Option::new,
        option -> {
          option.evidence = state.real(option.evidence);
          option.lit = state.integer(option.lit);
          return option;
        });
    name = state.text(name);
    choices = state.integer(choices);
    flashes = state.integer(flashes);
    masked = state.integer(masked);
    start = state.real(start);
    last = state.real(last);
    answered = state.real(answered);
    isAnswered = state.flag(isAnswered);
  }
}
