package org.virtloom.connection.host;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.transport.LocalSockets;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.conf.ConfigPlaces;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.uri.LibvirtUri;

/** This computer's connection defaults: {@code libvirt.conf}, and the default URI or alias. */
public record ClientDefaults(ClientConfig config, Optional<String> defaultTarget) {

    /** Reads the files from disk, and so may block. */
    public static ClientDefaults read(Environment environment) {
        ClientConfig config = ClientConfig.load(environment);
        return new ClientDefaults(
                config,
                config.defaultTarget(environment)
                        .or(() -> LocalSockets.probe(environment).map(LibvirtUri::toString)));
    }

    public static ClientDefaults none(Environment environment) {
        return new ClientDefaults(ClientConfig.empty(ConfigPlaces.current(environment), List.of()), Optional.empty());
    }
}
