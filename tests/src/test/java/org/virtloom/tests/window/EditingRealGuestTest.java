package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.machine.detail.DetailTab;

/** Changes made in the window to a real, running guest, confirmed by virsh or the guest. */
@LabTest
@Tag("editing")
class EditingRealGuestTest {
    @TempDir
    Path home;

    @Test
    @Tag("disks")
    void plugGrowLimitAndUnplugADisk(LabHost host) {
        Path pool = host.folder().resolve("pool");
        host.virsh("pool-create-as", "images", "dir", "--target", pool.toString(), "--build");
        try (LabGuest guest = LabGuest.define(host, "disks").boot();
                App app = open(host, guest, DetailTab.DISKS)) {
            app.click("#add-disk");
            app.fill("#field-volume-name", "a&b größe.qcow2");
            app.fill("#field-size", "0.125");
            app.submit("Applied to the running machine and its saved configuration");
            guest.awaitShell("test $(cat /sys/block/vdb/size) = 262144");
            assertThat(guest.virsh("domblklist", "--inactive")).contains("a&b größe.qcow2");

            app.click("vdb");
            app.click("#grow");
            app.fill("#field-size", "0.1");
            app.awaitText(".field-remark", "cannot be made smaller");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.fill("#field-size", "0.25");
            app.submit("size is now 256 MiB");
            guest.awaitShell("test $(cat /sys/block/vdb/size) = 524288");

            app.click("#limit-device");
            app.fill("#field-write-rate", "2");
            app.submit("Limits of Disk vdb");
            assertThat(guest.virsh("blkdeviotune", "vdb", "--live")).containsPattern("write_bytes_sec *: 2097152");
            assertThat(guest.virsh("blkdeviotune", "vdb", "--config")).containsPattern("write_bytes_sec *: 2097152");
            guest.shell("(dd if=/dev/zero of=/dev/vdb bs=64k count=300 oflag=direct 2>/dev/null &)");
            eventually(() -> assertThat(app.rows("#disks").get(1)).containsPattern("MiB/s [\\d.,]+ ms$"));
            guest.awaitShell("! pidof dd >/dev/null");

            app.click("#remove-device");
            app.submit("Remove Disk vdb");
            guest.awaitShell("test ! -e /sys/block/vdb");
            assertThat(guest.virsh("domblklist", "--inactive")).doesNotContain("vdb");
            assertThat(pool.resolve("a&b größe.qcow2")).exists();

            guest.virsh(
                    "attach-disk", pool.resolve("a&b größe.qcow2").toString(), "vdc", "--subdriver", "qcow2", "--live");
            app.awaitText("#disks", "vdc", "Removed when it stops");

            app.click("#add-disk");
            app.fill("#field-volume-name", "refused.qcow2");
            app.choose("#field-bus", "USB");
            app.click("#field-shareable");
            app.click("#submit");
            app.find("#form-problem");
            assertThat(app.text("#field-volume-name")).isEqualTo("refused.qcow2");
            assertThat(pool.resolve("refused.qcow2")).doesNotExist();
        } finally {
            host.virsh("pool-destroy", "images");
        }
    }

    @Test
    @Tag("disks")
    void anUnplugIsPendingUntilTheGuestAgreesAndMediaChange(LabHost host) {
        Path medium = host.write("medium.iso", "x".repeat(4096));
        try (LabGuest guest = LabGuest.define(
                                host,
                                "pending",
                                "<disk type='file' device='cdrom'><target dev='hdc' bus='ide'/></disk>")
                        .boot();
                App app = open(host, guest, DetailTab.DISKS)) {
            app.click("hdc (CD)");
            app.click("#change-medium");
            app.fill("#field-medium", medium.toString());
            app.submit("Applied to the running machine and");
            assertThat(guest.virsh("domblklist")).contains("medium.iso");
            app.click("#eject");
            new HostSteps(app).awaitJob("Eject");
            new HostSteps(app).awaitJob("Applied");
            assertThat(guest.virsh("domblklist") + guest.virsh("domblklist", "--inactive"))
                    .doesNotContain("medium.iso");

            guest.virsh("suspend");
            app.click("vda");
            app.click("#remove-device");
            app.submit("has not yet done so");
            app.awaitText("#disks", "Waiting for the guest");
            guest.virsh("resume");
            eventually(() -> assertThat(app.text("#disks")).doesNotContain("vda"));
        }
    }

