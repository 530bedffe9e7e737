package io.neurodrip.core.learning;

import io.neurodrip.core.conditioning.Conditioner;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A bounded, even sample of conditioned recordings: all of them if they fit, and otherwise random
 * pieces (reservoir sampling).
 */
final class Excerpts {
  private static final int MAX_VALUES = 12_000_000;
  private static final int MAX_LENGTHS = 2400;
  private static final int PIECE_LENGTHS = 16;
  private static final double MIN_PIECE_SECONDS = 4;

  private final Recipe recipe;
  private final boolean strict;
  private final int channels;
  private final int pieceSize;
  private final int capacity;
  private final SplittableRandom random;
  private final List<Piece> kept = new ArrayList<>();

  /** The pieces around examples, which are kept beside the sample. */
  private final List<Piece> pinned = new ArrayList<>();

  private long offered;

  /** Consecutive frames of one run of samples. */
  private final class Piece {
    final Run run;
    final long first;
    final long serial = offered;
    final float[] frames = new float[pieceSize * channels];
    final BitSet bad = new BitSet();
    int count;

    Piece(Run run, long first) {
      this.run = run;
      this.first = first;
    }

    /**
     * Those of some stimuli that fall in this piece, which begins at a frame of the joined signal.
     */
    Stream<TrainingSignal.Marker> markers(List<Stimulus> stimuli, int at) {
      return stimuli.stream()
          .filter(one -> place(one) >= 0 && place(one) < count)
          .map(one -> new TrainingSignal.Marker(at + (int) place(one), one));
    }

    private long place(Stimulus stimulus) {
      return Math.round(stimulus.onset() * recipe.sfreq()) - first;
    }

    boolean isNearExample() {
      return run.examples.stream()
          .anyMatch(
              one -> place(one) >= -recipe.longest() && place(one) < pieceSize + recipe.longest());
    }

    void exclude(Mask mask) {
      long from = Math.max(0, Math.round(mask.onset() * recipe.sfreq()) - first);
      long to = Math.min(pieceSize, Math.round(mask.end() * recipe.sfreq()) - first);
      if (from < to && mask.coversAllChannels()) {
        bad.set((int) from, (int) to);
      }
    }
  }

  /** Conditions samples that have no gap between them. */
  final class Run {
    private final List<Stimulus> stimuli;
    private final List<Stimulus> examples;
    private final MaskTimeline timeline;
    private final Conditioner conditioner;
    private final Deque<Piece> recent = new ArrayDeque<>();
    private long next;

    Run(Conditioning conditioning, long start, List<Stimulus> stimuli, List<Stimulus> examples) {
      this.examples = examples;
      this.stimuli = stimuli;
      next = conditioning.conditionedIndex(start);
      timeline =
          new MaskTimeline(
              recipe.sfreq(),
              conditioning.layout().sfreq(),
              recipe.names(),
              recipe.length(),
              pieceSize,
              next,
              mask -> recent.forEach(piece -> piece.exclude(mask)),
              activation -> {});
      conditioner = new Conditioner(conditioning, start, strict, timeline, this::take);
    }

    /** The sample of the recording that is due. */
    long due() {
      return conditioner.next();
    }

    void push(Block block) {
      for (int at = 0; at < block.values().length; at += block.channels()) {
        conditioner.push(block.values(), at);
      }
    }

    private void take(float[] frame) {
      if (recent.isEmpty() || recent.getLast().count == pieceSize) {
        recent.add(offer(new Piece(this, next)));
        if (recent.size() > 2) {
          recent.remove();
        }
      }
      Piece piece = recent.getLast();
      timeline.silence(frame, next);
      System.arraycopy(frame, 0, piece.frames, piece.count++ * channels, channels);
      timeline.settle(++next - timeline.hindsight());
    }

    void finish() {
      conditioner.finish();
      timeline.finish(next);
      recent.clear();
    }
  }

  /** If {@code strict}, flat, clipped and stepping stretches are left out, besides missing ones. */
  Excerpts(Recipe recipe, boolean strict, long seed) {
    this.recipe = recipe;
    this.strict = strict;
    channels = recipe.channels().size();
    pieceSize = (int) Math.max(PIECE_LENGTHS * recipe.length(), MIN_PIECE_SECONDS * recipe.sfreq());
    capacity =
        Math.max(3, Math.min(MAX_VALUES / channels, MAX_LENGTHS * recipe.length()) / pieceSize);
    random = new SplittableRandom(seed);
  }

  private Piece offer(Piece piece) {
    long place = offered < capacity ? offered : random.nextLong(offered + 1);
    offered++;
    if (piece.isNearExample() && pinned.size() < capacity) {
      pinned.add(piece);
    } else if (place >= kept.size() && place < capacity) {
      kept.add(piece);
    } else if (place < capacity) {
      kept.set((int) place, piece);
    }
    return piece;
  }

  /** Joins the pieces into one signal, in which every seam is marked as bad. */
  TrainingSignal join() {
    kept.addAll(pinned);
    pinned.clear();
    kept.sort(Comparator.comparingLong(piece -> piece.serial));
    float[] frames = new float[kept.stream().mapToInt(piece -> piece.count).sum() * channels];
    BitSet bad = new BitSet();
    List<TrainingSignal.Marker> markers = new ArrayList<>();
    List<TrainingSignal.Marker> examples = new ArrayList<>();
    int at = 0;
    Piece before = null;
    for (Piece piece : kept) {
      int offset = at;
      System.arraycopy(piece.frames, 0, frames, at * channels, piece.count * channels);
      piece.bad.stream().filter(t -> t < piece.count).forEach(t -> bad.set(offset + t));
      if (before != null && (!before.run.equals(piece.run) || before.serial + 1 != piece.serial)) {
        bad.set(at);
      }
      piece.markers(piece.run.stimuli, at).forEach(markers::add);
      piece.markers(piece.run.examples, at).forEach(examples::add);
      at += piece.count;
      before = piece;
    }
    kept.clear();
    return new TrainingSignal(frames, channels, bad, markers, examples);
  }
}
