package io.neurodrip.core.events;

import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Finds one peak for each occurrence in a flattened stream: that of the template which explains
 * most of it. A peak is final once every rival within half a template's length is known.
 */
@API(status = API.Status.INTERNAL)
public final class EventFinder {
  private final Scanner.Limits limits;
  private final double sfreq;
  private final int reach;
  private final Consumer<Peak> out;
  private final @Nullable Consumer<Peak> provisional;

  /** The winners that may yet explain a peak, and the peaks that are not yet judged. */
  private final List<Peak> won = new ArrayList<>();

  private final List<Peak> waiting = new ArrayList<>();
  private List<Template> templates;
  private Scanner scanner;
  private int seen;

  /** {@code provisional} takes each peak that no rival so far explains, as soon as it has ended. */
  public EventFinder(
      List<Template> templates,
      Scanner.Limits limits,
      double sfreq,
      long start,
      Consumer<Peak> out,
      @Nullable Consumer<Peak> provisional) {
    this.templates = templates;
    this.limits = limits;
    this.sfreq = sfreq;
    this.out = out;
    this.provisional = provisional;
    reach = templates.get(0).waveform().length / 2;
    scanner = new Scanner(templates, limits, sfreq, start, waiting::add);
  }

  /** Takes one frame. One that is not usable leaves the background's level as it is. */
  public void push(float[] frame, boolean isUsable) {
    if (scanner.push(frame, 0, isUsable) && !waiting.isEmpty()) {
      if (provisional != null && seen < waiting.size()) {
        winners().stream()
            .filter(waiting.subList(seen, waiting.size())::contains)
            .forEach(provisional);
      }
      judge(scanner.earliest() - reach);
    }
  }

  private List<Peak> winners() {
    return Rivalry.winners(
        Stream.concat(won.stream(), waiting.stream()).toList(), templates, sfreq);
  }

  private void judge(long before) {
    List<Peak> due = new ArrayList<>(waiting);
    due.removeIf(peak -> peak.to() >= before);
    if (!due.isEmpty()) {
      List<Peak> winners = winners().stream().filter(due::contains).toList();
      winners.forEach(out);
      won.addAll(winners);
      waiting.removeAll(due);
      long oldest = waiting.stream().mapToLong(Peak::from).reduce(before, Math::min) - 2L * reach;
      won.removeIf(peak -> peak.to() < oldest);
    }
    seen = waiting.size();
  }

  /** Every later peak lies at this sample or after it. */
  public long progress() {
    long earliest = scanner.earliest();
    for (Peak peak : waiting) {
      earliest = Math.min(earliest, peak.at());
    }
    return earliest;
  }

  /** Goes on with more templates, after the present ones. */
  public void grow(List<Template> more) {
    StateWriter saved = new StateWriter();
    scanner.transfer(saved, templates.size());
    scanner = new Scanner(more, limits, sfreq, 0, waiting::add);
    scanner.transfer(new StateReader(saved.toBytes()), templates.size());
    templates = more;
  }

  public void finish() {
    scanner.finish();
    judge(Long.MAX_VALUE);
  }

  public void transfer(StateTransfer state) {
    scanner.transfer(state, templates.size());
    state.items(won, () -> Peak.NONE, peak -> peak.transfer(state));
    state.items(waiting, () -> Peak.NONE, peak -> peak.transfer(state));
    seen = waiting.size();
  }
}
