package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.edit.PendingChanges;
import org.virtloom.model.media.DiscImage;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.BootImages;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabWeb;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.machine.detail.DetailTab;

/** From a daemon that has nothing to a running machine, through the window. */
@LabTest
@Tag("creation")
class EmptyHostTest {
    private static final Path IPXE = Path.of("/usr/lib/ipxe/ipxe.iso");

    @TempDir
    Path home;

    @Test
    @LabTest(needsRoot = true)
    void aRealDiscBootsUnderUefiAndFiveDisksArePluggedIn() throws IOException {
        Path disc = Files.copy(
                IPXE, Files.createDirectories(home.resolve("Downloads")).resolve("ipxe-x86_64.iso"));
        try (LabHost host = LabHost.startPrivileged();
                App app = App.connectedTo(home, host.uri())) {
            CreationSteps steps = new CreationSteps(app);
            app.click("#new-machine");
            app.click("ipxe-x86_64.iso");
            app.awaitText(".field-remark", "It is used where it is");
            app.click("#to-settings");
            app.choose("#field-firmware", "UEFI");
            app.fill("#field-memory", "256");
            steps.review();
            app.awaitText("#creation-facts", "UEFI", "Secure Boot Off", "SPICE", "default");
            app.awaitText(
                    "#creation-steps",
                    "Create the pool default in /var/lib/libvirt/images",
                    "Create the NAT network default");
            Path log = host.folder().resolve("serial.log");
            steps.editXml(xml ->
                    xml.replace("<serial type='pty'/>", "<serial type='pty'><log file='" + log + "'/></serial>"));
            steps.create();
            Waits.eventually(() -> assertThat(log)
                    .content(StandardCharsets.ISO_8859_1)
                    .contains("ipxe.org")
                    .doesNotContain("Access Denied"));
            host.virsh("suspend", "ipxe");
            assertThat(host.virsh("domblklist", "ipxe"))
                    .contains(disc.toString(), "/var/lib/libvirt/images/ipxe.qcow2");
            assertThat(List.of(host.virsh("pool-list", "--autostart"), host.virsh("net-list", "--autostart")))
                    .allMatch(list -> list.matches("(?s)\\s*default +active.*"));

            app.showTab(DetailTab.DISKS);
            for (int count = 1; count <= 5; count++) {
                app.click("#add-disk");
                app.submit();
                long disks = count + 2L;
                Waits.eventually(() -> assertThat(
                                host.virsh("domblklist", "ipxe").lines().count())
                        .isEqualTo(disks));
            }

            host.virsh("destroy", "ipxe");
            host.virsh("net-destroy", "default");
            host.virsh("pool-destroy", "default");
            windowsGetsItsDriversOnAHostThatWasStopped(host, app);
        }
    }

    private void windowsGetsItsDriversOnAHostThatWasStopped(LabHost host, App app) throws IOException {
        Files.write(home.resolve("Downloads/Win11_English_x64.iso"), DiscImage.of("CCCOMA_X64FRE_EN-US_DV9", Map.of()));
        Files.write(home.resolve("Downloads/virtio-win-0.1.iso"), DiscImage.of("virtio-win", Map.of()));
        app.click("#new-machine");
        app.click("Win11_English_x64.iso");
        app.find("Detected: Windows 11");
        app.click("#skip-settings");
        app.awaitText("#creation-facts", "Windows 11", "Secure Boot On", "TPM 2.0", "virtio-win-0.1.iso");
        app.awaitText("#creation-steps", "Start the pool default", "Start the network default");
        app.click("#customise");
        app.find("#hardware");
        assertThat(host.virsh("domstate", "Win11_English")).isEqualTo("shut off");
        assertThat(host.virsh("dumpxml", "Win11_English"))
                .contains("enabled='yes' name='enrolled-keys'", "bus='sata'", "e1000e", "spicevmc", "<sound");

        // Newer daemons offer no Hyper-V features to an emulated machine.
        assertThat(host.virsh("dumpxml", "Win11_English").contains("<spinlocks state='on'"))
                .isEqualTo(host.virsh("domcapabilities", "--machine", "q35").contains("<value>spinlocks</value>"));
        assertThat(host.virsh("net-list")).contains("default");
    }

