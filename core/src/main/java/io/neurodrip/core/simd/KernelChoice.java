package io.neurodrip.core.simd;

import java.util.Objects;

/**
 * Picks the kernels once. The SIMD class is found by name, as it cannot load without its module.
 */
final class KernelChoice {
  static final Kernels BEST = choose();

  private KernelChoice() {}

  private static Kernels choose() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return new ScalarKernels("start Java with --add-modules jdk.incubator.vector for SIMD");
    }
    try {
      return Class.forName(KernelChoice.class.getPackageName() + ".VectorKernels")
          .asSubclass(Kernels.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      return new ScalarKernels("SIMD is unavailable: " + cause.getMessage());
    }
  }
}
