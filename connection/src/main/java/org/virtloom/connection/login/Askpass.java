package org.virtloom.connection.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.URISyntaxException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.ShellWords;

/**
 * Handles the prompts of one ssh process. Answers travel through a socket in a folder that only the user can enter,
 * never through arguments, variables or files.
 */
public final class Askpass implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Askpass.class);

    private final String host;
    private final Credentials.Attempt attempt;
    private final Path folder;
    private final Path program;
    private final ServerSocketChannel server;

    public Askpass(Environment environment, String host, Credentials.Attempt attempt) throws IOException {
        this.host = host;
        this.attempt = attempt;
        folder = Files.createTempDirectory(
                environment
                        .variable("XDG_RUNTIME_DIR")
                        .map(Path::of)
                        .filter(Files::isWritable)
                        .orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir"))),
                "virtloom");
        server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            server.bind(UnixDomainSocketAddress.of(socket()));
            program = environment.system() == OperatingSystem.WINDOWS
                    ? windowsLauncher().orElseThrow()
                    : writeScript();
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** A batch file would run parts of a host's prompt as commands, so Windows needs the installed launcher. */
    public static boolean isPossible(Environment environment) {
        return environment.system() != OperatingSystem.WINDOWS
                || windowsLauncher().isPresent();
    }

    /** What ssh's environment needs. */
    public Map<String, String> variables() {
        return Map.of(
                "SSH_ASKPASS",
                program.toString(),
                "SSH_ASKPASS_REQUIRE",
                "force",
                AskpassMain.SOCKET_VARIABLE,
                socket().toString());
    }

    /** {@code giveUp} must end ssh, which would otherwise send an empty password when the user declines. */
    public void serve(Runnable giveUp) {
        Worker.spawn("askpass", () -> {
            try {
                while (server.isOpen()) {
                    SocketChannel client = server.accept();
                    Worker.spawn("askpass-question", () -> answer(client, giveUp));
                }
            } catch (IOException e) {
                LOG.debug("ssh asks no more: {}", e.toString());
            }
        });
    }

    public void succeeded() {
        attempt.succeeded();
        close();
    }

    @Override
    public void close() {
        try {
            server.close();
            for (Path path : List.of(socket(), folder.resolve("askpass"), folder)) {
                Files.deleteIfExists(path);
            }
        } catch (IOException e) {
            LOG.debug("Could not remove {}", folder, e);
        }
    }

    private void answer(SocketChannel client, Runnable giveUp) {
        try (client) {
            DataInputStream in = new DataInputStream(Channels.newInputStream(client));
            CompletableFuture<Optional<Answer>> answer =
                    attempt.answer(Challenge.ofSsh(host, in.readUTF(), in.readUTF()));
            Futures.whenDone(
                    answer,
                    Runnable::run,
                    given -> given.ifPresentOrElse(text -> send(client, text), giveUp),
                    withdrawn -> {});
            try {
                // The read returns when the askpass program has its answer, or ssh has stopped waiting for one.
                client.read(ByteBuffer.allocate(1));
            } finally {
                answer.cancel(false);
            }
        } catch (IOException e) {
            LOG.debug("A question from ssh broke off: {}", e.toString());
        }
    }

    private static void send(SocketChannel client, Answer answer) {
        try {
            client.write(UTF_8.encode(answer.secret() + "\n"));
            client.shutdownOutput();
        } catch (IOException e) {
            LOG.debug("ssh no longer waits for its answer: {}", e.toString());
        }
    }

    private Path socket() {
        return folder.resolve("socket");
    }

    private Path writeScript() throws IOException {
        String classes;
        try {
            classes = Path.of(AskpassMain.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString();
        } catch (URISyntaxException e) {
            throw new IOException(e);
        }
        String command = Stream.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-Xlog:disable",
                        "-cp",
                        classes,
                        AskpassMain.class.getName())
                .map(ShellWords::quote)
                .collect(Collectors.joining(" "));
        Path script = Files.writeString(folder.resolve("askpass"), "#!/bin/sh\nexec " + command + " \"$1\"\n");
        return Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
    }

    private static Optional<Path> windowsLauncher() {
        return Optional.ofNullable(System.getProperty("jpackage.app-path"))
                .map(app -> Path.of(app).resolveSibling("virtloom-askpass.exe"))
                .filter(Files::exists);
    }
}
