package org.virtloom.connection.transport;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.RemoteMode;

/** Finds the UNIX socket of a daemon on this machine: system or per-user, modular or monolithic. */
public final class LocalSockets {
    static final String MONOLITHIC = "libvirt";
    private static final List<String> HYPERVISORS = List.of("qemu", "xen", "lxc", "vbox", "bhyve", "ch");

    private LocalSockets() {}

    /** The URI of a local daemon that seems to run, the system's before the user's. */
    public static Optional<LibvirtUri> probe(Environment environment) {
        for (String path : List.of("/system", "/session")) {
            for (String driver : HYPERVISORS) {
                LibvirtUri uri = LibvirtUri.local(driver, path);
                if (Files.exists(socket(environment, uri, modular(uri), false))) {
                    return Optional.of(uri);
                }
            }
            LibvirtUri qemu = LibvirtUri.local("qemu", path);
            if (Files.exists(socket(environment, qemu, MONOLITHIC, false))) {
                return Optional.of(qemu);
            }
        }
        return Optional.empty();
    }

    public static Path choose(Endpoint endpoint) {
        LibvirtUri uri = endpoint.uri();
        Path direct = socket(endpoint.environment(), uri, modular(uri), endpoint.readOnly());
        Path legacy = socket(endpoint.environment(), uri, MONOLITHIC, endpoint.readOnly());
        return uri.parameter("socket").map(Path::of).orElseGet(() -> switch (endpoint.mode()) {
            case DIRECT -> direct;
            case LEGACY -> legacy;
            case AUTO -> Files.exists(direct) ? direct : legacy;
        });
    }

    /** The systemd unit of the socket that {@link #choose} gives; empty where the socket is not the system's. */
    static Optional<String> unit(Endpoint endpoint) {
        Environment environment = endpoint.environment();
        LibvirtUri uri = endpoint.uri();
        if (isPerUser(environment, uri) || uri.parameter("socket").isPresent()) {
            return Optional.empty();
        }
        String daemon = "libvirtd";
        if (choose(endpoint).equals(socket(environment, uri, modular(uri), endpoint.readOnly()))) {
            daemon = modular(uri);
        } else if (isModular(environment, uri)) {
            // Starting libvirtd would stop the modular daemons. With those, virtproxyd provides libvirtd's socket.
            daemon = endpoint.mode() == RemoteMode.LEGACY ? "virtproxyd" : modular(uri);
        }
        return Optional.of(daemon + (endpoint.readOnly() ? "-ro.socket" : ".socket"));
    }

    static Optional<Path> installed(Environment environment, String daemon) {
        return environment
                .program(daemon)
                .or(() -> Stream.of("usr/sbin", "usr/local/sbin", "opt/homebrew/sbin")
                        .map(folder -> environment.systemRoot().resolve(folder).resolve(daemon))
                        .filter(Files::isExecutable)
                        .findFirst());
    }

    private static boolean isModular(Environment environment, LibvirtUri uri) {
        return Stream.of(modular(uri), "virtstoraged", "virtnetworkd")
                        .anyMatch(daemon -> Files.exists(socket(environment, uri, daemon, false)))
                || (installed(environment, modular(uri)).isPresent()
                        && installed(environment, "libvirtd").isEmpty());
    }

    static String modular(LibvirtUri uri) {
        return "virt" + uri.driver() + "d";
    }

    /** Root has no per-user daemon. */
    static boolean isPerUser(Environment environment, LibvirtUri uri) {
        return !environment.superuser()
                && (uri.path().equals("/session") || uri.driver().equals("test"));
    }

    // A per-user daemon has no read-only socket.
    static Path socket(Environment environment, LibvirtUri uri, String daemon, boolean readOnly) {
        if (!isPerUser(environment, uri)) {
            return environment.systemRoot().resolve("var/run/libvirt/" + daemon + (readOnly ? "-sock-ro" : "-sock"));
        }
        Path runtime = environment
                .variable("XDG_RUNTIME_DIR")
                .map(Path::of)
                .orElseGet(() -> environment.folder("XDG_CACHE_HOME", ".cache"));
        return runtime.resolve("libvirt/" + daemon + "-sock");
    }
}
