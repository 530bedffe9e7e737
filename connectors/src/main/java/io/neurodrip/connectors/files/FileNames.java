package io.neurodrip.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;
import org.apiguardian.api.API;

/** Makes names of files from users' text, which is never taken for a path. */
@API(status = API.Status.INTERNAL)
public final class FileNames {
  private static final int MAX_LENGTH = 60;

  private FileNames() {}

  /** An id that is no plain name is made into one, with a hash to keep it apart from others. */
  public static String plain(String id) {
    String plain =
        id.substring(0, Math.min(MAX_LENGTH, id.length())).replaceAll("^-|[^A-Za-z0-9_-]", "_");
    return plain.equals(id)
        ? id
        : plain + "." + UUID.nameUUIDFromBytes(id.getBytes(UTF_8)).toString().substring(0, 8);
  }
}