    @Test
    void aFileThatQemuCannotReadIsCopiedOnceIntoAUsersOwnPool() throws IOException {
        Path disc = Files.copy(IPXE, home.resolve("rescue.iso"));
        try (LabHost host = LabHost.start();
                App app = App.withFile(Drivers.environment(home, Map.of()), host.tcpUri(), disc)) {
            CreationSteps steps = new CreationSteps(app);
            Path pool = host.folder().resolve("config/libvirt/images");
            app.awaitText(".field-remark", "It will be copied into a pool");
            createWithDefaults(app);
            assertThat(pool.resolve("rescue.iso")).hasSameBinaryContentAs(disc);

            steps.begin("iso");
            app.fill("#field-file", disc.toString());
            app.awaitText(".field-remark", "The host already has it");
            createWithDefaults(app);
            assertThat(pool.toFile().list()).containsExactlyInAnyOrder("rescue.iso", "rescue.qcow2", "rescue-2.qcow2");

            Files.write(disc, new byte[2048], StandardOpenOption.APPEND);
            steps.begin("iso");
            app.fill("#field-file", disc.toString());
            app.awaitText(".field-remark", "It will be copied into a pool");
        }
    }

    @Test
    void anInstallTreeRunsOnceWithItsArguments() throws IOException {
        try (LabHost host = LabHost.start();
                LabWeb web = new LabWeb();
                App app = App.connectedTo(home, host.uri())) {
            web.serve(
                    "/os/.treeinfo",
                    "[general]\r\nfamily = Lab\r\n[images-x86_64]\r\nkernel = images/vmlinuz\r\ninitrd = images/initrd.img\r\n");
            web.serve("/os/images/vmlinuz", Files.readAllBytes(host.folder().resolve("kernel")));
            web.serve("/os/images/initrd.img", Files.readAllBytes(host.folder().resolve("initrd")));
            CreationSteps steps = new CreationSteps(app);
            steps.begin("tree");
            app.fill("#field-tree", web.url("/wrong"));
            app.fill("#field-arguments", "console=ttyS0 note=a&b");
            steps.settle("tree", "");
            steps.review();
            assertThat(web.requests).isEmpty();
            app.click("#create-machine");
            app.awaitText("#form-problem", "No installer for x86_64 was found");
            assertThat(host.virsh("pool-list", "--all")).isEmpty();

            app.click("#wizard-back");
            app.click("#wizard-back");
            app.fill("#field-tree", web.url("/os"));
            app.click("#skip-settings");
            app.click("#create-machine");
            Waits.eventually(() -> assertThat(app.windowTitles()).hasSize(2));
            assertThat(BootImages.shell(host, "tree", "cat /proc/cmdline"))
                    .endsWith("inst.repo=" + web.url("/os/") + " console=ttyS0 note=a&b");
            assertThat(host.virsh("dumpxml", "tree")).contains("<on_reboot>destroy");
            assertThat(host.virsh("dumpxml", "tree", "--inactive"))
                    .contains("<on_reboot>restart")
                    .doesNotContain("<kernel", "<initrd", "<cmdline");
            assertThat(host.virsh("vol-list", "default").lines())
                    .singleElement()
                    .asString()
                    .contains("tree.qcow2");
        }
    }

    @Test
    @LabTest(needsRoot = true)
    void aContainerIsOfferedOnItsOwnConnectionAndRuns() {
        try (LabHost host = LabHost.startPrivileged()) {
            String uri = "lxc+unix:///system?socket=" + host.socket();
            Function<String, String> virsh =
                    command -> Commands.output(host.asOwner(List.of("virsh", "-q", "-c", uri, command)));
            try (App app = App.connectedTo(home, uri)) {
                new CreationSteps(app).begin("container");
                assertThat(app.shows("#source-iso")).isFalse();
                app.click("#skip-settings");
                app.awaitText("#checks", "all of the host's files");
                app.click("#accept-warnings");
                // libvirt 9.0 cannot start a container without the cgroups that the lab hides from it.
                boolean starts = host.isAtLeast(11, 0);
                if (!starts) {
                    app.click("#field-start");
                }
                new CreationSteps(app).create();
                assertThat(virsh.apply("domstate container")).isEqualTo(starts ? "running" : "shut off");
                assertThat(virsh.apply("domiflist container")).contains("default");
                assertThat(PendingChanges.between(
                                XmlParser.parseTrusted(virsh.apply("dumpxml container")),
                                XmlParser.parseTrusted(virsh.apply("dumpxml container --inactive"))))
                        .isEmpty();
                if (starts) {
                    virsh.apply("destroy container");
                }
            }
        }
    }

    private static void createWithDefaults(App app) {
        app.click("#skip-settings");
        app.click("#field-start");
        new CreationSteps(app).create();
    }
}
