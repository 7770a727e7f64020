package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.boot.BootOrder;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.shell.TabAction;

/** What the forms set up reaches a real guest. */
@LabTest
@Tag("devices")
class RealFormsTest {
    private final LabHost host;

    @TempDir
    Path home;

    RealFormsTest(LabHost host) {
        this.host = host;
    }

    @Test
    void aForwardedPortAndASharedFolderCarryDataAndTheAgentKeepsKeys() throws IOException {
        Path folder = host.folder().resolve("Tom & Jerry");
        Commands.output(host.asOwner(List.of("mkdir", folder.toString())));
        host.write("Tom & Jerry/in", "from the host");
        int port = Commands.freePort();
        String devices = "<interface type='user'><model type='virtio'/></interface>" + LabGuest.AGENT_CHANNEL;
        try (LabGuest guest = LabGuest.define(host, "forms", devices);
                App app = App.connectedTo(home, host.uri())) {
            app.select("forms");
            app.click("#tab-interfaces");
            boolean passt = host.isAtLeast(9, 1);
            String forward = "TCP 127.0.0.1:" + port + " → 80";
            app.click("#forward-port");
            if (passt) {
                forward(app, port);
                app.awaitText("#interfaces-detail", forward);
            } else {
                app.awaitText(".field-remark", "cannot forward ports");
            }
            app.click("#cancel");

            new PaletteSteps(app).run(TabAction.ADD_SHARED_FOLDER);
            app.fill("#field-host-folder", folder.toString());
            app.awaitText(".field-remark", "/mnt/Tom-Jerry");
            app.submit("Add a shared folder");
            app.selectRow("#hardware", "filesystem");
            app.click("#copy-mount-command");
            // Older daemons of a user have only 9p, which the guest's kernel lacks.
            boolean virtiofs = host.isAtLeast(10, 0);
            assertThat(app.clipboard()).contains(virtiofs ? "-t virtiofs" : "-t 9p");

            guest.boot();
            if (virtiofs) {
                assertThat(guest.virsh("dumpxml")).contains("<source type='memfd'/>");
                assertThat(guest.shell(app.clipboard()
                                + " && cd /mnt/Tom-Jerry && echo from the guest >out && cat in && cd /"))
                        .isEqualTo("from the host");
                assertThat(folder.resolve("out")).hasContent("from the guest");
            }
            app.click("#tab-overview");
            changeKeys(app, guest);
            if (passt) {
                assertThat(fetchThrough(guest, port)).endsWith("through the port\n");
                app.awaitText("#card-network", forward);
                app.click("#tab-interfaces");
                app.click("#remove-forwards");
                app.submit("after shutdown and start");
                app.awaitText("#interfaces-detail", forward, "After shutdown and start: None");
                assertThat(guest.virsh("dumpxml", "--inactive")).doesNotContain("portForward");
            }

            // The power button now only leaves a mark, so it takes the agent to end the guest.
            guest.shell("printf '#!/bin/sh\\ntouch /tmp/acpi\\n' >/etc/acpi/PWRF/00000080");
            guest.shell("printf '#!/bin/sh\\npoweroff -f\\n' >/bin/shutdown; chmod +x /bin/shutdown");
            new PaletteSteps(app).run("Shut down with the power button (ACPI)");
            guest.awaitShell("test -e /tmp/acpi");
            new PaletteSteps(app).run("Shut down through the guest agent");
            eventually(() -> assertThat(guest.state()).startsWith("shut off"));
        }
    }

    @Test
    void secureBootIsShownAsItIsAndSwitchingKeepsTheOldVariables() throws IOException {
        UUID uuid = UUID.randomUUID();
        host.define("""
                <domain type='qemu'><name>secure</name><uuid>%s</uuid><memory unit='MiB'>128</memory>
                <os firmware='efi'><type arch='x86_64' machine='q35'>hvm</type></os><features><acpi/></features></domain>""".formatted(uuid));
        try (App app = App.connectedTo(home, host.uri())) {
            app.select("secure");
            app.click("#tab-hardware");
            Path first = startPaused();
            assertThat(hasKeys(first)).isTrue();
            byte[] before = Files.readAllBytes(first);
            app.selectRow("#hardware", "firmware");
            app.awaitText("#hardware-detail", "Secure Boot On");
            app.awaitText(".detail-heading", "Paused");

            Path second = switchSecureBoot(app, first, "Off");
            assertThat(hasKeys(second)).isFalse();
            assertThat(first).hasBinaryContent(before);
            Path third = switchSecureBoot(app, second, "On");
            assertThat(hasKeys(third)).isTrue();

            host.virsh("destroy", "secure");
            Files.write(third, new byte[before.length]);
            app.awaitText(".detail-heading", "Shut off");
            new PaletteSteps(app).run("Reset UEFI variables and start");
            app.awaitText(".dialog-pane", "will lose its boot entries");
            app.click("#confirm");
            eventually(() -> assertThat(host.virsh("domstate", "secure")).isEqualTo("running"));
            assertThat(hasKeys(third)).isTrue();
        } finally {
            host.discard(uuid);
        }
    }

