package org.virtloom.ui.fleet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.model.activity.HostRef;
import org.virtloom.model.conf.Alias;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Redaction;
import org.virtloom.model.uri.HostNames;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.settings.SavedConnection;

/**
 * One entry of the connection list, merged from all places that name it.
 *
 * @param connection its target and settings, whether or not they are saved
 * @param uri the URI that the target resolves to
 * @param problem why the target cannot be resolved; empty if it can
 */
public record HostEntry(
        SavedConnection connection, Origin origin, boolean isDefault, Optional<LibvirtUri> uri, String problem) {
    /** Why an entry is in the list. */
    public enum Origin {
        ALIAS,
        DEFAULT,
        SAVED,
        /** Named on the command line, or still connected after it left the config. */
        TEMPORARY,
        DEMO
    }

    public static HostEntry of(SavedConnection connection, Origin origin, boolean isDefault, ClientConfig config) {
        try {
            return new HostEntry(connection, origin, isDefault, Optional.of(config.resolve(connection.target())), "");
        } catch (InputException e) {
            return new HostEntry(connection, origin, isDefault, Optional.empty(), String.valueOf(e.getMessage()));
        }
    }

    /** The default first, then saved connections, then aliases. */
    static List<HostEntry> allOf(ClientDefaults defaults, List<SavedConnection> saved) {
        ClientConfig config = defaults.config();
        Map<String, SavedConnection> connections = new LinkedHashMap<>();
        // An alias connects only when asked, even as the default.
        defaults.defaultTarget()
                .ifPresent(target ->
                        connections.put(target, new SavedConnection(target, "", !Alias.isName(target), false)));
        saved.stream()
                .filter(connection -> config.alias(connection.target()).isEmpty())
                .forEach(connection -> connections.put(connection.target(), connection));
        config.aliases()
                .forEach(alias ->
                        connections.putIfAbsent(alias.name(), new SavedConnection(alias.name(), "", false, false)));
        saved.forEach(connection -> connections.put(connection.target(), connection));
        return connections.values().stream()
                .map(connection -> {
                    boolean isDefault = defaults.defaultTarget().equals(Optional.of(connection.target()));
                    Origin unaliased = isDefault ? Origin.DEFAULT : Origin.SAVED;
                    return of(
                            connection,
                            config.alias(connection.target()).isPresent() ? Origin.ALIAS : unaliased,
                            isDefault,
                            config);
                })
                .toList();
    }

    public String target() {
        return connection.target();
    }

    public String name() {
        if (!connection.name().isEmpty()) {
            return connection.name();
        }
        return Alias.isName(target()) ? target() : uri.map(HostEntry::nameOf).orElse(target());
    }

    /** The URI, or the target as written when it has none. */
    public String address() {
        return Alias.isName(target()) ? uri.map(LibvirtUri::toString).orElse(target()) : target();
    }

    /** How Activity names it. */
    public HostRef ref() {
        return uri.map(known -> HostRef.of(known, name()))
                .orElseGet(() -> new HostRef(Redaction.withoutSecrets(target()), name()));
    }

    public boolean isSimulated() {
        return uri.filter(Simulator::serves).isPresent();
    }

    private static String nameOf(LibvirtUri uri) {
        if (uri.driver().equals("test") || Simulator.serves(uri)) {
            String file = uri.path().substring(uri.path().lastIndexOf('/') + 1);
            return uri.driver().equals("test") ? Messages.get("hosts.testName", file) : file;
        }
        String host = uri.host().isEmpty() ? Messages.get("hosts.localName") : hostAndPort(uri);
        if (uri.path().equals("/session")) {
            return Messages.get("hosts.sessionName", host);
        }
        return uri.driver().equals("qemu") ? host : Messages.get("hosts.driverName", host, uri.driver());
    }

    // Hosts behind one gateway or tunnel differ in nothing but their port.
    private static String hostAndPort(LibvirtUri uri) {
        if (uri.port() == 0) {
            return uri.host();
        }
        return HostNames.bracketed(uri.host()) + ":" + uri.port();
    }
}
