package org.virtloom.connection.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.DisplayRoute;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/**
 * Opens a display in remote-viewer. The password is passed in a file, never on the command line. That file and the
 * tunnel's socket are in a folder that only the user can access, which is deleted when the viewer exits.
 */
final class RemoteViewer {
    private static final Logger LOG = LoggerFactory.getLogger(RemoteViewer.class);
    private static final String SETTINGS = "console.vv";
    private static final String SOCKET = "display";
    private static final int KEPT_OUTPUT_BYTES = 4096;

    private final Path program;
    private final String title;
    private final Graphics graphics;

    RemoteViewer(Environment environment, String title, Graphics graphics) throws InputException {
        this.title = title;
        this.graphics = graphics;
        program = environment
                .program("remote-viewer")
                .orElseThrow(() -> new InputException(Text.of("console.viewer.missing")));
    }

    CompletableFuture<Done> runDirect(DisplayRoute.Tcp route) {
        String tls = graphics.tlsPort() == 0 ? "" : line("tls-port", graphics.tlsPort());
        return inPrivateFolder(folder -> run(folder, line("host", route.host()) + line("port", route.port()) + tls));
    }

    /**
     * Runs virt-viewer, which is installed with remote-viewer, and attaches it to the display through the local daemon.
     */
    CompletableFuture<Done> attach(LibvirtUri uri, UUID machine) {
        return inPrivateFolder(folder -> run(List.of(
                program.resolveSibling("virt-viewer").toString(),
                "--attach",
                "--connect=" + uri,
                "--uuid",
                machine.toString())));
    }

    CompletableFuture<Done> runThrough(List<Dialer> ways) {
        return inPrivateFolder(folder -> {
            try (Tunnel tunnel = new Tunnel(folder.resolve(SOCKET), ways)) {
                Optional<RuntimeException> failure = run(folder, line("unix-path", folder.resolve(SOCKET)));
                return tunnel.failure().or(() -> failure);
            }
        });
    }

    private interface Run {
        Optional<RuntimeException> in(Path folder) throws IOException, InterruptedException;
    }

    private static CompletableFuture<Done> inPrivateFolder(Run run) {
        return CompletableFuture.supplyAsync(
                () -> {
                    List<Path> made = new ArrayList<>();
                    try {
                        // Java creates temporary folders that only their owner can access.
                        Path folder = Files.createTempDirectory("virtloom");
                        made.addAll(List.of(folder, folder.resolve(SETTINGS), folder.resolve(SOCKET)));
                        made.forEach(path -> path.toFile().deleteOnExit());
                        Optional<RuntimeException> failure = run.in(folder);
                        if (failure.isPresent()) {
                            throw failure.get();
                        }
                        return Done.DONE;
                    } catch (IOException | InterruptedException e) {
                        throw new ExplainedException(Text.of("console.viewer.failed"), e.toString());
                    } finally {
                        Collections.reverse(made);
                        made.forEach(RemoteViewer::remove);
                    }
                },
                task -> Worker.spawn("remote-viewer", task));
    }

    private Optional<RuntimeException> run(Path folder, String address) throws IOException, InterruptedException {
        Path settings = folder.resolve(SETTINGS);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(
                    settings, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
        Files.writeString(
                settings,
                "[virt-viewer]\n" + line("type", graphics.type()) + address + line("title", title)
                        + graphics.password()
                                .map(password -> line("password", password))
                                .orElse("") + line("delete-this-file", 1));
        return run(List.of(program.toString(), settings.toString()));
    }

    private static Optional<RuntimeException> run(List<String> command) throws IOException, InterruptedException {
        Process viewer = new ProcessBuilder(command).redirectErrorStream(true).start();
        try (InputStream output = viewer.getInputStream()) {
            String said = new String(output.readNBytes(KEPT_OUTPUT_BYTES), UTF_8);
            output.transferTo(OutputStream.nullOutputStream());
            return viewer.waitFor() == 0
                    ? Optional.empty()
                    : Optional.of(new ExplainedException(Text.of("console.viewer.failed"), said.strip()));
        }
    }

    // GLib's key file syntax.
    private static String line(String key, Object value) {
        return key + "="
                + value.toString()
                        .replace("\\", "\\\\")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                        .replace("\t", "\\t")
                        .replace(" ", "\\s")
                + "\n";
    }

    private static void remove(Path path) {
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            LOG.warn("Could not remove {}", path, e);
        }
    }
}
