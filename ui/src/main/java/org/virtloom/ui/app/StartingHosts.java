package org.virtloom.ui.app;

import org.virtloom.model.host.ConnectionState;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.settings.SettingsStore;

/**
 * The hosts that the manager connects to automatically. If a host is named on the command line, the remembered hosts
 * are neither used nor changed.
 */
record StartingHosts(FleetViewModel fleet, SettingsStore settings, boolean oneIsNamed) {
    void connect() {
        fleet.hosts().stream()
                .filter(host -> isWanted(host) && !host.is(ConnectionState.FAILED))
                .forEach(HostViewModel::connect);
    }

    void remember() {
        for (HostViewModel host : fleet.hosts()) {
            boolean listed = host.entry().origin() == HostEntry.Origin.SAVED
                    || host.entry().origin() == HostEntry.Origin.ALIAS;
            boolean open = host.isOpen() && !host.entry().connection().autoConnect();
            if (listed && !oneIsNamed && open != wasOpen(host)) {
                settings.remember(key(host), Boolean.toString(open));
            }
        }
    }

    // A host named on the command line takes the place of the default, as in virsh.
    private boolean isWanted(HostViewModel host) {
        boolean always = host.entry().connection().autoConnect();
        return oneIsNamed
                ? always && host.entry().origin() != HostEntry.Origin.DEFAULT
                : always || (settings.preferences().getValue().reopenHosts() && wasOpen(host));
    }

    private boolean wasOpen(HostViewModel host) {
        return settings.remembered(key(host)).map(Boolean::parseBoolean).orElse(false);
    }

    private static String key(HostViewModel host) {
        return "connected." + host.entry().target();
    }
}
