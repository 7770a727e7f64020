package org.virtloom.ui.fleet.dashboard;

import java.time.Duration;
import java.util.concurrent.Executor;
import javafx.beans.value.ObservableValue;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;

/** Passes the fleet's changes on while a page is in view, but not more often than a person can read them. */
final class Heartbeat {
    private static final Duration PAUSE = Duration.ofMillis(400);

    private final ObservableValue<Boolean> showing;
    private final Executor later;
    private final Runnable refresh;
    private boolean due;

    Heartbeat(ObservableValue<Boolean> showing, JobsViewModel jobs, Runnable refresh) {
        this.showing = showing;
        this.refresh = refresh;
        later = task -> jobs.scheduler().after(PAUSE, jobs.ui(), task);
    }

    void follow(FleetViewModel fleet) {
        fleet.changed().listen(this::beat);
        fleet.sampled().listen(this::beat);
        showing.subscribe(shown -> {
            if (shown) {
                refresh.run();
            }
        });
    }

    private void beat() {
        if (!due && showing.getValue()) {
            due = true;
            later.execute(() -> {
                due = false;
                refresh.run();
            });
        }
    }
}
