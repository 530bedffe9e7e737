package io.neurodrip.cli.options;

import java.util.List;
import org.apiguardian.api.API;

/** The names that an option lists with commas. */
@API(status = API.Status.INTERNAL)
public final class TypedNames {
  private TypedNames() {}

  /** Without the spaces around each, and without empty ones. */
  public static List<String> of(List<String> typed) {
    return typed.stream().map(String::strip).filter(name -> !name.isEmpty()).toList();
  }
}
