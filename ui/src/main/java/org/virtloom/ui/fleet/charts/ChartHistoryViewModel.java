package org.virtloom.ui.fleet.charts;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import javafx.beans.value.ObservableValue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Resolution;
import org.virtloom.model.stats.Timeline;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;
import org.virtloom.ui.charts.ChartFolder;
import org.virtloom.ui.charts.ChartRecorder;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.HostServices;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.settings.Preferences;

/** Keeps the charts of all connected machines on the disk, in the background, and reads them for the window. */
public final class ChartHistoryViewModel {
    /** If the program is killed, the data since the last write is lost. */
    public static final int MINUTES_BETWEEN_WRITES = 5;

    private static final Logger LOG = LoggerFactory.getLogger(ChartHistoryViewModel.class);
    private static final int MINUTES_BETWEEN_EXPIRIES = 24 * 60;
    private static final int CLOSING_SECONDS = 5;
    private static final String CANNOT_WRITE = "chart-history";

    private interface DiskWork<T> {
        T run() throws IOException;
    }

    private final FleetViewModel fleet;
    private final Notices notices;
    private final Executor ui;
    private final Worker worker;
    private final ChartFolder folder;
    private final ChartRecorder recorder;
    private final boolean demo;
    private final ObservableValue<Boolean> keeping;
    private final Signal changed = new Signal();
    private final Set<Text> told = new HashSet<>();
    private boolean failing;
    private int minutes;

    public ChartHistoryViewModel(FleetViewModel fleet, HostServices services, boolean demo) {
        this.fleet = fleet;
        this.demo = demo;
        notices = services.notices();
        ui = services.ui();
        worker = new Worker("charts", services.connector().scheduler());
        folder = new ChartFolder(
                AppFolders.of(services.environment()).state().resolve("charts"),
                warning -> ui.execute(() -> tell(warning)));
        recorder = new ChartRecorder(folder);
        keeping = services.settings().preferences().map(Preferences::keepCharts);
        keeping.subscribe((before, now) -> {
            Instant switched = worker.scheduler().now();
            worker.execute(() -> recorder.skipUntil(switched));
            changed.fire();
        });
        if (!demo) {
            worker.every(Duration.ofMinutes(1), () -> ui.execute(this::passMinute));
        }
    }

    /** Fires when the history is cleared, or switched on or off. */
    public Signal changed() {
        return changed;
    }

    /** Why a machine's figures are not being stored; empty when they are. */
    public String obstacle(MachineViewModel machine) {
        if (isDemo(machine.host())) {
            return Messages.get("performance.history.demo");
        }
        return keeping.getValue() ? "" : Messages.get("performance.history.off");
    }

    /**
     * A machine's statistics up to now, at the finest resolution that covers {@code length}. Completes on the UI
     * thread.
     */
    public CompletableFuture<Timeline> read(MachineViewModel machine, Duration length) {
        UUID uuid = machine.domain().uuid();
        History live = machine.history();
        boolean inMemory = isDemo(machine.host());
        return inBackground(() -> inMemory
                ? Timeline.EMPTY.followedBy(live.minutes(0))
                : recorder.read(uuid, live, Resolution.covering(length)));
    }

    /** Why the history cannot be cleared; empty when it can. */
    public String clearingObstacle() {
        return demo ? Messages.get("performance.history.demo") : "";
    }

    public CompletableFuture<Long> bytes() {
        return inBackground(() -> demo ? 0 : folder.bytes());
    }

    /** Deletes what is stored. What this run has measured so far is not written again. */
    public CompletableFuture<Done> clear() {
        return inBackground(() -> {
                    if (!demo) {
                        recorder.skipUntil(worker.scheduler().now());
                        folder.clear();
                    }
                    return Done.DONE;
                })
                .whenComplete((done, failure) -> changed.fire());
    }

    /** Writes all data, including the current minute, and stops. The future completes within seconds. */
    public CompletableFuture<Void> finish() {
        CompletableFuture<Void> written = CompletableFuture.completedFuture(null);
        if (!demo && keeping.getValue()) {
            follow();
            written = CompletableFuture.runAsync(
                            () -> write(worker.scheduler().now().plusSeconds(60)), worker)
                    .completeOnTimeout(null, CLOSING_SECONDS, TimeUnit.SECONDS)
                    .exceptionally(fault -> {
                        LOG.error("The charts' history was not written", fault);
                        return null;
                    });
        }
        return written.thenRun(worker::close);
    }

    private void passMinute() {
        if (minutes++ % MINUTES_BETWEEN_EXPIRIES == 0) {
            worker.execute(this::expire);
        }
        if (keeping.getValue()) {
            // Check more often than writing, so that a machine that is on a host only briefly is not missed.
            follow();
            if (minutes % MINUTES_BETWEEN_WRITES == 0) {
                worker.execute(() -> write(worker.scheduler().now()));
            }
        }
    }

    private void follow() {
        Map<History, UUID> histories = new HashMap<>();
        fleet.hosts().stream()
                .filter(host -> !isDemo(host))
                .flatMap(host -> host.machines().stream())
                .forEach(machine ->
                        histories.put(machine.history(), machine.domain().uuid()));
        worker.execute(() -> recorder.follow(histories));
    }

    private void write(Instant until) {
        try {
            recorder.write(until);
            if (failing) {
                ui.execute(() -> notices.dismiss(CANNOT_WRITE));
            }
            failing = false;
        } catch (IOException e) {
            String warning = Messages.get("performance.history.notWritten", cause(e));
            if (!failing) {
                ui.execute(() ->
                        notices.show(new Notices.Notice(CANNOT_WRITE, Tone.WARNING, warning, e.toString(), List.of())));
            }
            failing = true;
        }
    }

    private void expire() {
        try {
            folder.expire(worker.scheduler().now());
        } catch (IOException e) {
            LOG.info("Old charts were not removed: {}", e.toString());
        }
    }

    private <T> CompletableFuture<T> inBackground(DiskWork<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        worker.execute(() -> {
            try {
                T value = work.run();
                ui.execute(() -> result.complete(value));
            } catch (IOException e) {
                ui.execute(() -> result.completeExceptionally(new InputException(cause(e))));
            } catch (RuntimeException fault) {
                ui.execute(() -> result.completeExceptionally(fault));
            }
        });
        return result;
    }

    private Text cause(IOException failure) {
        return UserFiles.about(folder.path(), UserFiles.cause(failure));
    }

    private void tell(Text warning) {
        if (told.add(warning)) {
            notices.warn(warning.toString());
        }
    }

    private boolean isDemo(HostViewModel host) {
        return demo || host.entry().origin() == HostEntry.Origin.DEMO;
    }
}
