package org.virtloom.ui.fleet.dashboard;

import java.time.Duration;
import javafx.beans.value.ObservableValue;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;

/** Passes the fleet's changes on while a page is in view, but not more often than a person can read them. */
final class Heartbeat {
    private static final Duration PAUSE = Duration.ofMillis(400);

    private final ObservableValue<Boolean> showing;
    private final JobsViewModel jobs;
    private final Runnable refresh;
    private boolean due;
    private boolean timed;

    Heartbeat(ObservableValue<Boolean> showing, JobsViewModel jobs, Runnable refresh) {
        this.showing = showing;
        this.refresh = refresh;
        this.jobs = jobs;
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

    /** Makes sure that the page is refreshed after this delay, even if nothing changes. */
    void beatAfter(Duration delay) {
        if (!timed) {
            timed = true;
            jobs.scheduler().after(delay, jobs.ui(), () -> {
                timed = false;
                beat();
            });
        }
    }

    void beat() {
        if (!due && showing.getValue()) {
            due = true;
            jobs.scheduler().after(PAUSE, jobs.ui(), () -> {
                due = false;
                refresh.run();
            });
        }
    }
}
