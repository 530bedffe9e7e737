package io.neurodrip.core.responses;

import io.neurodrip.core.epochs.SampleTape;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Watches one label's averaged response at each of its sites, so that no part of it hides another.
 * The sites are those of the protocol. With none, they are the whole response and the {@link
 * Components} that it proves to have.
 */
final class LabelWatch {
  /** A whole response of this size has lost no large part. */
  private static final double INTACT = 0.8;

  final String name;
  final Train train = new Train();
  final LabelVerdicts verdicts;

  /** None if the label has only muscles, or the recording suits no timescale. */
  final List<SiteWatch> sites = new ArrayList<>();

  private final PooledTest pooled = new PooledTest();
  private final Labels labels;
  private final List<Site> laidDown;

  /**
   * The index of the site whose trials are the label's: the whole response, or the highest site.
   */
  private final int lead;

  private @Nullable PartSearch search;
  private boolean hasSearched;

  LabelWatch(String name, Labels labels) {
    this.name = name;
    this.labels = labels;
    verdicts = new LabelVerdicts(this, labels);
    List<Site> all = labels.protocol.of(name);
    laidDown =
        all.stream()
            .filter(site -> site.kind() != Site.Kind.MUSCLE && labels.plan.unsuited().isEmpty())
            .toList();
    lead = Math.max(0, laidDown.stream().map(Site::kind).toList().lastIndexOf(Site.Kind.EVOKED));
    for (Site site : laidDown) {
      sites.add(new SiteWatch(this, labels, atoms(site), site, sites.size() == lead));
    }
    if (all.isEmpty() && !labels.signals.isEmpty()) {
      sites.add(new SiteWatch(this, labels, atoms(null), null, true));
    }
  }

  /** Untrained atoms for a protocol's site, or for the whole response on each timescale. */
  private List<ResponseAtom> atoms(@Nullable Site site) {
    if (site == null) {
      return labels.signals.stream()
          .map(signal -> new ResponseAtom(name, signal, Region.whole(signal)))
          .toList();
    }
    BandSignal signal = labels.signalOf(site);
    ResponseAtom atom = new ResponseAtom(name, signal, Region.of(site, signal));
    atom.waveform.follow(site);
    return List.of(atom);
  }

  boolean isLedBy(SiteWatch site) {
    return sites.get(lead).equals(site);
  }

  /** The sites that were not found as parts of another. */
  Stream<SiteWatch> given() {
    return sites.stream().limit(Math.max(1, laidDown.size()));
  }

  /** The atoms that it holds for parts, and for finding them. */
  int partAtoms() {
    return (laidDown.isEmpty() ? Math.max(0, sites.size() - 1) : 0) + (search == null ? 0 : 1);
  }

  boolean isWatched() {
    return sites.stream().anyMatch(SiteWatch::isWatched);
  }

  boolean isChanged() {
    return sites.stream().anyMatch(site -> site.kind() != ChangeTest.Kind.USUAL);
  }

  /** Whether it is watched, and its response is as early as that to a limb's nerve. */
  boolean isLimb() {
    return given().anyMatch(site -> site.isWatched() && site.baseline.leader().scale.isEarly());
  }

  /** Where the whole response is believed to lie, in half frames from the baseline's. */
  int shift() {
    return sites.get(lead).shift();
  }

  boolean suspectsShift() {
    return sites.get(lead).suspectsShift();
  }

  /** How much it is worth keeping among too many labels. One that is watched is never dropped. */
  double worth(double now) {
    boolean isNeeded = !labels.protocol.of(name).isEmpty() || labels.muscles.answer(name);
    return isNeeded
            || sites.stream().anyMatch(site -> site.isWatched() || !site.blindness.reason.isEmpty())
        ? Double.POSITIVE_INFINITY
        : LabelSlots.worth(train.stimuli, now - train.last);
  }

