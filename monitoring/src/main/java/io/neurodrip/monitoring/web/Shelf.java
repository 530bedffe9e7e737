package io.neurodrip.monitoring.web;

import io.neurodrip.connectors.records.RecordFolder;
import java.nio.file.Path;
import org.apiguardian.api.API;

/**
 * A folder of takes' records, and whoever keeps their files up to date. Nothing here waits for the
 * work.
 */
@API(status = API.Status.INTERNAL)
public interface Shelf {
  Path folder();

  /** Makes a record's files again from its journal. */
  void file(RecordFolder record);

  /** Writes a take's record from the topics, unless it is being kept anyway. */
  void export(String recording, long take);

  /** Why the last filing or export of the record of some name has failed; empty if it has not. */
  String failure(String name);
}
