package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The reading of one recording: what its user said of it, and every file that is open for it. */
@API(status = API.Status.INTERNAL)
public final class Reading implements Closeable {
  public final Path path;
  public final Recordings.Hints hints;
  public final Consumer<String> notices;
  public final Remarks remarks = new Remarks();
  private final List<Closeable> open = new ArrayList<>();

  public Reading(Path path, Recordings.Hints hints, Consumer<String> notices) {
    this.path = path;
    this.hints = hints;
    this.notices = notices;
  }

  public OpenFile open(Path file) {
    OpenFile opened = new OpenFile(file, FileErrors.open(file));
    open.add(opened);
    return opened;
  }

  public Spool spool() {
    Spool spool = new Spool(path);
    open.add(spool);
    return spool;
  }

  /** The file's name without its extension. */
  public String stem() {
    return stemOf(path);
  }

  static String stemOf(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*(\\.gz)?$", "");
  }

  List<Path> neighbours(Predicate<String> wanted) {
    return filesIn(Objects.requireNonNull(path.toAbsolutePath().getParent()), wanted).stream()
        .map(file -> path.resolveSibling(file.getFileName()))
        .toList();
  }

  static List<Path> filesIn(Path folder, Predicate<String> wanted) {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(
              file -> wanted.test(String.valueOf(file.getFileName())) && Files.isRegularFile(file))
          .sorted()
          .toList();
    } catch (IOException e) {
      // A folder may be closed to listing, though its files can be read.
      return List.of();
    }
  }

  /**
   * The first of some files that lies in the same folder, in any case. A header cannot point
   * elsewhere.
   */
  public Optional<Path> beside(String... names) {
    return Arrays.stream(names)
        .map(name -> name.replaceFirst("(?s).*[/\\\\]", ""))
        .flatMap(name -> Stream.<Predicate<String>>of(name::equals, name::equalsIgnoreCase))
        .flatMap(wanted -> neighbours(wanted).stream())
        .findFirst();
  }

  /**
   * The part that a header names. After a renaming of all parts, it has this file's stem instead.
   */
  public Optional<Path> part(String named, String extension) {
    String own = named.contains(".") ? named.substring(named.lastIndexOf('.')) : extension;
    return beside(named, stem() + own);
  }

  /** A number of channels that a header claims. */
  public int channels(double claimed) {
    if (!(claimed >= 1 && claimed <= Layout.MAX_CHANNELS && claimed == Math.rint(claimed))) {
      throw error(
          "claims %s channels, but a recording has 1 to %s"
              .formatted(BadInputException.plain(claimed), Layout.MAX_CHANNELS));
    }
    return (int) claimed;
  }

  public Layout layout(double sfreq, List<Channel> channels) {
    Layout.checkRate("the sampling rate of " + path, sfreq);
    channels(channels.size());
    return new Layout(sfreq, ChannelNames.distinct(channels));
  }

  /** This file is the subject of the remark. */
  public void notice(String remark) {
    notices.accept(path + " " + remark);
  }

  public BadInputException error(String complaint) {
    return new BadInputException(path + " " + complaint);
  }

  @Override
  public void close() {
    open.forEach(file -> FileErrors.close(path, file));
  }
}
