package org.virtloom.connection.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Worker;

/** A link over a child process's standard input and output. */
final class ProcessLink implements Link {
    private static final int KEPT_ERROR_BYTES = 8192;
    private static final int EXIT_WAIT_SECONDS = 2;

    // A child that is still connecting, or stuck on a dead link, would not notice that its pipes have closed.
    private static final Set<ProcessLink> OPEN = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(ProcessLink::close), "end-children"));
    }

    private final Process process;
    private final BiFunction<Integer, String, ConnectionException> explain;
    private final ByteArrayOutputStream errors = new ByteArrayOutputStream();
    private final CountDownLatch errorsEnded = new CountDownLatch(1);

    ProcessLink(ProcessBuilder builder, BiFunction<Integer, String, ConnectionException> explain) throws IOException {
        process = builder.start();
        this.explain = explain;
        OPEN.add(this);
        Worker.spawn("link-errors", this::collectErrors);
    }

    @Override
    public InputStream input() {
        return process.getInputStream();
    }

    @Override
    public OutputStream output() {
        return process.getOutputStream();
    }

    @Override
    public Optional<ConnectionException> diagnose() {
        try {
            if (!process.waitFor(EXIT_WAIT_SECONDS, TimeUnit.SECONDS) || process.exitValue() == 0) {
                return Optional.empty();
            }
            // An ssh ControlMaster inherits the pipe and can keep it open, so do not require the end of the stream.
            boolean complete = errorsEnded.await(EXIT_WAIT_SECONDS, TimeUnit.SECONDS);
            String said = errors.toString(UTF_8).strip();
            return complete || !said.isEmpty()
                    ? Optional.of(explain.apply(process.exitValue(), said))
                    : Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }

    // Process.destroy would also close the pipes, and wait for a writer that is stuck on one.
    @Override
    public void close() {
        OPEN.remove(this);
        List<ProcessHandle> helpers = process.descendants().toList();
        process.toHandle().destroy();
        helpers.forEach(ProcessHandle::destroy);
    }

    private void collectErrors() {
        try (InputStream in = process.getErrorStream()) {
            for (int unit = in.read(); unit >= 0; unit = in.read()) {
                if (errors.size() < KEPT_ERROR_BYTES) {
                    errors.write(unit);
                }
            }
        } catch (IOException e) {
            errors.writeBytes(String.valueOf(e.getMessage()).getBytes(UTF_8));
        } finally {
            errorsEnded.countDown();
        }
    }
}
