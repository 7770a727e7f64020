package org.virtloom.tests.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Worker;

/** Runs programs for the lab and collects what they print. */
public final class Commands {
    /** How a program ended. */
    public record Result(int status, String out, String err) {}

    private Commands() {}

    public static Result run(ProcessBuilder builder) {
        try {
            Process process = builder.start();
            process.getOutputStream().close();
            // A read cannot be interrupted, so a program that hangs would outlast the test's time limit.
            FutureTask<byte[]> out = new FutureTask<>(process.getInputStream()::readAllBytes);
            FutureTask<byte[]> err = new FutureTask<>(process.getErrorStream()::readAllBytes);
            Worker.spawn("lab-stdout", out);
            Worker.spawn("lab-stderr", err);
            try {
                return new Result(process.waitFor(), new String(out.get(), UTF_8), new String(err.get(), UTF_8));
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException | InterruptedException | ExecutionException e) {
            throw new IllegalStateException("Could not run " + builder.command(), e);
        }
    }

    /** The output of a program that must succeed. */
    public static String output(ProcessBuilder builder) {
        Result result = run(builder);
        assertThat(result.status())
                .as("%s: %s", builder.command(), result.err())
                .isZero();
        return result.out().strip();
    }

    public static String output(String... command) {
        return output(new ProcessBuilder(command));
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static boolean listens(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }

    /** Ends a process that the lab started, and all that it started in turn. */
    public static void end(ProcessHandle process) {
        List<ProcessHandle> family =
                Stream.concat(process.descendants(), Stream.of(process)).toList();
        family.forEach(ProcessHandle::destroyForcibly);
    }
}
