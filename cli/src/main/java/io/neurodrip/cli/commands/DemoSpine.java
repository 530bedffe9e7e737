package io.neurodrip.cli.commands;

import io.neurodrip.connectors.kafka.Controls;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.simulation.Spine;
import java.util.List;
import java.util.stream.IntStream;

/** The demo's third recording: an operation on the spine, whose cord is injured and recovers. */
final class DemoSpine {
  private static final String ID = "simulated spine";
  private static final int HOURS = 24;
  private static final int BLOCK = 250;
  private static final double MOTOR_SECONDS = 30;

  /** The baselines pass this many times faster than real time. */
  private static final int RUSH = 4;

  private static final int RUSHED_SECONDS = 360;

  /** The story repeats: a rod is tightened, the right leg's responses go, and it is released. */
  private static final int STORY_SECONDS = 900;

  private static final int INJURED_AT = RUSHED_SECONDS + 10;
  private static final int INJURED_SECONDS = 180;

  private DemoSpine() {}

  static void play(KafkaAccess kafka) throws InterruptedException {
    List<Spine.Incident> injuries =
        IntStream.iterate(INJURED_AT, onset -> onset < 3600 * HOURS, onset -> onset + STORY_SECONDS)
            .mapToObj(
                onset ->
                    new Spine.Incident(
                        Spine.Kind.CORD_INJURY, "right tibial", onset, INJURED_SECONDS))
            .toList();
    Spine spine = new Spine(0, injuries, MOTOR_SECONDS, 0);
    long began = System.nanoTime();
    try (RecordingPublisher publisher = new RecordingPublisher(kafka, ID, spine.layout(), true);
        Controls controls = new Controls(kafka)) {
      for (long sample = 0; (double) sample < 3600 * HOURS * Spine.RATE; sample += BLOCK) {
        double from = (double) sample / Spine.RATE;
        double time = (double) (sample + BLOCK) / Spine.RATE;
        Playback.waitUntil(began, time - Math.min(time, RUSHED_SECONDS) * (1 - 1.0 / RUSH));
        spine.stimuli(from, time).forEach(publisher::stimulus);
        publisher.progress(time);
        publisher.samples(spine.read(BLOCK));
        double intoInjury = time % STORY_SECONDS - INJURED_AT;
        if (intoInjury == 0 || intoInjury == INJURED_SECONDS) {
          controls.send(
              ID,
              new Instruction.Note(intoInjury == 0 ? "rod tightened" : "rod released", time)
                  .encode());
        }
      }
    }
  }
}
