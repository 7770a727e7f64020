package org.virtloom.ui.devices;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.domain.Domain;
import org.virtloom.ui.editing.ConfigViewModel;
import org.virtloom.ui.fleet.MachineViewModel;

/** Repeats a read while its tab is in view: when the machine's XML changes, and every few samples. One is under way at a time. */
public final class Refresh<T> {
    private static final int SAMPLES_BETWEEN = 3;

    private final DeviceTableViewModel table;
    private final ObservableValue<Boolean> showing;
    private final Supplier<BiFunction<Driver, Domain, CompletableFuture<T>>> read;
    private Optional<T> latest = Optional.empty();
    private Optional<MachineViewModel> about = Optional.empty();
    private boolean underWay;
    private boolean due;
    private int samples;

    /** {@code read} is asked on the UI thread for the work to do on the host. */
    public Refresh(
            DeviceTableViewModel table,
            ObservableValue<Boolean> showing,
            Supplier<BiFunction<Driver, Domain, CompletableFuture<T>>> read) {
        this.table = table;
        this.showing = showing;
        this.read = read;
        ConfigViewModel config = table.editor().config();
        config.changed().listen(this::run);
        config.selection().sampled().listen(() -> {
            if (++samples % SAMPLES_BETWEEN == 0) {
                run();
            }
        });
        showing.subscribe(unused -> run());
    }

    public Optional<T> latest() {
        return latest.filter(unused -> about.equals(table.machine()));
    }

    private void run() {
        due = underWay;
        if (underWay || !showing.getValue() || table.rows().isEmpty()) {
            return;
        }
        underWay = true;
        table.editor()
                .config()
                .ask(
                        read.get(),
                        answer -> {
                            latest = Optional.of(answer);
                            about = table.machine();
                            table.changed().fire();
                        },
                        () -> {
                            underWay = false;
                            if (due) {
                                run();
                            }
                        });
    }
}
