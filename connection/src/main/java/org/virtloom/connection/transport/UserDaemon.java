package org.virtloom.connection.transport;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/** Starts a user's session daemon if needed. That daemon exits when it is idle, and its clients start it again. */
record UserDaemon(Endpoint endpoint) {
    private static final int START_SECONDS = 15;
    private static final long PAUSE_NANOS = Duration.ofMillis(50).toNanos();

    private record Program(Path file, Path socket) {}

    Dialer dialer() {
        Dialer running = new UnixDialer(LocalSockets.choose(endpoint), LocalSockets.unit(endpoint));
        return () -> {
            try {
                return running.dial();
            } catch (ConnectionException absent) {
                return start(program().orElseThrow(() -> absent));
            }
        };
    }

    private Optional<Program> program() {
        Environment environment = endpoint.environment();
        LibvirtUri uri = endpoint.uri();
        if (!LocalSockets.isPerUser(environment, uri)
                || uri.parameter("socket").isPresent()
                || environment.variable("LIBVIRT_AUTOSTART").equals(Optional.of("0"))) {
            return Optional.empty();
        }
        Optional<Program> modular = find(LocalSockets.modular(uri), LocalSockets.modular(uri));
        Optional<Program> monolithic = find("libvirtd", LocalSockets.MONOLITHIC);
        return switch (endpoint.mode()) {
            case DIRECT -> modular;
            case LEGACY -> monolithic;
            case AUTO -> modular.or(() -> monolithic);
        };
    }

    private Optional<Program> find(String name, String socketName) {
        Environment environment = endpoint.environment();
        return LocalSockets.installed(environment, name)
                .map(file -> new Program(file, LocalSockets.socket(environment, endpoint.uri(), socketName, false)));
    }

    // Ignore its exit status: if two clients start it at once, one start fails and the other daemon serves both.
    private Link start(Program program) {
        ProcessBuilder builder = new ProcessBuilder(program.file.toString(), "--daemon", "--timeout=120")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().clear();
        builder.environment().putAll(endpoint.environment().variables());
        String last;
        try {
            builder.start().getOutputStream().close();
            long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(START_SECONDS);
            do {
                LockSupport.parkNanos(PAUSE_NANOS);
                try {
                    return new UnixDialer(program.socket).dial();
                } catch (ConnectionException notYet) {
                    last = notYet.detail();
                }
            } while (System.nanoTime() < deadline);
        } catch (IOException e) {
            last = e.getMessage();
        }
        throw new ConnectionException(Text.of("connection.userDaemon", program.file), last);
    }
}
