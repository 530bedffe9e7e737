package io.neurodrip.monitoring.text;

import io.neurodrip.connectors.wire.WatchRecord;
import java.util.List;
import org.apiguardian.api.API;

/** The sites of each label in words, as they stand. */
@API(status = API.Status.INTERNAL)
public final class SiteText {
  private SiteText() {}

  /** A line per site under a heading, or nothing if there is no site. */
  public static String table(List<WatchRecord.Label> labels) {
    Table table =
        new Table("stimulus", "site", "size", "of its baseline", "latency (ms)", "at the end");
    for (WatchRecord.Label label : labels) {
      for (WatchRecord.Site site : label.sites()) {
        String unit = site.waveform() == null ? "" : " " + site.waveform().unit();
        table.add(
            label.label(),
            site.site() + (site.name().isEmpty() ? "" : " (" + site.name() + ")"),
            LabelText.number(site.amplitude() < 10 ? "%.1f" : "%.0f", Math.max(0, site.amplitude()))
                + (Double.isNaN(site.amplitude()) ? "" : unit),
            LabelText.number("%.0f%%", Math.max(0, 100 * site.size())),
            LabelText.number("%.1f", 1000 * site.latency()),
            site.verdict().equals("usual")
                ? LabelText.of(site.reason(), site.expectedDelay())
                : site.verdict());
      }
    }
    return table.size() == 0 ? "" : table.text() + "\n";
  }
}
