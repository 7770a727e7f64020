package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.window.SnapshotSteps.awaitRefusal;
import static org.virtloom.tests.window.SnapshotSteps.awaitTree;
import static org.virtloom.tests.window.SnapshotSteps.begin;
import static org.virtloom.tests.window.SnapshotSteps.cancel;
import static org.virtloom.tests.window.SnapshotSteps.select;
import static org.virtloom.tests.window.SnapshotSteps.take;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.machine.detail.DetailTab;

/** The Snapshots page on the built-in driver. */
@Tag("snapshots")
@Tag("slow")
class SnapshotsTest {
    private static final String OFF = "<test:runstate>5</test:runstate>";
    private static final String FAMILY =
            snapshot("a", "", "") + snapshot("b", "a", "") + snapshot("c", "b", "<active>1</active>");

    @TempDir
    Path home;

    @Test
    void aFailedRevertCanBeRetriedAndForcedAndKeepsThePresentOnce() throws IOException {
        try (App app = start(
                "",
                "qcow2",
                OFF + FAMILY + fail("revert", "The image is locked") + fail("risky-revert", "the CPU differs"))) {
            awaitTree(app, ">a", "a>b", "b>c*");
            assertThat(app.rows("#snapshots").get(2)).contains("Current", "Shut off", "Internal", "About c");
            select(app, "a");
            app.click("#revert-snapshot");
            app.choose("#field-into", "Running");
            app.click("#submit");
            app.awaitText("#form-problem", "risky", "the CPU differs");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#field-force");
            app.click("#submit");
            app.awaitText("#form-problem", "The image is locked");
            app.submit("reverted to the snapshot");
            assertThat(GuestSteps.awaitJob(app, "reverted to")).endsWith("--snapshotname a --running --force");
            awaitTree(app, ">a*", "a>b", "b>c", "c>before-revert-1");
            app.awaitText("#machines", "vm Running");
        }
    }

    @Test
    void describesAndDeletesAloneWithChildrenOrOnlyTheRecord() throws IOException {
        try (App app = start("", "qcow2", OFF + FAMILY + fail("delete-snapshot", "No such tag"))) {
            take(app, "d", "Internal");
            select(app, "b");
            app.click("#describe-snapshot");
            app.fill("#field-description", "first line\nsecond <line>");
            app.click("#field-description");
            app.robot.type(KeyCode.TAB);
            Node description = app.find("#field-description");
            Waits.eventually(
                    () -> assertThat(App.onFx(() -> description.getScene().getFocusOwner()))
                            .isInstanceOf(Button.class));
            app.submit("description was saved");
            app.awaitText("#snapshot-details", "second <line>");
            awaitTree(app, ">a", "a>b", "b>c", "c>d*");

            app.click("#delete-snapshot");
            app.click("#submit");
            app.awaitText("#form-problem", "No such tag");
            app.submit("was deleted");
            awaitTree(app, ">a", "a>c", "c>d*");
            select(app, "c");
            app.click("#delete-snapshot");
            app.click("#field-children");
            app.choose("#field-what", "Only");
            app.submit("2 records were deleted");
            assertThat(GuestSteps.awaitJob(app, "records")).endsWith("--snapshotname c --children --metadata");
            awaitTree(app, ">a*");
        }
    }

    @Test
    void explainsWhatTheFormatAndTheHostCannotDoAndOverwritesNothing() throws IOException {
        try (App app = start("", "raw", fail("snapshot", "No space left"))) {
            begin(app, "one", "Internal");
            awaitRefusal(app, "vda (raw)", "Take an external snapshot");
            app.choose("#field-kind", "External: disks and memory");
            app.fill("#field-memory", "/images/vm.img");
            awaitRefusal(app, "vm");
            app.fill("#field-memory", "/images/spare.img");
            app.click("#submit");
            app.awaitText("#form-problem", "/images/spare.img already exists");
            app.choose("#field-kind", "External: disks only");
            app.awaitText(".dialog-pane", "needs the guest agent");
            app.fill("#field-overlay-vda", "/images/spare.img");
            app.click("#submit");
            app.awaitText("#form-problem", "/images/spare.img already exists");
            app.fill("#field-overlay-vda", "/images/one.qcow2");
            app.click("#submit");
            app.awaitText("#form-problem", "No space left");
            app.submit("was taken");

            app.awaitText("#snapshot-details", "cannot revert to external", "manually", "/images/one.qcow2");
            assertThat(app.isEnabled("#revert-snapshot")).isFalse();
            begin(app, "one", "External: disks only");
            awaitRefusal(app, "has a snapshot of that name");
            cancel(app);
            app.click("#delete-snapshot");
            app.submit("was deleted");
            app.awaitText("#snapshots-page", "No snapshots");
        }
    }

