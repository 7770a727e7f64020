package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.text.Messages;
import org.virtloom.tests.lab.BootImages;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.machine.detail.DetailTab;

/** Making, cloning and deleting machines on a real daemon, verified with virsh and inside the guests. */
@LabTest
@Tag("creation")
class RealCreationTest {
    private static final String POOL = "creation";
    private static final String KEY = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIHRlc3Q me \"at\" home: #1";
    /** The cloud image leaves this sector free. */
    private static final String MARK = "echo %s | dd of=/dev/vda bs=1M seek=50 conv=fsync 2>/dev/null";

    private static final String READ_MARK = "dd if=/dev/vda bs=1M skip=50 count=1 2>/dev/null | head -n 1";

    @TempDir
    Path home;

    private LabHost host;
    private Path folder;
    private List<String> machinesBefore;

    @BeforeEach
    void makePool(LabHost shared) {
        host = shared;
        folder = host.folder().resolve("creation pool");
        host.virsh("pool-create-as", POOL, "dir", "--target", folder.toString(), "--build");
        machinesBefore = uuids();
    }

    @AfterEach
    void removePool() {
        uuids().stream()
                .filter(uuid -> !machinesBefore.contains(uuid))
                .map(UUID::fromString)
                .forEach(host::discard);
        host.virsh("pool-destroy", POOL);
        Commands.output("rm", "-rf", folder.toString());
    }

    @Test
    void aCloudImageBootsAndItsClonesOutliveIt() throws IOException {
        Path image = BootImages.disk(home, "lab-cloud.qcow2");
        try (App app = App.connectedTo(home, host.uri())) {
            CreationSteps steps = new CreationSteps(app);
            steps.begin("cloud");
            app.fill("#field-file", image.toString());
            app.awaitText(".field-remark", "qcow2 · 64 MiB");
            steps.settle("web & co", POOL);
            app.fill("#field-size", "1");
            app.fill("#field-user", "ada");
            app.fill("#field-keys", KEY);
            steps.review();
            steps.create();
            steps.awaitSelected("web & co");
            assertThat(BootImages.shell(
                            host,
                            "web & co",
                            "mount -t iso9660 -o ro $(findfs LABEL=cidata) /mnt; cat /mnt/meta-data /mnt/user-data /sys/block/vda/size; "
                                    + MARK.formatted("first")))
                    .contains(
                            "local-hostname: \"web-co\"",
                            "#cloud-config",
                            "name: \"ada\"",
                            "AAAAC3NzaC1lZDI1NTE5AAAAIHRlc3Q")
                    .endsWith("2097152");
            host.virsh("destroy", "web & co");

            steps.cloneAs("web & co", "full", "Full");
            steps.cloneAs("web & co", "linked", "Linked");
            assertThat(Commands.output(
                            "qemu-img", "info", folder.resolve("full.qcow2").toString()))
                    .doesNotContain("backing file");
            byte[] base = Files.readAllBytes(folder.resolve("web & co.qcow2"));
            List<String> all = List.of("web & co", "linked", "full");
            all.forEach(name -> host.virsh("start", name));
            all.forEach(name -> assertThat(
                            BootImages.shell(host, name, READ_MARK + "; " + MARK.formatted("'" + name + "'")))
                    .isEqualTo("first"));
            assertThat(all.stream().map(name -> BootImages.shell(host, name, "cat /sys/class/net/eth0/address")))
                    .doesNotHaveDuplicates();
            host.virsh("destroy", "full");

            deleteOriginal(app);
            host.virsh("destroy", "linked");
            host.virsh("start", "linked");
            assertThat(BootImages.shell(host, "linked", READ_MARK)).isEqualTo("linked");
            assertThat(folder.resolve("web & co.qcow2")).hasBinaryContent(base);
            assertThat(folder.resolve("lab-cloud.qcow2")).hasSameBinaryContentAs(image);
        }
    }

