package io.neurodrip.jobs;

import java.util.ArrayList;
import java.util.List;

/** What a session has to send. It is sent afterwards, so that Flink's errors never meet ours. */
final class Outbox {
  final List<Outgoing> results = new ArrayList<>();
  final List<Handover> handovers = new ArrayList<>();
}
