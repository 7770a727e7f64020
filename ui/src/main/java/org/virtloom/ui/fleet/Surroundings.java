package org.virtloom.ui.fleet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virtloom.connection.transport.LocalSockets;
import org.virtloom.model.conf.Alias;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.conf.ConfigPlaces;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.settings.SavedConnection;

/** What the machine itself says about connections: {@code libvirt.conf}, and the default URI or alias. */
public record Surroundings(ClientConfig config, Optional<String> defaultTarget) {

    /** Reads the disk. */
    public static Surroundings read(Environment environment) {
        ClientConfig config = ClientConfig.load(environment);
        return new Surroundings(
                config,
                config.defaultTarget(environment)
                        .or(() -> LocalSockets.probe(environment).map(LibvirtUri::toString)));
    }

    public static Surroundings none(Environment environment) {
        return new Surroundings(ClientConfig.empty(ConfigPlaces.current(environment), List.of()), Optional.empty());
    }

    /** The default first, then saved connections, then aliases. */
    List<HostEntry> entries(List<SavedConnection> saved) {
        Map<String, SavedConnection> connections = new LinkedHashMap<>();
        // An alias connects only when asked, even as the default.
        defaultTarget.ifPresent(
                target -> connections.put(target, new SavedConnection(target, "", !Alias.isName(target), false)));
        saved.stream()
                .filter(connection -> config.alias(connection.target()).isEmpty())
                .forEach(connection -> connections.put(connection.target(), connection));
        config.aliases()
                .forEach(alias ->
                        connections.putIfAbsent(alias.name(), new SavedConnection(alias.name(), "", false, false)));
        saved.forEach(connection -> connections.put(connection.target(), connection));
        return connections.values().stream().map(this::entry).toList();
    }

    private HostEntry entry(SavedConnection connection) {
        boolean isDefault = defaultTarget.equals(Optional.of(connection.target()));
        HostEntry.Origin unaliased = isDefault ? HostEntry.Origin.DEFAULT : HostEntry.Origin.SAVED;
        return HostEntry.of(
                connection,
                config.alias(connection.target()).isPresent() ? HostEntry.Origin.ALIAS : unaliased,
                isDefault,
                config);
    }
}
