package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.records.RecordFolder;
import io.neurodrip.connectors.tables.MasksTable;
import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.NoteRecord;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.TakeSetup;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Deriver;
import io.neurodrip.core.recording.MarkedSpans;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Preview;
import io.neurodrip.core.vitals.TrendMonitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What the page shows of a take's record. It reads one small file and a few seconds of signal,
 * however long the take was.
 */
@API(status = API.Status.INTERNAL)
public record FiledView(RecordFolder folder) {
  /** Raise this when the page's data changes its form, and older records are filed again. */
  private static final int VERSION = 1;

  /** The filters settle in this time. */
  private static final double LEAD_SECONDS = 6;

  private ObjectNode read(String name) {
    try {
      return Json.parse(Files.readAllBytes(folder.path().resolve(name)));
    } catch (IOException | BadInputException e) {
      return Json.object();
    }
  }

  /**
   * Keeps a report's data, made when the record had some {@link RecordFolder#size}. The heading
   * comes last, so it tells that all is filed.
   */
  public void write(ObjectNode data, TakeSetup setup, long size) {
    OutputFile.write(folder.path().resolve(".view.json"), Json.bytes(data));
    ObjectNode heading =
        Json.object()
            .put("version", VERSION)
            .put("filed", size)
            .put("alerts", data.at("/timeline/alerts").size());
    heading.setAll(((ObjectNode) data.path("summary")).deepCopy().retain("began", "time", "ended"));
    heading.set("setup", setup.toJson(List.of()));
    OutputFile.write(folder.path().resolve(".heading.json"), Json.bytes(heading));
  }

  /**
   * Its line in a list of records, with the size at which it was {@code filed}; that is −1 if it
   * has not been.
   */
  public ObjectNode heading() {
    ObjectNode stored = read(".heading.json");
    return (stored.path("version").asInt() == VERSION ? stored : Json.object().put("filed", -1))
        .put("recording", folder.recording())
        .put("take", folder.take());
  }

  public boolean isStale() {
    return heading().path("filed").asLong() != folder.size();
  }

  /** The report's data, with the notes that have been added since. */
  public ObjectNode data() {
    ObjectNode data = read(".view.json");
    Notes notes = new Notes(Integer.MAX_VALUE);
    notes.restore(data.path("timeline"));
    folder.laterNotes().read(result -> notes.add(Binding.read(result.json(), NoteRecord.class)));
    notes.write(data.withObjectProperty("timeline"), Timeline.MAX_DRAWN);
    return data;
  }

  /** The stretch around a time, with its masks, stimuli and traces. */
  public ObjectNode trace(double time) {
    ObjectNode heading = heading();
    ObjectNode stretch = new Timeline(0).around(time, heading.path("time").asDouble());
    double start = stretch.path("start").asDouble();
    double end = start + stretch.path("seconds").asDouble();
    Path masks = folder.path().resolve("masks.tsv");
    if (Files.exists(masks)) {
      MasksTable.read(masks, notice -> {}).stream()
          .filter(mask -> mask.end() > start && mask.onset() < end)
          .map(Results::of)
          .forEach(stretch.withArrayProperty("masks")::add);
    }
    List<Stimulus> stimuli = new ArrayList<>();
    Path events = folder.path().resolve("events.tsv");
    if (Files.exists(events)) {
      try (TextTable table = new TextTable(events, "onset", notice -> {})) {
        while (table.next() && table.number(0) < end) {
          if (table.number(0) >= start && !MarkedSpans.isOne(table.text(2), table.number(1))) {
            stimuli.add(new Stimulus(table.number(0), table.text(2)));
          }
        }
      }
    }
    return complete(
        stretch, TakeSetup.from(heading.path("setup")).orElse(TakeSetup.UNKNOWN), stimuli);
  }

  /**
   * Adds the traces, and those of some stimuli that lie in it, to a stretch from {@link
   * Timeline#around}.
   */
  public ObjectNode complete(ObjectNode stretch, TakeSetup setup, Collection<Stimulus> stimuli) {
    double start = stretch.path("start").asDouble();
    double end = start + stretch.path("seconds").asDouble();
    stretch.remove("since");
    previews(start, end, setup).forEach(stretch.putArray("traces")::add);
    stimuli.stream()
        .filter(one -> one.onset() >= start && one.onset() < end)
        .map(Pictures::of)
        .forEach(stretch.putArray("stimuli")::add);
    return stretch;
  }

  /** The records of the topic {@code previews} between two times, made again from the signal. */
  public List<ObjectNode> previews(double from, double to, TakeSetup setup) {
    List<ObjectNode> pieces = new ArrayList<>();
    try {
      folder
          .signal()
          .ifPresent(
              signal -> {
                Deriver montage = new Deriver(setup.montage(), signal.layout(), folder.recording());
                TrendMonitor monitor =
                    new TrendMonitor(
                        montage.layout(),
                        setup.channels(),
                        folder.recording(),
                        StateTransfer.VERSION,
                        null,
                        new TrendMonitor.Results() {
                          @Override
                          public void preview(Preview preview) {
                            if (preview.onset() > from - 0.5 && preview.onset() < to) {
                              pieces.add(Pictures.of(preview, 0));
                            }
                          }
                        });
                signal.read(
                    Math.floor(from - LEAD_SECONDS),
                    to + 1,
                    block -> monitor.push(montage.apply(block)));
              });
    } catch (BadInputException e) {
      // The job has refused this take too, as it has no channel to show.
    }
    return pieces;
  }
}
