import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Prints one core's multiply-adds a second, with nothing to load and enough sums in flight. It runs
 * from source, so that no module needs the Vector API for it.
 */
final class PeakRate {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final int STEPS = 10_000;
  private static final int SUMS = 8;

  private final float[] kept = new float[SUMS * FLOATS.length()];

  public static void main(String[] arguments) {
    System.out.println(new PeakRate().measure());
  }

  private double measure() {
    double best = 0;
    for (int run = 0; run < 200; run++) {
      long began = System.nanoTime();
      for (int call = 0; call < 100; call++) {
        spin();
      }
      best = Math.max(best, 1e9 * 100 * STEPS * kept.length / (double) (System.nanoTime() - began));
    }
    return best;
  }

  /** With more operations than these, the compiler stops inlining and boxes the vectors. */
  private void spin() {
    FloatVector x = FloatVector.fromArray(FLOATS, kept, 0);
    FloatVector a = x;
    FloatVector b = x;
    FloatVector c = x;
    FloatVector d = x;
    FloatVector e = x;
    FloatVector f = x;
    FloatVector g = x;
    FloatVector h = x;
    for (int step = 0; step < STEPS; step++) {
      a = x.fma(x, a);
      b = x.fma(x, b);
      c = x.fma(x, c);
      d = x.fma(x, d);
      e = x.fma(x, e);
      f = x.fma(x, f);
      g = x.fma(x, g);
      h = x.fma(x, h);
    }
    a.fma(b, c).fma(d, e).fma(f, g).fma(h, x).intoArray(kept, 0);
  }
}
