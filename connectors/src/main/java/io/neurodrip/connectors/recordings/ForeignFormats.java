package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.files.Shell;
import io.neurodrip.core.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The formats that MNE-Python reads and neurodrip does not. Each is refused with a line that
 * converts it.
 */
final class ForeignFormats {
  /** The way out for a file that is of no format that is known. */
  static final String ADVICE = "export it as EDF, or convert it to FIF with MNE-Python";

  /**
   * One format.
   *
   * @param reader MNE's function, called on the path {@code f}
   * @param source given a file or a folder and its first bytes, the path that this function takes,
   *     if it is of this format
   */
  private record Format(
      String name, String reader, BiFunction<Reading, String, Optional<Path>> source) {}

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              "CTF",
              "read_raw_ctf(f)",
              (given, start) ->
                  folder(given, ".*\\.ds")
                      .or(() -> starts(given, start, "MEG4.(CP|RS)").map(ForeignFormats::parent))),
          new Format(
              "EGI (Magstim), in MFF",
              "read_raw_egi(f)",
              (given, start) -> folder(given, ".*\\.mff")),
          new Format(
              "EGI (Magstim), as simple binary",
              "read_raw_egi(f)",
              (given, start) ->
                  starts(given, start, "\0\0\0[\2-\7][\7\10]")
                      .filter(file -> named(given, ".*\\.(raw|egi)").isPresent())),
          new Format(
              "KIT, Yokogawa or Ricoh",
              "read_raw_kit(f)",
              (given, start) -> named(given, ".*\\.(con|sqd)")),
          new Format(
              "ANT Neuro",
              "read_raw_ant(f)",
              (given, start) ->
                  starts(given, start, "R(IFF.{4}|F64.{8})CNT ")
                      .or(() -> part(given, "evt", ".cnt"))),
          new Format(
              "Neuroscan",
              "read_raw_cnt(f)",
              (given, start) ->
                  starts(given, start, "Version \\d\\.\\d\0").or(() -> named(given, ".*\\.cnt"))),
          new Format(
              "Nihon Kohden",
              "read_raw_nihon(f)",
              (given, start) ->
                  starts(given, start, "(EEG|DAE)-\\d{4}|QI-403A")
                      .or(() -> named(given, ".*\\.(21e|pnt|11d)"))
                      .map(file -> given.beside(given.stem() + ".eeg").orElse(file))),
          new Format(
              "Persyst", "read_raw_persyst(f)", (given, start) -> part(given, "lay|dat", ".lay")),
          new Format(
              "Curry (Compumedics Neuroscan)",
              "read_raw_curry(f)",
              (given, start) ->
                  named(given, ".*\\.cdt(\\.(dp[ao]|ce[fo]))?")
                      .map(file -> given.beside(given.stem()).orElse(file))
                      .or(() -> part(given, "dat|dap|rs3|ce[fo]", ".dap"))),
          new Format(
              "Nicolet",
              "read_raw_nicolet(f, 'eeg')",
              (given, start) ->
                  part(given, "data|head", ".head")
                      .flatMap(head -> given.beside(given.stem() + ".data"))),
          new Format(
              "Nexstim eXimia", "read_raw_eximia(f)", (given, start) -> named(given, ".*\\.nxe")),
          new Format(
              "Neuroelectrics", "read_raw_nedf(f)", (given, start) -> named(given, ".*\\.nedf")),
          new Format(
              "Blackrock",
              "read_raw_nsx(f)",
              (given, start) -> starts(given, start, "NEURAL(CD|SG)|BRSMPGRP")),
          new Format(
              "Neuralynx", "read_raw_neuralynx(f)", (given, start) -> holder(given, ".*\\.ncs")),
          new Format(
              "the Mayo Clinic's MEF",
              "read_raw_mef(f)",
              (given, start) -> folder(given, ".*\\.mefd")),
          new Format(
              "4D Neuroimaging (BTi)",
              "read_raw_bti(f, head_shape_fname=None)",
              (given, start) -> among(given, "[ce],rf.*")),
          new Format(
              "the FIL's optically pumped magnetometers",
              "read_raw_fil(f)",
              (given, start) -> named(given, ".*_meg\\.bin")),
          new Format(
              "Tristan's Artemis 123",
              "read_raw_artemis123(f)",
              (given, start) ->
                  named(given, "artemis.*\\.(bin|txt)")
                      .flatMap(file -> given.beside(given.stem() + ".bin"))),
          new Format(
              "NIRx",
              "read_raw_nirx(f)",
              (given, start) ->
                  holder(given, ".*\\.wl[12]")
                      .or(() -> part(given, "hdr", ".wl1").map(ForeignFormats::parent))),
          new Format(
              "near-infrared light, in SNIRF",
              "read_raw_snirf(f)",
              (given, start) -> named(given, ".*\\.snirf")),
          new Format(
              "Hitachi",
              "read_raw_hitachi(f)",
              (given, start) -> starts(given, start, "Header,*\\s+File Version")),
          new Format(
              "ISS Imagent (BOXY)",
              "read_raw_boxy(f)",
              (given, start) -> starts(given, start, "BOXY\\.EXE")),
          new Format(
              "SR Research's EyeLink",
              "read_raw_eyelink(f)",
              (given, start) -> starts(given, start, "\\*\\* CONVERTED FROM")));

  private static final Format FIELDTRIP =
      new Format(
          "FieldTrip", "read_raw_fieldtrip(f, None)", (given, start) -> named(given, ".*\\.mat"));

  private ForeignFormats() {}

  /** Refuses a file of such a format, or a folder, whose {@code start} is empty. */
  static void refuse(Reading given, String start) {
    for (Format format : FORMATS) {
      Optional<Path> source = format.source.apply(given, start);
      if (source.isPresent()) {
        throw given.error(
            "is a recording of "
                + format.name
                + ", a format that neurodrip does not read. "
                + conversion(format, source.get()));
      }
    }
  }

  /** Adds a way out to the refusal of a MATLAB file that may be FieldTrip's. */
  static BadInputException ofMatlab(Reading given, BadInputException refusal) {
    return FIELDTRIP
        .source
        .apply(given, "")
        .map(
            source ->
                new BadInputException(
                    refusal.getMessage()
                        + ". If it is FieldTrip's, neurodrip does not read it. "
                        + conversion(FIELDTRIP, source),
                    refusal))
        .orElse(refusal);
  }

  /** The paths are arguments, so nothing in them is taken for Python. */
  private static String conversion(Format format, Path source) {
    Path whole = source.toAbsolutePath().normalize();
    String target =
        String.valueOf(whole.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "") + "_raw.fif";
    return "Convert it to FIF with MNE-Python: python3 -c \"import sys, mne; f = sys.argv[1]; mne.io.%s.save(sys.argv[2])\" %s %s"
        .formatted(format.reader, Shell.word(whole.toString()), Shell.word(target));
  }

  private static boolean matches(@Nullable Path path, String pattern) {
    return path != null && String.valueOf(path.getFileName()).matches("(?is)" + pattern);
  }

  private static Path parent(Path file) {
    return Objects.requireNonNull(file.toAbsolutePath().getParent());
  }

  private static Optional<Path> named(Reading given, String pattern) {
    return Optional.of(given.path)
        .filter(path -> matches(path, pattern) && !Files.isDirectory(path));
  }

  private static Optional<Path> starts(Reading given, String start, String pattern) {
    return Optional.of(given.path).filter(path -> start.matches("(?s)(" + pattern + ").*"));
  }

  /** A folder of some name, given itself or by a file in it. */
  private static Optional<Path> folder(Reading given, String pattern) {
    Path whole = given.path.toAbsolutePath().normalize();
    return Optional.ofNullable(Files.isDirectory(whole) ? whole : whole.getParent())
        .filter(path -> matches(path, pattern));
  }

  /** A file of some name, given itself or by its folder. */
  private static Optional<Path> among(Reading given, String pattern) {
    return Files.isDirectory(given.path)
        ? Reading.filesIn(given.path, name -> name.matches("(?is)" + pattern)).stream().findFirst()
        : named(given, pattern);
  }

  /** The folder of such a file. */
  private static Optional<Path> holder(Reading given, String pattern) {
    return among(given, pattern).map(ForeignFormats::parent);
  }

  /** The header that shares its stem with a file of some extensions. */
  private static Optional<Path> part(Reading given, String extensions, String header) {
    return named(given, ".*\\.(" + extensions + ")")
        .flatMap(file -> given.beside(given.stem() + header));
  }
}
