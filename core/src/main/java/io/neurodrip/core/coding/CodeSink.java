package io.neurodrip.core.coding;

/** Takes final, non-zero codes, in order of position and then of atom. */
@FunctionalInterface
public interface CodeSink {
  /** The atom starts at sample {@code position}. */
  void accept(long position, int atom, float value);
}
