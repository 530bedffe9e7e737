package io.neurodrip.cli.options.internal;

import java.util.List;

/** The names that an option lists with commas. */
public final class TypedNames {
  private TypedNames() {}

  /** Without the spaces around each, and without empty ones. */
  public static List<String> of(List<String> typed) {
    return typed.stream().map(String::strip).filter(name -> !name.isEmpty()).toList();
  }
}