    @Test
    void aRevertDiscardsASavedStateOnlyWithConsent() throws IOException {
        try (App app = start("", "qcow2", OFF + "<test:hasmanagedsave/>" + FAMILY)) {
            app.click("#revert-snapshot");
            CheckSteps.awaitAmongAll(app, "No other machine");
            awaitRefusal(app, "would corrupt the reverted disks");
            app.click("#accept-warnings");
            app.submit("reverted to the snapshot");
            app.awaitText("#machines", "vm Shut off");
        }
    }

    @Test
    void aMergeThatBreaksOffLeavesItsSnapshotMarkedAndDeletable() throws IOException {
        try (App app = start("<sim:externalSnapshot/>", "raw", fail("delete-snapshot", "No space left"))) {
            take(app, "one", "External: disks only");
            app.click("#delete-snapshot");
            app.click("#submit");
            app.awaitText("#form-problem", "No space left");
            cancel(app);
            app.awaitText("#snapshots", "Broken");
            app.awaitText("#snapshot-details", "would give a corrupt disk");
            assertThat(app.isEnabled("#revert-snapshot")).isFalse();
            app.click("#delete-snapshot");
            app.submit("snapshot was deleted");
        }
    }

    @Test
    void theBackupAfterAnExternalRevertIsFull() throws IOException {
        try (App app = start("<sim:externalSnapshot/>", "qcow2", "")) {
            take(app, "one", "External: disks only");
            app.showTab(DetailTab.BACKUPS);
            app.click("#back-up");
            app.fill("#field-folder", "/images");
            BackupSteps.start(app, "also contains");
            BackupSteps.awaitEnd(app, "Made a full backup");
            app.showTab(DetailTab.SNAPSHOTS);
            app.click("#revert-snapshot");
            app.choose("#field-into", "Running");
            app.submit("reverted to the snapshot");
            app.showTab(DetailTab.BACKUPS);
            BackupSteps.showCheckpoints(app);
            app.awaitText("#checkpoint-detail", "later reverted to a snapshot");
            BackupSteps.showBackups(app);
            Waits.await().until(() -> app.isEnabled("#restore-backup"));
            app.click("#back-up");
            app.awaitText(".dialog-pane", "was reverted to a snapshot");
        }
    }

    @Test
    void theDemoShowsABranchingTreeAndAnExternalSnapshotThatMerges() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            SnapshotSteps.open(app, "web-1");
            app.awaitText("#snapshots", "release-4.2 Current", "php-8.4-trial");
            app.select("db-replica");
            awaitTree(app, ">before-upgrade*");
            app.click("#delete-snapshot");
            CheckSteps.awaitAmongAll(app, "uses db-replica.qcow2");
            app.submit("was deleted");
            app.awaitText("#snapshots-page", "No snapshots");
        }
    }

    private static String snapshot(String name, String parent, String more) {
        return "<test:domainsnapshot><name>%s</name><description>About %1$s</description><state>shutoff</state><creationTime>1700000000</creationTime><parent><name>%s</name></parent>%s</test:domainsnapshot>"
                .formatted(name, parent, more);
    }

    private static String fail(String job, String message) {
        return "<sim:fail job='%s'>%s</sim:fail>".formatted(job, message);
    }

    private App start(String ofHost, String format, String ofDomain) throws IOException {
        Path file = Files.writeString(home.resolve("host.xml"), """
    <node xmlns:test='http://libvirt.org/schemas/domain/test/1.0' xmlns:sim='urn:virtloom:simulator'>%s
      <domain type='test'><name>vm</name><memory>65536</memory><os><type>hvm</type></os>
        <devices>
          <disk type='file'><driver type='%s'/><source file='/images/vm.img'/><target dev='vda'/></disk>
        </devices>%s
      </domain>
      <pool type='dir'><name>images</name><capacity unit='GiB'>100</capacity><target><path>/images</path></target>
        <volume><name>vm.img</name><capacity>1048576</capacity></volume>
        <volume><name>spare.img</name><capacity>1048576</capacity></volume>
      </pool>
    </node>
    """.formatted(ofHost, format, ofDomain));
        App app = App.connectedTo(home, "test://" + file);
        SnapshotSteps.open(app, "vm");
        return app;
    }
}
