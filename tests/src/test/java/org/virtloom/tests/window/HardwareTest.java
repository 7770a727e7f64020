package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.machine.detail.DetailTab;

/** The Overview, Hardware and Disks tabs, on the demo. */
@Tag("editing")
class HardwareTest {
    @TempDir
    Path home;

    @Test
    void theOverviewLeadsWithWhatPeopleLookFor() {
        try (App app = App.start(home, true, null, "db-primary", DetailTab.OVERVIEW)) {
            app.awaitText("#card-summary", "192.168.122.", "16 vCPUs", "64 GiB");
            app.awaitText("#card-disks", "vdb 800 GiB");
            app.awaitText("#card-protection", "Last backup 3 hours ago");
            assertThat(app.shows("#card-definition")).isFalse();

            app.click("#copy-address");
            String address = app.clipboard();
            assertThat(address).matches("192\\.168\\.122\\.\\d+");
            app.click("#open-ssh");
            app.fill("#field-user", "admin");
            app.submit();
            assertThat(app.clipboard()).isEqualTo("ssh -l admin " + address);
        }
    }

    @Test
    void hardwareAddsADriveAndDisksMovesADiskWhetherTheMachineRunsOrNot() {
        try (App app = App.start(home, true, null, "cache-2", DetailTab.HARDWARE)) {
            app.click("#add-device");
            app.click("#menu-add-cdrom");
            app.submit("Add a CD-ROM drive");
            app.selectRow("#hardware", "disk sda");
            app.awaitText("#hardware-detail", "CD-ROM", "Change media", "No media");

            app.click("#tab-disks");
            app.awaitText("#disks", "sda (CD)");
            app.selectRow("#disks", "disk vda");
            app.click("#move-disk");
            app.awaitText("#field-place", "Pool fast");
            app.submit();
            Waits.eventually(() -> assertThat(app.text("#disks-detail"))
                    .contains("cache-2.qcow2")
                    .doesNotContain("/var/lib/libvirt/images/"));

            JobSteps.behindItsBack(app, "cache-2", (driver, domain) -> driver.call(new DomainDestroy(Refs.to(domain))))
                    .join();
            MachineViewModel machine = JobSteps.machine(app, "cache-2");
            Waits.await().until(() -> App.onFx(() -> !machine.domain().state().isActive()));
            app.click("#move-disk");
            app.awaitText(".dialog-pane", "the copy is verified");
            app.choose("#field-pool", "Pool default");
            app.submit();
            app.awaitText("#disks-detail", "/var/lib/libvirt/images/");
        }
    }

    @Test
    void f2RenamesAMachineThatIsOff() {
        try (App app = App.start(home, true, null, "reports", DetailTab.HARDWARE)) {
            app.click("Memory");
            app.robot.type(KeyCode.F2);
            app.fill("#field-name", "mail");
            app.awaitText(".field-remark", "aurora already has a machine named mail");
            app.fill("#field-name", "figures");
            app.submit();
            Waits.eventually(
                    () -> assertThat(JobSteps.machine(app, "figures").title()).isEqualTo("Nightly reports"));
        }
    }
}
