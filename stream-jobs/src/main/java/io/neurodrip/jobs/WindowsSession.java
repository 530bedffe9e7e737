package io.neurodrip.jobs;

import io.neurodrip.core.state.StateTransfer;

/** One id's windows and alerts, through its takes. */
final class WindowsSession extends Session {
  final Router<WindowsTake> router;

  WindowsSession(String recording, JobSettings settings, Room room) {
    super(recording, settings);
    router =
        new Router<>(
            recording, room, (record, reason) -> outbox.results.add(record.rejected(reason)));
  }

  void accept(Handover handover, WallTime time) {
    Handover.Trials trials = handover.trials();
    if (trials != null) {
      router.branchOf(handover.take()).ifPresent(take -> take.accept(trials));
      return;
    }
    router.feed(
        handover.take(),
        handover.appended(),
        () -> new WindowsTake(recording, handover.take(), settings, outbox),
        take -> take.accept(handover, time),
        time);
    if (handover.nextStart() > 0) {
      router.nextStart = handover.nextStart();
    }
  }

  @Override
  long advance(WallTime time) {
    return router.advance(time, settings.silence());
  }

  @Override
  void abandon(String reason) {
    router.abandon(reason);
  }

  @Override
  void transfer(StateTransfer state) {
    router.transfer(state, take -> WindowsTake.transfer(state, take, recording, settings, outbox));
    // Version 1 ends here.
    if (state.hasMore()) {
      router.nextStart = state.integer(router.nextStart);
    }
  }
}
