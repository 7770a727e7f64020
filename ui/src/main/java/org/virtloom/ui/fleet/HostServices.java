package org.virtloom.ui.fleet;

import java.time.Duration;
import java.util.concurrent.Executor;
import org.virtloom.connection.Connector;
import org.virtloom.connection.login.Asker;
import org.virtloom.connection.login.Credentials;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.uri.LibvirtUri;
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

    Endpoint endpoint(LibvirtUri uri, boolean readOnly, ClientConfig config) {
        return new Endpoint(uri, readOnly, config, environment, Credentials.asking(asker));
    }

    HostServices withUi(Executor other) {
        return new HostServices(connector, environment, settings, notices, asker, other);
    }
}
