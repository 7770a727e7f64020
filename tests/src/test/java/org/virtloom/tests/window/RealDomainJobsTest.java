package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.driver.Worker;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** A job that virsh started on a real daemon. It writes to a pipe that nobody reads, and so lasts as long as needed. */
@LabTest
@Tag("jobs")
class RealDomainJobsTest {
    @TempDir
    Path home;

    @Test
    void virshsDumpIsSeenAndAborted(LabHost host) throws IOException {
        Path pipe = host.folder().resolve("dump.pipe");
        Commands.output(host.asOwner(List.of("mkfifo", pipe.toString())));
        try (LabGuest guest = LabGuest.define(host, "dumped").boot();
                App app = App.connectedTo(home, host.uri())) {
            CompletableFuture<Commands.Result> dump = CompletableFuture.supplyAsync(
                    () -> Commands.run(host.asOwner(
                            List.of("virsh", "-c", host.uri(), "dump", "--live", guest.name(), pipe.toString()))),
                    task -> Worker.spawn("virsh", task));
            try (InputStream written = Files.newInputStream(pipe)) {
                JobSteps.awaitJob(app, 1, "RUNNING Dump the memory of dumped", " % of ");
                app.click("#abort-job");
                // QEMU ends the job only when its last write has gone through.
                Waits.eventually(() -> assertThat(guest.virsh("qemu-monitor-command", "query-migrate"))
                        .contains("cancel"));
                written.transferTo(OutputStream.nullOutputStream());
            }
            JobSteps.awaitJob(app, 1, "CANCELLED", "Cancelled");
            assertThat(dump.join().err()).contains("canceled by client");
            assertThat(guest.shell("echo alive")).isEqualTo("alive");
        }
    }
}
