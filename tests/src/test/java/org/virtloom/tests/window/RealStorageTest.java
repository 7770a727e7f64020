package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.host.pages.HostPage;

/** The Storage page on a real daemon, verified with virsh and the files. */
@LabTest
@Tag("storage")
class RealStorageTest {
    private static final String POOL = "a&b größe";

    @TempDir
    Path home;

    @Test
    void aPoolAndItsVolumesFromCreationToDeletion(LabHost host) throws IOException {
        Path folder = host.folder().resolve("it's a pool");
        try (App app = App.connectedTo(home, host.uri())) {
            HostSteps steps = new HostSteps(app);
            steps.open(HostPage.STORAGE);
            createPool(app, host, folder);
            changeVolumes(app, host, folder);
            transfer(app, folder);
            guardVolumesInUse(app, host, folder);
            stopAndStart(app, host);

            List<String> volumes = steps.firstColumn("#volumes");
            app.click("#delete-pool");
            app.click("#field-storage-too");
            steps.submitRefused("The pool still contains");
            volumes.forEach(volume -> host.virsh("vol-delete", "--pool", POOL, volume));
            app.submit("Deleted");
            assertThat(folder).doesNotExist();
            assertThat(host.virsh("pool-list", "--all")).doesNotContain(POOL);
        }
    }

    private static void createPool(App app, LabHost host, Path folder) {
        app.click("#new-pool");
        app.fill("#field-name", POOL);
        app.fill("#field-folder", folder.toString());
        app.submit("Created");
        assertThat(host.virsh("pool-info", POOL))
                .containsPattern("State: +running")
                .containsPattern("Autostart: +yes");
        app.awaitText("#volumes", "This pool is empty");
    }

    private static void changeVolumes(App app, LabHost host, Path folder) throws IOException {
        HostSteps steps = new HostSteps(app);
        app.click("#new-volume");
        app.fill("#field-name", "base.qcow2");
        app.fill("#field-size", "1");
        app.submit("Created");
        steps.awaitRow("#volumes", "base.qcow2", "1 GiB");
        steps.more("#volumes", "grow-volume");

        app.fill("#field-size", "4");
        app.submit("Resize");
        steps.more("#volumes", "clone-volume");
        app.submit("Cloned");
        assertThat(Commands.output(
                        "qemu-img", "info", folder.resolve("base-clone.qcow2").toString()))
                .contains("file format: qcow2", "4 GiB");

        Commands.output(host.asOwner(List.of(
                "sh", "-c", "echo secret > \"$0\"", folder.resolve("notes").toString())));
        host.virsh("pool-refresh", POOL);
        steps.select("#volumes", "notes");
        steps.more("#volumes", "wipe-volume");
        app.submit("Wiped");
        assertThat(Files.readString(folder.resolve("notes"))).doesNotContain("secret");
    }

    private void transfer(App app, Path folder) throws IOException {
        HostSteps steps = new HostSteps(app);
        Path file = Files.writeString(home.resolve("seed.img"), "some content");
        app.click("#upload");

        app.fill("#field-file", file.toString());
        app.submit("Uploaded");
        assertThat(folder.resolve("seed.img")).hasContent("some content");

        Files.writeString(file, "newer");
        steps.select("#volumes", "seed.img");
        app.click("#download");
        steps.submitRefused("already exists");
        assertThat(file).hasContent("newer");
        app.click("#field-replace");
        app.submit("Saved as");
        assertThat(file).hasContent("some content");
    }

    private static void guardVolumesInUse(App app, LabHost host, Path folder) {
        HostSteps steps = new HostSteps(app);
        UUID uuid = UUID.randomUUID();
        host.virsh(
                "vol-create-as",
                POOL,
                "top",
                "4G",
                "--format",
                "qcow2",
                "--backing-vol",
                "base.qcow2",
                "--backing-vol-format",
                "qcow2");
        app.click("#refresh-pool");
        steps.awaitRow("#volumes", "base.qcow2", "Base of top");
        steps.select("#volumes", "top");
        app.click("#delete-volume");
        Waits.await().until(() -> app.isEnabled("#submit"));
        host.define("""
                <domain type='qemu'><name>latecomer</name><uuid>%s</uuid><memory>65536</memory><os><type>hvm</type></os><devices>
                <disk type='file'><driver type='qcow2'/><source file="%s/top"/><target dev='vda'/></disk></devices></domain>
                """.formatted(uuid, folder));
        try {
            steps.submitRefused("has changed since");
            app.awaitText("#checks", "latecomer");
            steps.cancel();
            steps.awaitRow("#volumes", "base.qcow2", "latecomer");
            assertThat(app.isEnabled("#delete-volume")).isFalse();
            assertThat(folder.resolve("top")).exists();
        } finally {
            host.discard(uuid);
        }
        app.click("#delete-volume");
        app.submit("Deleted");
        assertThat(folder.resolve("top")).doesNotExist();
    }

    private static void stopAndStart(App app, LabHost host) {
        HostSteps steps = new HostSteps(app);
        steps.more("#pools", "pool-autostart");
        Waits.eventually(() -> assertThat(host.virsh("pool-info", POOL)).containsPattern("Autostart: +no"));
        app.click("#stop-pool");
        app.find(POOL + " is stopped");

        steps.more("#pools", "build-pool");
        steps.awaitJob("Built");
        host.virsh("pool-start", POOL);
        steps.awaitRow("#pools", POOL, "Running");
        steps.awaitRow("#volumes", "seed.img");
    }
}
