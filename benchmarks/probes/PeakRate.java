import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Prints one core's multiply-adds a second, with nothing to load and enough sums in flight. It runs
 * from source, so that no module needs the Vector API for it.
 */
final class PeakRate {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final int STEPS = 10_000;
  private static final int SUMS = 10;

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

  private FloatVector load(int sum) {
    return FloatVector.fromArray(FLOATS, kept, sum * FLOATS.length());
  }

  private void spin() {
    FloatVector half = FloatVector.broadcast(FLOATS, 0.5f);
    FloatVector a = load(0);
    FloatVector b = load(1);
    FloatVector c = load(2);
    FloatVector d = load(3);
    FloatVector e = load(4);
    FloatVector f = load(5);
    FloatVector g = load(6);
    FloatVector h = load(7);
    FloatVector i = load(8);
    FloatVector j = load(9);
    for (int step = 0; step < STEPS; step++) {
      a = half.fma(half, a);
      b = half.fma(half, b);
      c = half.fma(half, c);
      d = half.fma(half, d);
      e = half.fma(half, e);
      f = half.fma(half, f);
      g = half.fma(half, g);
      h = half.fma(half, h);
      i = half.fma(half, i);
      j = half.fma(half, j);
    }
    a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).add(i).add(j).mul(0).intoArray(kept, 0);
  }
}
