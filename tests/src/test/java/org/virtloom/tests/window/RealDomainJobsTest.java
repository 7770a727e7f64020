package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.driver.Worker;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** Jobs on a real daemon. Each writes to a pipe that nobody reads, and so lasts as long as needed. */
@LabTest
@Tag("jobs")
class RealDomainJobsTest {
    @TempDir
    Path home;

    @Test
    void savesAndDumpsShowTheirProgressWhoeverStartedThem(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "busy").boot();
                App app = App.connectedTo(home, host.uri())) {
            app.select("busy");
            Path dump = pipe(host, "virsh.core");
            CompletableFuture<Commands.Result> dumping = virsh(host, "dump", "busy", dump.toString());
            abort(app, guest, dump, 1, "Dump the memory of busy");
            assertThat(dumping.join().err()).contains("canceled by client");

            Path save = pipe(host, "virsh.save");
            CompletableFuture<Commands.Result> saving = virsh(host, "save", "busy", save.toString());
            abort(app, guest, save, 2, "Save busy");
            assertThat(saving.join().err()).contains("canceled by client");

            abort(app, guest, start(app, host, "state-file", "save-to-file"), 3, "busy");

            try (InputStream written = open(start(app, host, "diagnostics", "dump-core"))) {
                JobSteps.awaitJob(app, 4, "RUNNING", " % of ");
                assertThat(app.isEnabled("#abort-job")).isFalse();
                assertThat(virsh(host, "domjobabort", "busy").join().err()).contains("cannot abort memory-only dump");
                written.transferTo(OutputStream.nullOutputStream());
            }
            GuestSteps.awaitJob(app, "dump-core.pipe");
            assertThat(guest.shell("echo alive")).isEqualTo("alive");
        }
    }

    private static Path start(App app, LabHost host, String submenu, String item) {
        Path pipe = pipe(host, item + ".pipe");
        GuestSteps.choose(app, submenu, item);
        app.fill("#field-path", pipe.toString());
        app.click("#submit");
        return pipe;
    }

    private static void abort(App app, LabGuest guest, Path pipe, int count, String title) throws IOException {
        try (InputStream written = open(pipe)) {
            JobSteps.awaitJob(app, count, "RUNNING", title, " % of ");
            Waits.await().until(() -> !app.shows("#submit"));
            app.click("#abort-job");
            // QEMU ends the job only when its last write has gone through.
            Waits.eventually(() -> assertThat(guest.virsh("qemu-monitor-command", "query-migrate"))
                    .contains("cancel"));
            written.transferTo(OutputStream.nullOutputStream());
        }
        JobSteps.awaitJob(app, count, "CANCELLED");
        app.awaitText("#machines", "Running");
        assertThat(guest.shell("echo alive")).isEqualTo("alive");
    }

    // Opening a pipe waits for its writer and cannot be interrupted, so a job that never starts would hang the tests.
    private static InputStream open(Path pipe) {
        FutureTask<InputStream> opening = new FutureTask<>(() -> Files.newInputStream(pipe));
        Worker.spawn("open-pipe", opening);
        return Waits.await()
                .alias("a writer of " + pipe)
                .until(() -> opening.isDone() ? opening.get() : null, Objects::nonNull);
    }

    private static Path pipe(LabHost host, String name) {
        Path pipe = host.folder().resolve(name);
        Commands.output(host.asOwner(List.of("mkfifo", pipe.toString())));
        return pipe;
    }

    private static CompletableFuture<Commands.Result> virsh(LabHost host, String... arguments) {
        List<String> command = Stream.concat(Stream.of("virsh", "-c", host.uri()), Stream.of(arguments))
                .toList();
        return CompletableFuture.supplyAsync(
                () -> Commands.run(host.asOwner(command)), task -> Worker.spawn("virsh", task));
    }
}