  /**
   * Judges the trial of a stimulus, given all those {@code around} it. One that {@code isLate} is
   * masked.
   */
  Trial judge(Stimulus stimulus, Collection<Stimulus> around, double now, boolean isLate) {
    train.add(stimulus.onset());
    if (sites.isEmpty() || labels.muscles.replaceAverages(name)) {
      return new Trial(stimulus, now, false, Trial.Evidence.NONE, null, standing());
    }
    SiteWatch leader = sites.get(lead);
    Trial trial = leader.judge(stimulus, around, now, isLate, true);
    List<Trial.Reading> readings = new ArrayList<>();
    for (SiteWatch site : sites) {
      // What hides the leading site too is told once, and a slice has no channels of its own.
      boolean mayBeBlind = !site.region.isSlice() && !(trial.masked() && leader.isWatched());
      Trial own =
          site.equals(leader) ? trial : site.judge(stimulus, around, now, isLate, mayBeBlind);
      pooled.offer(site, own);
      if (!site.region.name().isEmpty()) {
        readings.add(Trial.Reading.of(site.region.name(), own));
      }
    }
    pooled.weigh(stimulus.onset(), now);
    if (laidDown.isEmpty() && !isLimb()) {
      dropRefuted(now);
    }
    verdicts.decide(now);
    reportSight(now);
    if (laidDown.isEmpty() && leader.isWatched() && !trial.masked()) {
      seekParts(stimulus, around);
    }
    return trial.with(standing(), readings);
  }

  /**
   * A part that is clearer than the whole cannot go while the whole stays. Its baseline then holds
   * a few blinks or the like, so the parts are sought anew.
   */
  private void dropRefuted(double now) {
    SiteWatch whole = sites.get(lead);
    for (SiteWatch part : List.copyOf(sites.subList(1, sites.size()))) {
      if (part.finding.isNews
          && part.kind() == ChangeTest.Kind.LOST
          && part.standing.clarity() > whole.standing.clarity()
          && whole.recent.sizeSince(part.finding.began()) > INTACT) {
        part.blindness.end(now);
        sites.remove(part);
        hasSearched = search != null;
      }
    }
  }

  private void reportSight(double now) {
    SiteWatch leader = sites.get(lead);
    if (leader.isWatched() || !leader.blindness.reason.isEmpty()) {
      labels.board.report(
          name,
          now,
          leader.blindness.sight(
              sites.stream().anyMatch(site -> site.isInDoubt() || site.finding.isNews)));
    }
    labels.board.review(
        subject -> ResponseMonitor.reports(subject) && subject.label().equals(name), now);
  }

  private void seekParts(Stimulus stimulus, Collection<Stimulus> around) {
    if (!hasSearched && labels.hasRoomForPart()) {
      search = new PartSearch(sites.get(lead).baseline.leader());
      hasSearched = true;
    } else if (search != null && isChanged()) {
      search.atom.folds.dropBatch();
    } else if (search != null) {
      ResponseAtom mean = search.atom;
      search
          .add(stimulus, around, labels, sites.stream().anyMatch(SiteWatch::isInDoubt))
          .ifPresent(regions -> adopt(regions, mean));
      search = search.isDone(labels.board.rules, train.last - train.first) ? null : search;
    }
  }

  /**
   * A part that shows again keeps its watch, unless it has come apart: its fainter half may not be
   * fit to watch yet. While one is blind, all stay as they are.
   */
  private void adopt(List<Region> regions, ResponseAtom mean) {
    List<SiteWatch> parts = sites.subList(1, sites.size());
    if (regions.isEmpty() || parts.stream().anyMatch(part -> !part.blindness.reason.isEmpty())) {
      return;
    }
    List<SiteWatch> old = new ArrayList<>(parts);
    parts.clear();
    for (Region region : regions) {
      Optional<SiteWatch> same =
          old.stream()
              .filter(part -> part.region.isLike(region) && !part.region.isSplitAmong(regions))
              .findFirst();
      if (same.isPresent()) {
        old.remove(same.get());
        same.get().reshape(region);
        parts.add(same.get());
      } else if (labels.hasRoomForPart()) {
        parts.add(new SiteWatch(this, labels, List.of(mean.part(region)), null, false));
      }
    }
  }

  /**
   * The label's standing: that of its leading site, or of another site if only that one is watched.
   */
  private Standing standing() {
    if (sites.isEmpty()) {
      return Standing.unwatched(
          labels.plan.unsuited().isEmpty()
              ? "no muscle has answered so far"
              : labels.plan.unsuited());
    }
    SiteWatch shown =
        Stream.concat(Stream.of(sites.get(lead)), given())
            .filter(site -> site.isWatched() && !site.isControl())
            .findFirst()
            .orElse(sites.get(lead));
    Standing standing = shown.standing.with(verdicts.alert());
    return verdicts.hasFailed() ? standing.paused(SiteWatch.FAILED) : standing;
  }