    @Test
    void aDiskChangesItsBusOnlyAtTheNextStartAndNeverToAWrongFormat() {
        try (LabGuest guest = LabGuest.define(host, "buses", "");
                App app = App.start(home, false, host.uri(), "buses", DetailTab.DISKS)) {
            Path pool = host.folder().resolve("buses");
            host.virsh("pool-create-as", "buses", "dir", "--target", pool.toString(), "--build");
            host.virsh("vol-create-as", "buses", "data", "8M", "--format", "qcow2");
            guest.virsh("attach-disk", pool.resolve("data").toString(), "vdb", "--subdriver", "raw", "--config");
            guest.virsh("start", "--paused");
            app.awaitText(".detail-heading", "Paused");

            app.selectRow("#disks", "disk vdb");
            app.click("#edit-device");
            app.choose("#field-disk-format", "vmdk");
            app.awaitText(".field-remark", "in the format qcow2");
            app.choose("#field-disk-format", "qcow2");
            app.submit("after shutdown and start");

            app.selectRow("#disks", "disk vda");
            app.click("#edit-device");
            app.choose("#field-disk-bus", "SCSI");
            app.awaitText(".field-remark", "named sda");
            app.submit("It takes effect after shutdown and start");
            assertThat(guest.virsh("domblklist")).contains("vda").doesNotContain("sda");

            guest.virsh("destroy");
            guest.virsh("start", "--paused");
            XmlElement running = XmlParser.parseTrusted(guest.virsh("dumpxml"));
            assertThat(BootOrder.read(running)).containsExactly("disk sda #1");
            assertThat(running.toXml()).contains("virtio-scsi").doesNotContain("\"raw\"");
        } finally {
            host.virsh("pool-destroy", "buses");
        }
    }

    /** Leaves the form open on a second try at the same port. */
    private static void forward(App app, int port) {
        app.fill("#field-guest-port", "70000");
        app.awaitText(".field-remark", "65535");
        app.fill("#field-guest-port", "80");
        app.fill("#field-host-port", Integer.toString(port));
        app.submit("Forward a port");
        app.click("#forward-port");
        app.fill("#field-host-port", Integer.toString(port));
        app.awaitText(".field-remark", "already forwarded");
        app.fill("#field-host-port", "2222");
    }

    private Path switchSecureBoot(App app, Path present, String state) {
        app.click("#edit-system");
        app.click("#field-secure-boot");
        app.awaitText(".field-remark", present.toString());
        assertThat(app.isEnabled("#submit")).isFalse();
        app.click("#field-new-variables");
        app.submit("after shutdown and start");
        app.awaitText("#hardware-detail", "After shutdown and start: " + state);
        host.virsh("destroy", "secure");
        Path next = startPaused();
        eventually(() -> assertThat(app.text("#hardware-detail"))
                .contains("Secure Boot " + state)
                .doesNotContain("After shutdown"));
        app.awaitText(".detail-heading", "Paused");
        return next;
    }

    private Path startPaused() {
        host.virsh("start", "secure", "--paused");
        return Path.of(UefiVariables.fileOf(XmlParser.parseTrusted(host.virsh("dumpxml", "secure"))));
    }

    private static boolean hasKeys(Path variables) throws IOException {
        return Files.readString(variables, StandardCharsets.ISO_8859_1).contains("Microsoft Corporation");
    }

    private static String fetchThrough(LabGuest guest, int port) throws IOException {
        // busybox leaves setting the address to a script.
        guest.shell(
                "printf '#!/bin/sh\\n[ $1 != bound ] || ifconfig eth0 $ip netmask $subnet\\n' >/tmp/lease; chmod +x /tmp/lease");
        guest.shell("ip link set eth0 up && udhcpc -qn -s /tmp/lease && ip route replace default dev eth0");
        guest.shell("echo through the port >/tmp/index.html && httpd -h /tmp");
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private void changeKeys(App app, LabGuest guest) throws IOException {
        List<String> keys = new ArrayList<>();
        for (String name : List.of("old", "new")) {
            Commands.output(
                    "ssh-keygen",
                    "-q",
                    "-t",
                    "ed25519",
                    "-N",
                    "",
                    "-C",
                    name + " 'key'",
                    "-f",
                    home.resolve(name).toString());
            keys.add(Files.readString(home.resolve(name + ".pub")).strip());
        }
        app.click("#ssh-keys");
        app.fill("#field-user", "nobody-at-all");
        app.click("#submit");
        app.awaitText("#form-problem", "no user of this name");
        app.fill("#field-user", "root");
        app.click("#submit");
        app.fill("#field-new-keys", Files.readString(home.resolve("old")));
        app.awaitText(".field-remark", "private key");
        app.fill("#field-new-keys", keys.get(0));
        app.submit("1 added, 0 removed");
        assertThat(guest.shell("cat /.ssh/authorized_keys")).isEqualTo(keys.get(0));

        app.click("#ssh-keys");
        app.click("#submit");
        String fingerprint = Commands.output(
                        "ssh-keygen", "-lf", home.resolve("old.pub").toString())
                .split(" ")[1];
        app.awaitText(".form", "Remove old 'key'", fingerprint);
        app.click("#field-key-0");
        app.fill("#field-new-keys", keys.get(1));
        app.submit("1 added, 1 removed");
        assertThat(guest.shell("cat /.ssh/authorized_keys")).isEqualTo(keys.get(1));
    }
}