    @Test
    @Tag("interfaces")
    @LabTest(needsRoot = true)
    void plugAnInterfaceSeeItsAddressesAndToggleItsLink() {
        try (LabHost host = LabHost.startPrivileged()) {
            host.virsh(
                    "net-create",
                    host.write(
                                    "net.xml",
                                    "<network><name>lab</name><dns enable='no'/><ip address='192.0.2.1' prefix='24'><dhcp><range start='192.0.2.9' end='192.0.2.9'/></dhcp></ip></network>")
                            .toString());
            LabGuest guest = LabGuest.define(
                            host,
                            "nics",
                            "<channel type='unix'><target type='virtio' name='org.qemu.guest_agent.0'/></channel>")
                    .boot();
            try (App app = open(host, guest, DetailTab.INTERFACES)) {
                app.click("#add-interface");
                app.fill("#field-network", "lab");
                app.fill("#field-mac", "52:54:00:aa:bb:cc");
                app.submit("Applied to the running machine and");
                guest.awaitShell("ip link set eth0 up && grep -q aa:bb:cc /sys/class/net/eth0/address");
                guest.shell("ip addr add 192.0.2.2/24 dev eth0");
                guest.awaitShell("ping -c 1 -w 1 192.0.2.1 >/dev/null");
                guest.shell("udhcpc -n -q -t 10 -T 2 -s /bin/true");
                app.awaitText("#interfaces-detail", "192.0.2.2 (guest agent)", "192.0.2.9 (DHCP lease)");
                eventually(() -> assertThat(app.rows("#interfaces"))
                        .singleElement()
                        .asString()
                        .matches(".* Up 192.0.2.2 .*/s .*/s \\d+ \\d+"));

                app.click("#link-down");
                guest.awaitShell("grep -q 0 /sys/class/net/eth0/carrier");
                eventually(() -> assertThat(guest.virsh("domif-getlink", "52:54:00:aa:bb:cc", "--config"))
                        .endsWith("down"));
                app.click("#link-up");
                guest.awaitShell("grep -q 1 /sys/class/net/eth0/carrier");

                app.click("#limit-device");
                app.fill("#field-inbound-average", "1000");
                app.click("Saved only");
                app.submit("after shutdown and start");
                assertThat(guest.virsh("domiftune", "52:54:00:aa:bb:cc", "--config"))
                        .containsPattern("inbound.average *: 1000");

                app.click("#edit-device");
                app.choose("#field-nic-model", "Intel e1000 ");
                app.submit("after shutdown and start");
                app.awaitText("#interfaces", "Changes at the next start");
                app.click("#remove-device");
                app.submit("Remove Interface");
                guest.awaitShell("test ! -e /sys/class/net/eth0");
            }
        }
    }