    private void deleteOriginal(App app) {
        new CreationSteps(app).openDelete("web & co");
        app.awaitText("#delete-storage", "forced off", "web & co-2.qcow2", "It is still used by linked");
        assertThat(IntStream.range(0, 4).mapToObj(index -> app.isEnabled("#field-delete-" + index)))
                .containsExactly(true, false, false, false);
        app.click("#field-delete-0");
        app.submit("Deleted, with");
        assertThat(host.virsh("list", "--all", "--name")).doesNotContain("web & co");
        assertThat(files())
                .containsExactly(
                        "full.qcow2", "lab-cloud.qcow2", "linked.qcow2", "web & co-cidata.iso", "web & co.qcow2");
    }

    @Test
    void anInstallerBootsFromItsDiscAndTheInstalledSystemFromTheDisk() throws IOException {
        Path disc = BootImages.disc(home, "setup.iso", "FreeBSD_Install");
        try (App app = App.connectedTo(home, host.uri())) {
            CreationSteps steps = new CreationSteps(app);
            steps.begin("iso");
            app.fill("#field-file", disc.toString());
            app.find("Detected: BSD");
            steps.settle("installed", POOL);
            app.fill("#field-size", "1");
            steps.review();
            // The lab's kernel has no driver for a CD drive, so it gets the system as a second disk.
            Path system = Files.copy(home.resolve("setup.iso.tree/system.raw"), folder.resolve("system.raw"));
            steps.editXml(xml -> xml.replace(
                    "</devices>",
                    "<disk type='file'><source file='" + system
                            + "'/><target dev='vdb'/><readonly/></disk></devices>"));
            steps.create();
            assertThat(BootImages.shell(
                            host,
                            "installed",
                            "cat /proc/cmdline; dd if=/dev/vdb of=/dev/vda bs=1M count=32 conv=fsync"))
                    .contains("from=disc");
            host.virsh("destroy", "installed");
            host.virsh("start", "installed");
            assertThat(BootImages.shell(host, "installed", "cat /proc/cmdline")).contains("from=disk");

            steps.begin("iso");
            steps.fromHost(POOL + "/setup.iso");
            app.find("Detected: BSD");
        }
    }

    @Test
    void aMachineThatCannotStartIsRemovedWithItsVolumesAndNoOthers() throws IOException {
        Path image = home.resolve("disk.qcow2");
        Commands.output("qemu-img", "create", "-f", "qcow2", image.toString(), "1G");
        Files.writeString(folder.resolve("disk.qcow2"), "someone else's");
        try (App app = App.connectedTo(home, host.uri())) {
            CreationSteps steps = new CreationSteps(app);
            steps.begin("import");
            app.fill("#field-file", image.toString());
            steps.settle("doomed", POOL);
            app.choose("#field-firmware", "UEFI");
            steps.review();
            app.awaitText("#creation-steps", "as disk-2.qcow2");
            steps.editXml(xml -> xml.replace("</os>", "<kernel>/nowhere/kernel</kernel></os>"));
            app.click("#create-machine");
            app.awaitText("#form-problem", "/nowhere/kernel");
            assertThat(uuids()).isEqualTo(machinesBefore);
            assertThat(files()).containsExactly("disk.qcow2");
            assertThat(folder.resolve("disk.qcow2")).hasContent("someone else's");
            assertThat(nvram("doomed")).doesNotExist();

            steps.editXml(xml -> xml.replace("<kernel>/nowhere/kernel</kernel>", ""));
            app.click("#field-start");
            steps.create();
            assertThat(host.virsh("domblklist", "doomed")).contains("disk-2.qcow2");
        }
    }

