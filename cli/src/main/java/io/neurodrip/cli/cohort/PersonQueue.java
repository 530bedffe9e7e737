package io.neurodrip.cli.cohort;

import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.cohort.Participant;
import io.neurodrip.connectors.cohort.PersonFolder;
import io.neurodrip.core.BadInputException;
import io.neurodrip.jobs.analysis.SlowWork;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Takes every person through a {@link PersonStudy}, as many at a time as there are cores, unless an
 * earlier run has done so.
 */
@API(status = API.Status.INTERNAL)
public final class PersonQueue {
  /** What the learning of one person may need. */
  private static final long BYTES_EACH = 256 << 20;

  /** Each person's results, or else why there are none; by id, in the order of the people. */
  public final Map<String, PersonFolder.Done> done = new LinkedHashMap<>();

  public final Map<String, String> failures = new LinkedHashMap<>();

  private final PersonStudy study;
  private final Path results;
  private final String settings;
  private final AtomicInteger resumed = new AtomicInteger();
  private volatile @Nullable UncheckedIOException writeFailure;

  /** {@code settings} are all that a person's results depend on, as a text. */
  public PersonQueue(PersonStudy study, Path results, String settings) {
    this.study = study;
    this.results = results;
    this.settings = settings;
  }

  public void run(List<Participant> people) {
    Console console = study.console();
    Runtime machine = Runtime.getRuntime();
    long atOnce = Math.min(machine.availableProcessors(), machine.maxMemory() / BYTES_EACH);
    ExecutorService threads = Executors.newFixedThreadPool((int) Math.max(1, atOnce));
    try {
      List<Future<PersonFolder.Done>> pending =
          people.stream().map(person -> threads.submit(() -> resume(person))).toList();
      for (int i = 0; i < people.size(); i++) {
        String id = people.get(i).id();
        console.progress("person " + (i + 1) + " of " + people.size(), (double) i / people.size());
        try {
          done.put(id, SlowWork.result(pending.get(i)));
        } catch (RuntimeException e) {
          // A full disk under the results would fail all the others too.
          if (writeFailure != null) {
            throw writeFailure;
          }
          String reason =
              e instanceof BadInputException || e instanceof UncheckedIOException
                  ? String.valueOf(e.getMessage())
                  : "a fault in neurodrip: " + e;
          console.notice(id + " is left out: " + reason);
          for (Participant.Run run : people.get(i).runs()) {
            reason = run.withoutFolders(reason);
          }
          failures.put(id, reason);
        }
        if (10 * (i + 1) / people.size() > 10 * i / people.size() && i + 1 < people.size()) {
          console.notice((i + 1) + " of " + people.size() + " people are done");
        }
      }
    } finally {
      threads.shutdownNow();
    }
    if (resumed.get() > 0) {
      console.notice(
          "resumed: " + resumed + " of " + people.size() + " people had been done before");
    }
  }

  /** Results are always read from the folder, so that a resumed study equals an unbroken one. */
  private PersonFolder.Done resume(Participant person) {
    PersonFolder folder = new PersonFolder(results, person.id());
    String fingerprint = PersonFolder.fingerprint(person, settings);
    Optional<PersonFolder.Done> earlier = folder.read(fingerprint);
    if (earlier.isPresent()) {
      resumed.incrementAndGet();
      return earlier.get();
    }
    PersonStudy.Result result = study.run(person);
    try {
      folder.write(result.done(), result.coded(), result.starts(), fingerprint);
    } catch (UncheckedIOException e) {
      writeFailure = e;
      throw e;
    }
    return folder.read(fingerprint).orElseThrow();
  }
}
