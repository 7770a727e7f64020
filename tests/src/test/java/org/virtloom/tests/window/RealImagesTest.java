package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.operation.ApplianceSamples;
import org.virtloom.tests.operation.ImageSamples;
import org.virtloom.ui.machine.detail.DetailTab;

/** Add disk with images of other formats, and Export, through the window on a real daemon. */
@LabTest
@Tag("creation")
class RealImagesTest {
    @TempDir
    Path home;

    @Test
    void addedDisksAreKnownByTheirContentAndTheMachineIsExported(LabHost host) throws IOException, InputException {
        Path folder = host.folder().resolve("foreign images");
        host.virsh("pool-create-as", "foreign", "dir", "--target", folder.toString(), "--build");
        Path raw = ImageSamples.raw(folder, "disk.raw", 8);
        Path vmdk = ImageSamples.converted(raw, "old.img", "vmdk,subformat=streamOptimized");
        Path qcow2 = Files.move(
                ImageSamples.converted(raw, "cloud.img", "qcow2"), host.folder().resolve("cloud.img"));
        Path vhdx = ImageSamples.converted(raw, "hyperv.img", "vhdx");
        Files.writeString(folder.resolve("old.qcow2"), "precious");
        UUID uuid = UUID.randomUUID();
        host.define(
                "<domain type='qemu'><name>mixed</name><uuid>%s</uuid><memory>32768</memory><os><type arch='x86_64'>hvm</type></os></domain>"
                        .formatted(uuid));
        try (App app = App.connectedTo(home, host.uri())) {
            app.select("mixed");
            app.showTab(DetailTab.DISKS);
            addDisk(app, vhdx);
            app.awaitText(".dialog-pane", "This is a VHDX image");
            app.fill("#field-path", vmdk.toString());
            app.awaitText(".dialog-pane", "This VMDK image will be converted");
            Waits.eventually(
                    () -> assertThat(app.<TextField>find("#field-import-name").getText())
                            .isEqualTo("old-2.qcow2"));
            app.submit();
            addDisk(app, qcow2);
            app.submit();

            assertThat(BackingChain.allOf(XmlParser.parse(host.virsh("dumpxml", "mixed"))))
                    .flatExtracting(BackingChain::images)
                    .containsExactly(
                            new Disks.Image(folder + "/old-2.qcow2", "qcow2"),
                            new Disks.Image(qcow2.toString(), "qcow2"));
            ImageSamples.assertHolds(folder + "/old-2.qcow2", raw);
            assertThat(folder.resolve("old.qcow2")).hasContent("precious");

            Path ova = Files.writeString(home.resolve("mixed.ova"), "older");
            app.runMenuItem("palette");
            app.fill("#palette-text", "ova");
            app.robot.type(KeyCode.ENTER);
            app.awaitText(".dialog-pane", "already exists");
            app.click("#field-replace");
            app.submit("It was exported");

            assertThat(ApplianceSamples.read(ova).disks())
                    .extracting(Appliance.Disk::capacityBytes)
                    .containsExactly(Files.size(raw), Files.size(raw));
        } finally {
            host.discard(uuid);
            host.virsh("pool-destroy", "foreign");
        }
    }

    private static void addDisk(App app, Path image) {
        app.click("#add-disk");
        app.choose("#field-origin", Messages.get("disks.hostPath"));
        app.fill("#field-path", image.toString());
    }
}
