package io.neurodrip.monitoring.text;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.dictionary.Seed;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.learning.Learner;
import java.util.List;
import java.util.Objects;

/** A dictionary's atoms as a table. */
public final class DictionaryText {
  private DictionaryText() {}

  public static String of(Legend legend) {
    return table(legend, new double[0], List.of());
  }

  public static String of(Learner.Learned learned) {
    Dictionary dictionary = learned.dictionary();
    Atoms atoms = dictionary.atoms();
    Band band = Objects.requireNonNull(dictionary.band());
    return Terminal.format(
            "Learned dictionary %s from %.0f s: atoms of %.2f s on %s at %s Hz, %s, lambda %.4g\n\n",
            dictionary.id(),
            learned.seconds(),
            atoms.length() / dictionary.sfreq(),
            Terminal.counted(atoms.channels(), "channel", "channels"),
            plain(dictionary.sfreq()),
            band.equals(Conditioning.ALL)
                ? "unfiltered"
                : "band " + plain(band.low()) + "-" + plain(band.high()) + " Hz",
            Objects.requireNonNull(dictionary.reg()))
        + table(
            AtomNames.legend(dictionary),
            learned.shares(),
            dictionary.whitening() == null ? List.of() : dictionary.whitening().profiles());
  }

  private static String standing(AtomProfile profile) {
    String kind =
        profile.isRhythm() ? Terminal.format(" in bursts of %.1f Hz", profile.frequency()) : "";
    return profile.isBackground()
        ? "no more than background" + kind
        : Terminal.format("%.1f times its background", profile.standsOut()) + kind;
  }

  private static String table(Legend legend, double[] shares, List<AtomProfile> profiles) {
    Table table =
        new Table(
            "atom",
            "name",
            shares.length > 0 ? "variance" : "",
            profiles.isEmpty() ? "" : "stands out");
    for (int k = 0; k < legend.names().size(); k++) {
      String share = k < shares.length ? Terminal.format("%.1f%%", 100 * shares[k]) : "";
      table.add(k, legend.name(k), share, k < profiles.size() ? standing(profiles.get(k)) : "");
    }
    StringBuilder text = new StringBuilder(table.text());
    if (legend.names().stream().anyMatch(name -> name.endsWith("?"))) {
      text.append("\nA name with ? is a suggestion; change it with neurodrip name.\n");
    }
    for (Seed seed : legend.seeds()) {
      text.append(
          "Atom %s is bound to look driven by %s on the data that made it, so it is judged only on later data.\n"
              .formatted(seed.atom(), Terminal.safe(seed.label())));
    }
    return text.toString();
  }
}