  /**
   * Drops what it has learned with an artifact in it. A watched baseline stays, unless the label's
   * own artifact has grown a tail, whose bridge takes a part of the response along. An alert keeps
   * its baseline even then.
   */
  void adopt(SampleTape.NewBridge bridge, double now) {
    boolean spoils = bridge.hasTail() && bridge.label().equals(name) && !isChanged();
    for (SiteWatch site : given().toList()) {
      if (spoils || !site.isWatched()) {
        site.startAgain(atoms(site.site), now);
      }
    }
    if (spoils && !sites.isEmpty()) {
      if (laidDown.isEmpty()) {
        sites.subList(1, sites.size()).forEach(part -> part.blindness.end(now));
        sites.subList(1, sites.size()).clear();
      }
      search = null;
      hasSearched = false;
      reportSight(now);
    }
  }

  /** Moves the peak of a site, and returns whether that has a response to have one. */
  boolean movePeak(String site, double time) {
    Optional<ResponseAtom> atom =
        sites.stream()
            .filter(one -> one.region.name().equals(site))
            .map(one -> one.baseline.leader())
            .filter(ResponseAtom::isFound)
            .findFirst();
    atom.ifPresent(one -> one.movePeak(time));
    return atom.isPresent();
  }

  /**
   * The label as people see it. While an alert stands, its figures are of the site that has
   * changed.
   */
  LabelState state(double now) {
    double longestPause =
        Math.min(
            Blindness.BLIND_TRIALS * train.interval,
            Math.max(3 * train.interval, ResponseMonitor.IDLE_SECONDS - 1));
    Standing standing = standing();
    if (standing.watched() && now - train.last > Math.max(Blindness.BLIND_SECONDS, longestPause)) {
      standing = standing.paused("its stimuli have stopped");
    }
    if (sites.isEmpty()) {
      return new LabelState(
          name,
          train.last,
          train.stimuli,
          0,
          false,
          0,
          Estimate.of(List.of()),
          standing,
          null,
          List.of());
    }
    SiteWatch shown = verdicts.changed().orElse(sites.get(lead));
    ResponseAtom atom = shown.baseline.leader();
    return new LabelState(
        name,
        train.last,
        train.stimuli,
        atom.folds.trials(),
        shown.baseline.isFull,
        shown.recent.count(),
        shown.recent.estimate(),
        standing.withFiguresOf(shown.standing),
        atom.isFound() && laidDown.isEmpty() ? atom.picture() : null,
        sites.stream()
            .filter(site -> site.site != null || (site.isWatched() && !isLedBy(site)))
            .map(site -> site.state(verdicts.excuses(site)))
            .toList());
  }

  void transfer(StateTransfer state) {
    if (sites.isEmpty()) {
      transferTrain(state);
      return;
    }
    given().forEach(site -> site.transfer(state));
    if (state.version() < 6) {
      return;
    }
    verdicts.transfer(state);
    pooled.transfer(state);
    ResponseAtom whole = sites.get(lead).baseline.leader();
    List<Region> regions =
        sites.stream()
            .skip(given().count())
            .map(site -> site.region)
            .collect(Collectors.toCollection(ArrayList::new));
    state.items(regions, () -> whole.region, region -> region.transfer(state));
    for (int i = 0; i < regions.size(); i++) {
      if (sites.size() == i + 1) {
        sites.add(
            new SiteWatch(
                this,
                labels,
                List.of(new ResponseAtom(name, whole.signal, regions.get(i))),
                null,
                false));
      }
      sites.get(i + 1).transfer(state);
    }
    hasSearched = state.flag(hasSearched);
    if (state.flag(search != null)) {
      search =
          search != null
              ? search
              : new PartSearch(new ResponseAtom(name, whole.signal, whole.region));
      search.transfer(state);
    }
  }

  /** Of a label with no site. It is laid out as a {@link SiteWatch} with no atom, as released. */
  private void transferTrain(StateTransfer state) {
    var unusedTest = state.flag(false);
    new Level(0, SignalQuality.LOUD, 0).transfer(state);
    Trial.transfer(state, new ArrayList<>());
    var unusedStanding = standing().transfer(state);
    train.stimuli = state.integer(train.stimuli);
    state.fill(new long[2]);
    train.first = state.real(train.first);
    train.last = state.real(train.last);
    var unusedLastSeen = state.real(0);
    train.interval = state.real(train.interval);
    var unusedCoded = state.real(0);
  }
}
