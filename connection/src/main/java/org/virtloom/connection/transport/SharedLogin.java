package org.virtloom.connection.transport;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.console.DisplayRoute;
import org.virtloom.model.platform.OperatingSystem;

/** Carries several links to a display over one SSH login, which lasts as long as the first of them. */
public final class SharedLogin implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SharedLogin.class);
    // ssh expands some characters in the path and appends a suffix, and the result must fit in a socket address.
    private static final Pattern USABLE = Pattern.compile("[\\w/.+-]{1,84}");
    private final Endpoint endpoint;
    private Optional<Path> socket = Optional.empty();
    private boolean prepared;

    public SharedLogin(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    public Dialer to(DisplayRoute.Ssh route) {
        return () -> DisplayDialers.throughSsh(endpoint, route.onHost(), options());
    }

    @Override
    public synchronized void close() {
        prepared = true;
        socket.ifPresent(path -> {
            try {
                Files.deleteIfExists(path);
                Files.deleteIfExists(path.getParent());
            } catch (IOException e) {
                LOG.debug("Could not remove {}", path, e);
            }
        });
        socket = Optional.empty();
    }
    // Without these options, as on Windows, each link logs in separately with the password that has worked.
    private synchronized List<String> options() {
        if (!prepared && endpoint.environment().system() != OperatingSystem.WINDOWS) {
            prepared = true;
            try { // Java makes temporary folders for their owner alone.
                Path folder = Files.createTempDirectory("virtloom");
                socket = Optional.of(folder.resolve("ssh"));
                folder.toFile().deleteOnExit();
                socket.get().toFile().deleteOnExit();
            } catch (IOException e) {
                LOG.warn("There is no folder for a shared login", e);
            }
        }
        return socket.filter(path -> USABLE.matcher(path.toString()).matches())
                .map(path -> List.of("ControlMaster=auto", "ControlPersist=no", "ControlPath=" + path))
                .orElse(List.of());
    }
}
