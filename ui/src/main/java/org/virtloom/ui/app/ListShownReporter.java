package org.virtloom.ui.app;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import javafx.scene.Scene;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.table.MachineTableViewModel;

/** For {@code --debug}: tells when a host's rows have been laid out in the visible window, once per connection. */
final class ListShownReporter {
    private ListShownReporter() {}

    static void watch(Scene scene, FleetViewModel fleet, MachineTableViewModel table, Consumer<String> printer) {
        Set<HostViewModel> reported = new HashSet<>();
        scene.addPostLayoutPulseListener(() -> {
            reported.removeIf(host -> !host.is(ConnectionState.CONNECTED));
            for (HostViewModel host : fleet.hosts()) {
                if (scene.getWindow().isShowing() && host.is(ConnectionState.CONNECTED) && !reported.contains(host)) {
                    long rows = table.machines().stream()
                            .filter(machine -> machine.host().equals(host))
                            .count();
                    if (rows == host.machines().size()) {
                        reported.add(host);
                        // Scripts wait for this line, so it is never translated.
                        printer.accept("inventory shown: " + rows + " domains");
                    }
                }
            }
        });
    }
}