    @Test
    void aUefiMachineIsClonedWithItsVariablesAndDeletedWithItsSavedState() throws IOException {
        Path outside = host.folder().resolve("outside.qcow2");
        Commands.output(host.asOwner(List.of("qemu-img", "create", "-f", "qcow2", outside.toString(), "64M")));
        try (App app = App.connectedTo(home, host.uri())) {
            CreationSteps steps = new CreationSteps(app);
            steps.begin("import");
            steps.fromHost(outside.toString());
            steps.settle("efi", "");
            app.choose("#field-firmware", "UEFI");
            steps.review();
            steps.create();
            host.virsh("checkpoint-create-as", "efi", "monday");
            host.virsh("managedsave", "efi");
            Waits.await()
                    .until(() -> App.onFx(() -> app.services().fleet().hosts().stream()
                            .flatMap(each -> each.machines().stream())
                            .anyMatch(machine -> machine.name().equals("efi")
                                    && machine.domain().managedSave())));

            steps.openClone("efi");
            app.choose("#field-pool", POOL);
            app.choose("#field-kind", "Linked");
            app.awaitText("#checks", "would continue to write", "checkpoints belong");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#fix-full-clone");
            app.click("#accept-warnings");
            app.submit("Created");
            steps.awaitSelected("efi-clone");
            assertThat(nvram("efi-clone")).hasSameBinaryContentAs(nvram("efi"));
            host.virsh("start", "efi-clone", "--paused");
            assertThat(host.virsh("dumpxml", "efi-clone"))
                    .contains(nvram("efi-clone").toString(), "efi-clone.qcow2");

            steps.openDelete("efi");
            app.awaitText("#delete-consequences", "its saved state, 1 checkpoint, its UEFI variables");
            app.submit("Its storage was kept");
            assertThat(host.virsh("list", "--all", "--name").lines()).doesNotContain("efi");
            assertThat(List.of(nvram("efi"), host.folder().resolve("config/libvirt/qemu/save/efi.save")))
                    .noneMatch(Files::exists);
            assertThat(List.of(outside, nvram("efi-clone"))).allMatch(Files::exists);
        } finally {
            Files.delete(outside);
        }
    }

    @Test
    void aBaseIsNeitherImportedNorAddedAndALateUserStopsADeletion() {
        host.virsh("vol-create-as", POOL, "base.qcow2", "1G", "--format", "qcow2");
        host.virsh(
                "vol-create-as",
                POOL,
                "top.qcow2",
                "1G",
                "--format",
                "qcow2",
                "--backing-vol",
                "base.qcow2",
                "--backing-vol-format",
                "qcow2");
        host.define(using("owner", "top.qcow2"));
        try (App app = App.connectedTo(home, host.uri())) {
            CreationSteps steps = new CreationSteps(app);
            steps.begin("import");
            steps.fromHost(folder + "/base.qcow2");
            steps.settle("intruder", "");
            steps.review();
            app.awaitText("#checks", "base.qcow2 is used by owner");
            assertThat(app.isEnabled("#create-machine")).isFalse();
            app.click("#cancel");

            app.select("owner");
            app.showTab(DetailTab.DISKS);
            app.click("#add-disk");
            app.choose("#field-origin", Messages.get("disks.hostPath"));
            app.fill("#field-path", folder + "/base.qcow2");
            app.awaitText(".field-remark", "This image is the base of owner");
            new HostSteps(app).cancel();

            steps.openDelete("owner");
            app.click("#field-delete-1");
            app.awaitText("#delete-storage", "It is still used by " + folder + "/top.qcow2");
            app.click("#field-delete-0");
            host.define(using("latecomer", "top.qcow2"));
            new HostSteps(app).submitRefused("latecomer");
            assertThat(host.virsh("list", "--all", "--name")).contains("owner");
            host.virsh("undefine", "latecomer");
            app.click("#check-again");
            app.submit("Deleted, with");
            assertThat(files()).isEmpty();
        }
    }

    private String using(String name, String volume) {
        return """
            <domain type='qemu'><name>%s</name><memory>65536</memory><os><type>hvm</type></os><devices>
            <disk type='file'><driver type='qcow2'/><source file='%s/%s'/><target dev='vda'/></disk></devices></domain>
            """.formatted(name, folder, volume);
    }

    private Path nvram(String machine) {
        return host.folder().resolve("config/libvirt/qemu/nvram/" + machine + "_VARS.fd");
    }

    private List<String> files() {
        return Stream.of(folder.toFile().list()).sorted().toList();
    }

    private List<String> uuids() {
        return host.virsh("list", "--all", "--uuid")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .sorted()
                .toList();
    }
}
