package org.virtloom.tests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Worker;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.Waits;

/** Virtloom or virt-manager, started as a user would and timed until it has logged its list and its window is mapped. */
final class Contender implements AutoCloseable {
    final double launchSeconds;
    private final Process process;

    private Contender(ProcessBuilder builder, String listed) throws IOException {
        // The window manager lists a window once it has mapped it. The first line is the list as it is now.
        Process spy = on(builder.environment(), "xprop", "-spy", "-root", "_NET_CLIENT_LIST")
                .start();
        BufferedReader lists = spy.inputReader();
        long before = windowsIn(lists.readLine());
        long start = System.nanoTime();
        process = builder.redirectErrorStream(true).start();
        BufferedReader output = process.inputReader();
        String line = output.readLine();
        while (line != null && !line.contains(listed)) {
            line = output.readLine();
        }
        assertThat(line).as("%s has its list", builder.command()).isNotNull();
        Worker.spawn("contender-output", new FutureTask<>(() -> output.transferTo(Writer.nullWriter())));
        for (long now = windowsIn(lists.readLine()); now <= before; now = windowsIn(lists.readLine())) {
            before = now;
        }
        launchSeconds = (System.nanoTime() - start) / 1e9;
        spy.destroy();
    }

    static Contender virtloom(Map<String, String> desktop, String uri) throws IOException {
        return virtloom(Lab.PROJECT.resolve("virtloom"), desktop, uri);
    }

    static Contender virtloom(Path launcher, Map<String, String> desktop, String uri) throws IOException {
        return new Contender(on(desktop, launcher.toString(), "--debug", "-c", uri), "inventory shown");
    }

    private static long windowsIn(String list) {
        return Pattern.compile("0x").matcher(list).results().count();
    }

    /** It logs this just before it fills its list, so its time is a little short. */
    static Contender virtManager(Map<String, String> desktop, String uri) throws IOException {
        return new Contender(
                on(desktop, "/usr/bin/python3", "-u", "/usr/bin/virt-manager", "--debug", "--no-fork", "-c", uri),
                "state=Active");
    }

    static ProcessBuilder on(Map<String, String> desktop, String... command) {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().keySet().removeIf(name -> name.matches("WAYLAND_DISPLAY|DBUS_.*|LIBVIRT_.*"));
        builder.environment().putAll(desktop);
        return builder;
    }

    /** In percent of one core. */
    double cpuOver(Duration span) {
        Duration before = process.info().totalCpuDuration().orElseThrow();
        Waits.await()
                .pollInterval(Duration.ofSeconds(1))
                .during(span)
                .atMost(span.multipliedBy(2))
                .until(process::isAlive);
        return 100.0
                * process.info().totalCpuDuration().orElseThrow().minus(before).toMillis()
                / span.toMillis();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** The CPU time of the whole process so far. */
    Duration cpu() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    /** That of the threads with this name. */
    Duration cpuOf(String thread) throws IOException {
        long nanos = 0;
        try (Stream<Path> tasks = Files.list(Path.of("/proc/" + process.pid() + "/task"))) {
            for (Path task : tasks.toList()) {
                try {
                    if (Files.readString(task.resolve("comm")).strip().equals(thread)) {
                        nanos += Long.parseLong(
                                Files.readString(task.resolve("schedstat")).split(" ")[0]);
                    }
                } catch (NoSuchFileException ended) {
                    // A short-lived thread, and so not the one that is asked for.
                }
            }
        }
        return Duration.ofNanos(nanos);
    }

    double residentMegabytes() throws IOException {
        return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
                .sum();
    }

    @Override
    public void close() {
        Commands.end(process.toHandle());
        process.onExit().join();
    }
}
