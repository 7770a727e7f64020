package org.virtloom.ui.fleet;

import java.time.Duration;
import java.util.concurrent.Executor;
import org.virtloom.connection.Connector;
import org.virtloom.connection.login.Asker;
import org.virtloom.model.platform.Environment;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.settings.SettingsStore;

/** What every host needs from the application. */
public record HostServices(
        Connector connector,
        Environment environment,
        SettingsStore settings,
        Notices notices,
        Asker asker,
        Executor ui) {

    Duration pollInterval() {
        return Duration.ofSeconds(settings.preferences().getValue().pollSeconds());
    }

    HostServices withUi(Executor other) {
        return new HostServices(connector, environment, settings, notices, asker, other);
    }
}
