package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A label's atom as weights on the signal, with what its baseline trials gave under them.
 *
 * <p>The baseline is kept in folds. Each fold is scored with the template of the others, and the
 * filter is the mean of those templates. A template that was scored on its own trials would look
 * far clearer than it is, and then every later trial would look like a loss.
 */
final class MatchedFilter {
  private final Timescale scale;

  /** The channels that it uses. */
  final BitSet channels = new BitSet();

  /** Over the span. White background gives an output of about unit size. */
  private Matrix weights;

  /** The baseline's mean output, by frame of shift from minus the reach on. */
  private double[] outputs;

  /** The correlation of the background's outputs, by frame of lag. */
  private double[] correlations;

  /** The whitened power of noise that is left in the baseline's mean. */
  double baselineNoise;

  /** The share of the whitened mean's energy that other labels' responses do not explain. */
  double ownShare;

  MatchedFilter(Timescale scale, int channels) {
    this.scale = scale;
    weights = new Matrix(scale.length(), channels);
    outputs = new double[2 * scale.reach() + 1];
    correlations = new double[scale.length()];
  }

  /**
   * Fits a filter to two folds or more.
   *
   * @param overlaps what the responses to other labels add to the mean, over the span
   */
  static MatchedFilter fit(
      Timescale scale,
      List<TrialSums> folds,
      BitSet channels,
      Region region,
      Whitener whitener,
      List<Matrix> overlaps) {
    Denoiser denoiser = new Denoiser(region.window(scale.length()));
    List<Matrix> means = folds.stream().map(TrialSums::mean).toList();
    List<Matrix> spans = means.stream().map(scale::span).toList();
    List<Matrix> white = spans.stream().map(whitener::whiten).toList();
    FoldedMean all = new FoldedMean(folds, white);
    double baselineNoise = all.noise();
    if (!region.answering().equals(region.channels())) {
      // The other channels hold only noise, and the ringing of waves that a loss here would leave.
      white =
          spans.stream()
              .map(
                  span ->
                      whitener.whiten(span.scaledColumns(c -> region.answering().get(c) ? 1 : 0)))
              .toList();
      all = new FoldedMean(folds, white);
    }
    double[] shares = all.shares;
    Matrix mean = all.mean;
    double noise = all.noise();

    MatchedFilter filter = new MatchedFilter(scale, means.get(0).columns);
    filter.channels.or(channels);
    filter.baselineNoise = baselineNoise;
    Matrix clean = overlaps.isEmpty() ? mean : denoiser.denoised(mean, noise);
    overlaps.forEach(overlap -> denoiser.avoid(whitener.whiten(overlap), noise, clean.dot(clean)));
    filter.ownShare = denoiser.withoutOverlaps(clean).dot(clean) / clean.dot(clean);

    Matrix template = mean.scaled(0);
    for (int f = 0; f < shares.length; f++) {
      Matrix rest = mean.scaled(1).add(-shares[f], white.get(f)).scaled(1 / (1 - shares[f]));
      Matrix ofRest = denoiser.template(rest, noise / (1 - shares[f]));
      double factor = shares[f] / Math.sqrt(Math.max(1e-30, ofRest.dot(ofRest)));
      template.add(factor, ofRest);
      Matrix weights = whitener.weightsOf(ofRest).scaled(factor);
      filter.weights.add(1, weights);
      double[] outputs = weights.slideAlong(means.get(f));
      Arrays.setAll(filter.outputs, shift -> filter.outputs[shift] + outputs[shift]);
    }
    double energy = Math.max(1e-30, template.dot(template));
    filter.weights = filter.weights.scaled(1 / Math.sqrt(energy));
    filter.outputs =
        Arrays.stream(filter.outputs).map(output -> output / Math.sqrt(energy)).toArray();
    filter.correlations =
        Arrays.stream(template.autocorrelations(scale.length()).rowSums())
            .map(sum -> sum / energy)
            .toArray();
    return filter;
  }

  /** The output for a span that starts at each frame of some signal. */
  double[] apply(Matrix frames) {
    return weights.slideAlong(frames);
  }

  /** The mean output for a trial of the baseline. */
  double gain() {
    return outputs[scale.reach()];
  }

  /** The baseline's output so many half frames late, as a share of the gain. */
  double likeness(int shift) {
    return Math.abs(shift) > scale.unshifted()
        ? 0
        : Cubic.at(outputs, scale.reach() + shift / 2.0) / gain();
  }

  /** The correlation of the background's outputs so many frames apart. */
  double correlation(double frames) {
    double lag = Math.abs(frames);
    // The curve is even, so its top is a parabola.
    return lag < 1
        ? 1 - (1 - correlations[1]) * lag * lag
        : lag < correlations.length ? Cubic.at(correlations, lag) : 0;
  }

  void transfer(StateTransfer state) {
    SignalQuality.transfer(state, channels);
    weights.transfer(state);
    state.fill(outputs);
    state.fill(correlations);
    baselineNoise = state.real(baselineNoise);
    ownShare = state.real(ownShare);
  }
}
