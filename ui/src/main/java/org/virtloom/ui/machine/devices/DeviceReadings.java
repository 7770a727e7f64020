package org.virtloom.ui.machine.devices;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.machine.editing.ConfigViewModel;

/**
 * What a tab of devices reads about them while it is in view: when the machine's XML changes, and every few samples.
 */
public final class DeviceReadings {
    private static final int SAMPLES_BETWEEN = 3;

    private DeviceReadings() {}

    public static <T> Loader<MachineViewModel, T> of(
            DeviceTableViewModel table,
            ObservableValue<Boolean> showing,
            Function<MachineViewModel, HostQuery<T>> query) {
        Loader<MachineViewModel, T> loader = new Loader<>(table.editor().jobs().ui(), MachineViewModel::host, query);
        Runnable read = () -> loader.refresh(
                table.machine(), showing.getValue() && !table.rows().isEmpty());
        AtomicInteger samples = new AtomicInteger();
        ConfigViewModel config = table.editor().config();
        config.changed().listen(read);
        config.selection().sampled().listen(() -> {
            if (samples.incrementAndGet() % SAMPLES_BETWEEN == 0) {
                read.run();
            }
        });
        showing.subscribe(read);
        read.run();
        loader.changed().listen(table.changed()::fire);
        return loader;
    }
}
