package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.GuestWriter;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.machine.detail.DetailTab;

/** Block jobs through the window, on a guest that writes all the while. */
@LabTest
@Tag("blockjobs")
class RealBlockJobsTest {
    @TempDir
    Path home;

    @Test
    void aDiskIsMovedMergedAndFlattenedUnderItsGuest(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "mover").boot();
                App app = App.start(home, false, host.uri(), "mover", DetailTab.BLOCK_JOBS)) {
            Disk disk = new Disk(host, guest, GuestWriter.start(guest));
            Path moved = disk.file("it's a & <b>.qcow2");
            cancelHalfWay(app, disk, moved);

            startCopy(app, moved, "");
            app.awaitText("#block-job", "Ready");
            assertThat(disk.chain()).containsExactly(guest.disk().toString());
            app.click("#block-job #pivot");
            app.awaitText("#block-job", "Moved");
            disk.assertRunsOn(moved);
            assertThat(guest.disk()).exists();
            deleteLeftover(app, guest.disk());

            Path overlay = disk.addOverlay(app, "first");
            refuseSharedBase(app, disk, moved);
            app.click("#merge-down");
            app.click("#field-auto-pivot");
            app.submit();
            app.awaitText("#block-job", "Merged");
            disk.assertRunsOn(moved);
            deleteLeftover(app, overlay);

            disk.addOverlay(app, "middle");
            Path top = disk.addOverlay(app, "top");
            app.click("#image-1");
            app.click("#image-2");
            app.click("#merge-down");
            app.submit();
            app.awaitText("#block-job", "Merged");
            disk.assertRunsOn(top, moved);

            app.click("#flatten");
            app.submit();
            app.awaitText("#block-job", "Flattened");
            disk.assertRunsOn(top);

            Path byVirsh = disk.file("virsh.qcow2");
            guest.virsh("blockcopy", "vda", byVirsh.toString(), "--transient-job");
            app.awaitText("#block-job", "Ready");
            app.click("#block-job #pivot");
            app.awaitText("#block-job", "Moved", byVirsh.toString());
            disk.assertRunsOn(byVirsh);
        }
    }

    @Test
    @LabTest(needsRoot = true)
    void aCopyFailsOnAFullDestinationAndAnotherOutlivesTheApplication() throws IOException {
        try (LabHost host = LabHost.startPrivileged();
                LabGuest guest = LabGuest.define(host, "cramped", "").boot()) {
            Path small = Files.createDirectory(host.folder().resolve("small"));
            host.inNamespaces("mount -t tmpfs -o size=2m lab " + small);
            Disk disk = new Disk(host, guest, GuestWriter.start(guest));
            Path kept = disk.file("kept.qcow2");
            try (App app = App.start(home, false, host.uri(), "cramped", DetailTab.BLOCK_JOBS)) {
                app.click("#copy-disk");
                app.fill("#field-path", small + "/copy.qcow2");
                app.awaitText("#checks", "If the space runs out");
                assertThat(app.isEnabled("#submit")).isFalse();
                app.click("#accept-warnings");
                app.submit();
                app.awaitText("#block-job", "has no room left", "still uses " + guest.disk());
                disk.assertRunsOn(guest.disk());
                startCopy(app, kept, "0.1");
                app.awaitText("#block-job", "%");
            }
            try (App app = App.start(home, false, host.uri(), "cramped", DetailTab.BLOCK_JOBS)) {
                app.click("#bandwidth");
                app.fill("#field-bandwidth", "");
                app.submit();
                app.click("#block-job #end-block-job");
                app.awaitText("#block-job", "Kept the copy");
                disk.assertRunsOn(guest.disk());
                Commands.output("qemu-img", "check", kept.toString());
                assertThat(host.virsh("pool-list", "--all")).isEmpty();
            }
        }
    }

    private static void cancelHalfWay(App app, Disk disk, Path copy) {
        startCopy(app, copy, "0.25");
        app.awaitText("#block-job", "%", "Limit 256 KiB/s");
        app.click("#bandwidth");
        app.fill("#field-bandwidth", "0,125");
        assertThat(app.isEnabled("#submit")).isFalse();
        app.fill("#field-bandwidth", "0,12");
        app.submit();
        assertThat(disk.guest.virsh("blockjob", "vda", "--raw", "--bytes")).contains("bandwidth=125829");
        app.click("#block-job #cancel-block-job");
        app.awaitText("#block-job", "Cancelled", "is incomplete");
        disk.assertRunsOn(disk.guest.disk());

        app.click("#copy-disk");
        app.fill("#field-path", copy.toString());
        app.awaitText("#checks", "exists already");
        assertThat(app.isEnabled("#submit")).isFalse();
        app.click("Cancel");
        deleteLeftover(app, copy);
    }

    // The other machine is off, and its XML does not list the base: only its image's header does.
    private static void refuseSharedBase(App app, Disk disk, Path base) {
        try (LabGuest clone = LabGuest.define(disk.host, "linked")) {
            Commands.output(disk.host.asOwner(List.of(
                    "qemu-img",
                    "rebase",
                    "-u",
                    "-F",
                    "qcow2",
                    "-b",
                    base.toString(),
                    clone.disk().toString())));
            app.click("#merge-down");
            app.awaitText("#checks", "is also used by linked");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("Cancel");
            Commands.output("rm", clone.disk().toString());
        }
    }

    private static void startCopy(App app, Path destination, String limit) {
        app.click("#copy-disk");
        app.fill("#field-path", destination.toString());
        app.fill("#field-bandwidth", limit);
        app.awaitText("#checks", destination.getFileName() + " does not exist yet");
        app.submit();
    }

    private static void deleteLeftover(App app, Path image) {
        app.click("#delete-leftovers");
        app.click("#field-delete-0");
        app.submit();
        assertThat(image).doesNotExist();
    }

    private record Disk(LabHost host, LabGuest guest, GuestWriter writer) {
        Path file(String name) {
            return host.folder().resolve(guest.name() + " " + name);
        }

        Path addOverlay(App app, String name) {
            Path overlay = file(name + ".qcow2");
            guest.virsh("snapshot-create-as", "--disk-only", "--no-metadata", "--diskspec", "vda,file=" + overlay);
            app.awaitText("#image-0", overlay.getFileName().toString());
            return overlay;
        }

        List<String> chain(String... options) {
            return BackingChain.find(XmlParser.parseTrusted(guest.virsh("dumpxml", options)), "vda")
                    .orElseThrow()
                    .images()
                    .stream()
                    .map(Disks.Image::source)
                    .toList();
        }

        void assertRunsOn(Path... images) {
            assertThat(chain()).isEqualTo(Stream.of(images).map(Path::toString).toList());
            assertThat(chain("--inactive")).first().isEqualTo(images[0].toString());
            writer.assertIntact();
            // Pausing flushes the image, which can then be checked under the guest.
            guest.virsh("suspend");
            Stream.of(images).forEach(image -> Commands.output("qemu-img", "check", "-U", image.toString()));
            guest.virsh("resume");
        }
    }
}
