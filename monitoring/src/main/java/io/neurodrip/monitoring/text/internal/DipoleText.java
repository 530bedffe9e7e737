package io.neurodrip.monitoring.text.internal;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.location.internal.Dipole;
import io.neurodrip.monitoring.text.Terminal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A dictionary's dipoles as a table. */
public final class DipoleText {
  private DipoleText() {}

  public static String of(Legend legend, List<Dipole> dipoles) {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("atom", "name", "x, y, z (mm)", "goodness", "place")));
    for (int k = 0; k < dipoles.size(); k++) {
      Dipole dipole = dipoles.get(k);
      rows.add(
          List.of(
              Integer.toString(k),
              legend.name(k),
              position(dipole),
              Terminal.format("%.2f", dipole.goodness()),
              dipole.isGood() ? dipole.place() : "no single source"));
    }
    return Terminal.table(rows)
        + "\nx is to the right, y to the front and z upwards, from between the ears.\n";
  }

  /** In millimetres. */
  static String position(Dipole dipole) {
    return Arrays.stream(dipole.position())
        .mapToObj(metres -> Terminal.format("%3d", Math.round(1000 * metres)))
        .collect(Collectors.joining(", "));
  }
}