    @Test
    void addAVcpuPinItAndMoveTheBalloon(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "cpus").boot();
                App app = open(host, guest, DetailTab.OVERVIEW)) {
            app.click("#edit-cpu");
            app.fill("#field-vcpus", "2");
            app.fill("#field-maximum-vcpus", "4");
            app.awaitText("#forecast", "after shutdown and start");
            app.submit("partly applied");
            guest.awaitShell("test -e /sys/devices/system/cpu/cpu1");
            assertThat(guest.virsh("vcpucount", "--maximum", "--config")).isEqualTo("4");
            app.click("#tab-hardware");
            app.awaitText("#hardware-detail", "vCPUs 2 Maximum vCPUs 2 After shutdown and start: 4");

            app.click("#edit-pins");
            app.click("vCPU 1: any CPU");
            app.fill("#pin-text", "0-1,^1");
            app.submit("CPU pinning");
            assertThat(guest.virsh("vcpupin", "1", "--live")).matches("1 +0");
            assertThat(guest.virsh("vcpupin", "1", "--config")).matches("1 +0");

            app.selectRow("#hardware", "memory");
            app.click("#edit-memory");
            app.click("Running only");
            app.fill("#field-memory", "160");
            app.submit("running machine only");
            eventually(() -> assertThat(guest.virsh("dommemstat")).contains("actual 163840"));
            assertThat(guest.virsh("dumpxml", "--inactive")).contains("196608</currentMemory>");
        }
    }

    @Test
    void memoryAndVcpusAreOneNumberEachWhateverDependsOnThem(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "sized")) {
            host.define(
                    guest.virsh("dumpxml")
                            .replaceFirst("(?s)<cpu .*?(/>|</cpu>)\\s*(?=<clock)", "")
                            .replace(
                                    "<clock",
                                    "<cpu><topology sockets='1' cores='2' threads='1'/><numa><cell cpus='0-1' memory='196608'/></numa></cpu><clock"));
            guest.virsh("start");
            try (App app = open(host, guest, DetailTab.OVERVIEW)) {
                app.click("#edit-memory");
                app.fill("#field-memory", "0,25 GiB");
                app.awaitText(".field-remark", "256 MiB of the", "a maximum of 192 MiB");
                app.submit("Applied to the saved configuration");
                app.click("#edit-cpu");
                app.fill("#field-vcpus", "3");
                app.awaitText("#field-cores", "3");
                app.submit("CPU");
                assertThat(guest.virsh("dumpxml")).contains(">196608</memory>", "current='1'>2</vcpu>");
                guest.virsh("destroy");
                guest.virsh("start");
                assertThat(guest.virsh("dumpxml"))
                        .contains(
                                ">262144</memory>",
                                ">262144</currentMemory>",
                                "'static'>3</vcpu>",
                                "cores='3'",
                                "cpus='0-2' memory='262144'");

                app.click("#edit-cpu");
                app.fill("#field-vcpus", "1");
                app.awaitText(".field-remark", "A change applies after shutdown and start");
                app.submit("CPU");
                guest.virsh("destroy");
                guest.virsh("start");
                assertThat(guest.virsh("dumpxml"))
                        .contains("'static'>1</vcpu>", "cores='1'", "cpus='0' memory='262144'");
            }
        }
    }

    @Test
    @Tag("disks")
    @LabTest(needsRoot = true)
    void aFullDiskPausesTheGuestAndIsNamed() throws IOException {
        try (LabHost host = LabHost.startPrivileged()) {
            Path small = Files.createDirectory(host.folder().resolve("small"));
            host.inNamespaces("mount -t tmpfs -o size=2m lab " + small + " && truncate -s 32m " + small + "/disk");
            LabGuest guest = LabGuest.define(
                            host,
                            "full",
                            "<disk type='file'><driver type='raw'/><source file='" + small
                                    + "/disk'/><target dev='vdb' bus='virtio'/></disk>")
                    .boot();
            try (App app = App.connectedTo(home, host.uri())) {
                app.select("full");
                app.click("#tab-disks");
                guest.shell(
                        "(sleep 1; dd if=/dev/urandom of=/dev/vdb bs=1M count=4 oflag=direct 2>/dev/null && touch /tmp/written &) & true");
                app.awaitText("#machines", "Paused no space for vdb");
                assertThat(guest.virsh("domblkerror")).isEqualTo("vdb: no space");
                eventually(() -> assertThat(app.rows("#disks").get(1)).endsWith("No space on the host"));

                host.inNamespaces("mount -o remount,size=32m " + small);
                app.click("#io-error #resume");
                guest.awaitShell("test -e /tmp/written");
                app.awaitText("#machines", "full Running");
                eventually(() -> assertThat(app.text("#disks")).doesNotContain("No space on the host"));
                assertThat(app.shows("#io-error")).isFalse();
            }
        }
    }

    private App open(LabHost host, LabGuest guest, DetailTab tab) {
        return App.start(home, false, host.uri(), guest.name(), tab);
    }
}
