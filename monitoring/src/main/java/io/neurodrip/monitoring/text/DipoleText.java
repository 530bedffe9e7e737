package io.neurodrip.monitoring.text;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.location.Dipole;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** A dictionary's dipoles as a table. */
@API(status = API.Status.INTERNAL)
public final class DipoleText {
  private DipoleText() {}

  public static String of(Legend legend, List<Dipole> dipoles) {
    Table table = new Table("atom", "name", "x, y, z (mm)", "goodness", "place");
    for (int k = 0; k < dipoles.size(); k++) {
      Dipole dipole = dipoles.get(k);
      String goodness = Terminal.format("%.2f", dipole.goodness());
      String place = dipole.isGood() ? dipole.place() : "no single source";
      table.add(k, legend.name(k), position(dipole), goodness, place);
    }
    return table.text()
        + "\nx is to the right, y to the front and z upwards, from between the ears.\n";
  }

  /** A dipole's x, y and z in millimetres. */
  static String position(Dipole dipole) {
    return Arrays.stream(dipole.position())
        .mapToObj(metres -> Terminal.format("%3d", Math.round(1000 * metres)))
        .collect(Collectors.joining(", "));
  }
}
