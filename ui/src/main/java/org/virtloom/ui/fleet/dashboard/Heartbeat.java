package org.virtloom.ui.fleet.dashboard;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import javafx.beans.value.ObservableValue;
import org.virtloom.ui.fleet.FleetViewModel;

/** Passes the fleet's changes on while a page is in view, but not more often than a person can read them. */
final class Heartbeat {
    private static final int PAUSE_MILLIS = 400;

    private final ObservableValue<Boolean> showing;
    private final Executor later;
    private final Runnable refresh;
    private boolean due;

    Heartbeat(ObservableValue<Boolean> showing, Executor ui, Runnable refresh) {
        this.showing = showing;
        this.refresh = refresh;
        later = CompletableFuture.delayedExecutor(PAUSE_MILLIS, TimeUnit.MILLISECONDS, ui);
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
