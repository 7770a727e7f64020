package org.virtloom.ui.machine.devices;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.domain.Domain;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.machine.editing.ConfigViewModel;

/**
 * Repeats a read while its tab is in view: when the machine's XML changes, and every few samples. One is under way at a
 * time for each machine, since a read of one that hangs may never end.
 */
public final class Refresh<T> {
    private static final int SAMPLES_BETWEEN = 3;

    private final DeviceTableViewModel table;
    private final ObservableValue<Boolean> showing;
    private final Supplier<BiFunction<Driver, Domain, CompletableFuture<T>>> read;
    private final Set<Optional<MachineViewModel>> underWay = new HashSet<>();
    private Optional<T> latest = Optional.empty();
    private Optional<MachineViewModel> about = Optional.empty();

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
        Optional<MachineViewModel> machine = table.machine();
        due = underWay.contains(machine);
        if (due || !showing.getValue() || table.rows().isEmpty()) {
            return;
        }
        underWay.add(machine);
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
                            underWay.remove(machine);
                            if (due) {
                                run();
                            }
                        });
    }
}
