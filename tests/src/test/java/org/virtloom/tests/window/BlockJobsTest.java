package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javafx.scene.control.ComboBox;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.detail.DetailTab;

/** The Block jobs tab on the built-in driver. */
@Tag("blockjobs")
@Tag("slow")
class BlockJobsTest {
    @TempDir
    Path home;

    @Test
    void aPickedRangeIsPreviewedAndTheSharedBaseIsRefused() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("db-replica");
            app.showTab(DetailTab.BLOCK_JOBS);
            app.awaitText(
                    "#disk-vda #chain", "debian-12.qcow2", "db-replica-upgrade.qcow2", "qcow2 · 2.2 GiB · active");
            assertThat(app.isEnabled("#disk-vdb #flatten")).isFalse();
            app.click("#disk-vda #image-1");
            app.click("#disk-vda #image-2");
            app.awaitText("#previews", "After Merge down debian-12.qcow2 db-replica-upgrade.qcow2");
            assertThat(app.isEnabled("#disk-vda #flatten")).isFalse();
            app.click("#disk-vda #merge-down");
            app.awaitText("#checks", "also used by web-3");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.choose("#field-top", "db-replica-upgrade");
            app.choose("#field-base", "db-replica.qcow2");
            CheckSteps.awaitAmongAll(app, "No other machine", "never revert to them: before-upgrade");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#accept-warnings");
            app.submit();
            app.awaitText("#block-job", "Ready");
            assertThat(app.isEnabled("#disk-vda #copy-disk")).isFalse();

            app.menu("file", "quit");
            app.awaitText(".dialog-pane", "still needs you to switch over");
            app.click("Cancel");
            app.click("#block-job #pivot");
            app.awaitText("#block-job", "Merged. vda now runs on /var/lib/libvirt/images/db-replica.qcow2");
            assertThat(GuestSteps.awaitJob(app, "Merged")).contains("blockcommit", "--active");

            app.select("log-archive");
            app.awaitText("#disk-vdb", "log-archive-data");
            assertThat(app.shows("#block-job")).isFalse();
        }
    }

    @Test
    void aCopyIntoAPoolOfDevicesIsRawAndNoneGoesToCeph() throws IOException {
        String disk =
                "<disk type='file' device='disk'><driver type='qcow2'/><source file='/images/a.qcow2'/><target dev='vda'/></disk>";
        try (App app = JobSteps.simulate(
                home,
                JobSteps.domain("mover", disk, ""),
                "<pool type='logical'><name>group</name><target><path>/dev/group</path></target></pool>",
                "<pool type='rbd'><name>ceph</name><source><name>vms</name></source></pool>")) {
            app.select("mover");
            app.showTab(DetailTab.BLOCK_JOBS);
            app.click("#disk-vda #copy-disk");
            app.choose("#field-place", "Pool group");
            ComboBox<Field.Choice> places = app.find("#field-place");
            assertThat(App.onFx(() -> List.copyOf(places.getItems())))
                    .extracting(Field.Choice::value)
                    .doesNotContain("ceph");
            app.awaitText("#field-format", "raw");
            app.choose("#field-format", "qcow2");
            app.awaitText(".dialog-pane", "is a block device. Choose raw");
            assertThat(app.isEnabled("#submit")).isFalse();
            new HostSteps(app).cancel();
        }
    }

    @Test
    void plantedFailuresAreToldAndLeaveTheDiskWhereItWas() throws IOException {
        Path host = Files.writeString(home.resolve("host.xml"), """
    <node xmlns:sim='urn:virtloom:simulator'>
      <domain type='test'><name>shaky</name><memory>65536</memory><os><type>hvm</type></os>
        <devices><disk type='file' device='disk'>
          <driver type='qcow2'/><source file='/images/a.qcow2'/><target dev='vda'/>
        </disk></devices>
        <sim:fail job='copy' at='10'>I/O error</sim:fail><sim:fail job='pivot'>cannot flush</sim:fail>
      </domain>
      <pool type='dir'><name>images</name><capacity unit='GiB'>10</capacity><target><path>/images</path></target>
        <volume><name>a.qcow2</name><capacity unit='GiB'>1</capacity><allocation unit='MiB'>9</allocation>
          <target><format type='qcow2'/></target></volume>
      </pool>
    </node>""");
        try (App app = App.start(home, false, "test://" + host, "shaky", DetailTab.BLOCK_JOBS)) {
            app.click("#copy-disk");
            app.submit();
            app.awaitText("#block-job", "The job failed", "vda still uses /images/a.qcow2");

            app.click("#copy-disk");
            app.choose("#field-place", "Pool images");
            app.awaitText("#checks", "a-copy.qcow2 already exists");
            app.click("#fix-free-path");
            CheckSteps.awaitAmongAll(app, "a-copy-2.qcow2 does not exist yet");
            app.fill("#field-name", "b.qcow2");
            app.fill("#field-bandwidth", "0.25");
            app.click("#field-auto-pivot");
            app.submit();
            app.awaitText("#block-job", "%", "Limit 256 KiB/s");
            app.click("#bandwidth");
            app.fill("#field-bandwidth", "1,125");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.fill("#field-bandwidth", "");
            app.submit();
            app.awaitText("#block-job", "Ready", "Cannot flush");
            app.click("#block-job #pivot");
            app.awaitText("#block-job", "Moved. vda now runs on /images/b.qcow2");
            app.click("#delete-leftovers");
            app.click("#field-delete-0");
            app.submit("Deleted /images/a.qcow2");
            assertThat(app.shows("#block-job")).isFalse();
        }
    }
}
