package io.neurodrip.cli.commands;

import io.neurodrip.connectors.kafka.Controls;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.simulation.Surgery;
import java.util.ArrayList;
import java.util.List;

/** The demo's second recording: an operation in which something happens every few minutes. */
final class DemoSurgery {
  private static final String ID = "simulated surgery";
  private static final int HOURS = 24;
  private static final int BLOCK = 16;

  /** The story repeats. Its first round passes this many times faster than real time. */
  private static final int STORY_SECONDS = 1200;

  private static final int RUSH = 60;

  private static final Surgery.Incident CLAMP =
      new Surgery.Incident(Surgery.Kind.LEFT_ISCHAEMIA, 60, 110);
  private static final List<Surgery.Incident> STORY =
      List.of(
          CLAMP,
          new Surgery.Incident(Surgery.Kind.SELF_TEST, 260, 10),
          new Surgery.Incident(Surgery.Kind.RIGHT_SEIZURE, 340, 40),
          new Surgery.Incident(Surgery.Kind.CAUTERY, 500, 90),
          new Surgery.Incident(Surgery.Kind.BURST_SUPPRESSION, 760, 120));

  private DemoSurgery() {}

  static void play(KafkaAccess kafka) throws InterruptedException {
    List<Surgery.Incident> incidents = new ArrayList<>();
    for (double start = 0; start < 3600 * HOURS; start += STORY_SECONDS) {
      for (Surgery.Incident one : STORY) {
        incidents.add(new Surgery.Incident(one.kind(), start + one.onset(), one.duration()));
      }
    }
    Surgery surgery = new Surgery(0, incidents);
    long began = System.nanoTime();
    try (RecordingPublisher publisher = new RecordingPublisher(kafka, ID, surgery.layout(), true);
        Controls controls = new Controls(kafka)) {
      for (double time = 0; time < 3600 * HOURS; ) {
        int samples = time < STORY_SECONDS ? (int) Surgery.RATE : BLOCK;
        time += samples / Surgery.RATE;
        double due = time - Math.min(time, STORY_SECONDS) * (1 - 1.0 / RUSH);
        Playback.waitUntil(began, due);
        publisher.progress(time);
        publisher.samples(surgery.read(samples));
        if (time == STORY_SECONDS + CLAMP.onset() / 2) {
          // Nobody was there to see the alerts of the first round.
          controls.send(ID, new Instruction.Acknowledge("").encode());
        }
        double intoClamp = time % STORY_SECONDS - CLAMP.onset();
        if (intoClamp == 0 || intoClamp == CLAMP.duration()) {
          controls.send(
              ID, new Instruction.Note(intoClamp == 0 ? "clamp on" : "clamp off", time).encode());
        }
      }
    }
  }
}
