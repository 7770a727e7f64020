package org.virtloom.tests.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.BootImages;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.operation.ApplianceSamples;
import org.virtloom.tests.operation.ImageSamples;

/** {@code import} and {@code export} on a real daemon, verified with virsh and inside the guest. */
@LabTest
@Tag("cli")
@Tag("creation")
class ImportCommandTest {
    private static final String POOL = "imports";

    @TempDir
    Path home;

    private LabHost host;
    private Path folder;
    private List<String> machinesBefore;

    @BeforeEach
    void makePool(LabHost shared) {
        host = shared;
        folder = host.folder().resolve(POOL);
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
    void theGuestOfAnOvaBootsFromSataAndOverwritesItsDisk() throws IOException {
        // A boot sector that has the BIOS copy it over the second sector, and then halts.
        ByteBuffer disk = ByteBuffer.allocate(1 << 20)
                .put(HexFormat.of().parseHex("31c08ec0b80103bb007cb9020030f6cd13f4ebfd"))
                .put(100, "OVERDONE".getBytes(US_ASCII))
                .putShort(510, (short) 0x55aa)
                .put(612, "ORIGINAL".getBytes(US_ASCII));
        Path ova = ova(Files.write(home.resolve("system.raw"), disk.array()), ApplianceSamples.VIRTUALBOX);

        assertSucceeds(run("import", ova.toString(), "--name", "boxed", "--pool", POOL, "--start"));

        assertThat(host.virsh("dumpxml", "boxed")).contains("bus='sata'", "<model type='e1000'/>", ">327680</memory>");
        Waits.eventually(
                () -> assertThat(Commands.output("qemu-io", "-rU", "-c", "read -v 612 8", folder + "/boxed.qcow2"))
                        .contains("OVERDONE"));
    }

    @Test
    void whatALinuxApplianceWritesSurvivesAnExportAndAnImport() throws IOException {
        BootImages.disk(home, "system");
        // The lab's Linux has only virtio drivers.
        Path ova = ova(home.resolve("system.raw"), ApplianceSamples.VIRTUALBOX.replace("AHCI", "virtio"));

        assertSucceeds(run("import", ova.toString(), "--name", "appliance", "--pool", POOL, "--start"));

        // The first sector has data, and a stream-optimised VMDK cannot be written twice in one place.
        BootImages.shell(host, "appliance", "printf OVERDONE | dd of=/dev/vda bs=1 seek=3 conv=fsync 2>/dev/null");
        Path again = home.resolve("again.ova");
        assertThat(run("export", "appliance", "--to", again.toString()).status())
                .isEqualTo(3);
        host.virsh("destroy", "appliance");
        assertThat(run("export", "appliance", "--to", ova.toString()).err()).contains("file-exists");
        assertSucceeds(run("export", "appliance", "--to", again.toString()));
        Commands.Result second = run("import", again.toString(), "--pool", POOL, "--json");

        assertThat(Cli.byName(second).get("appliance-2").get("uuid").getAsString())
                .isEqualTo(host.virsh("domuuid", "appliance-2"));
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("appliance.qcow2", "appliance-2.qcow2");
        assertThat(Commands.output("qemu-img", "compare", folder + "/appliance.qcow2", folder + "/appliance-2.qcow2"))
                .contains("identical");
        assertThat(Commands.output("qemu-io", "-r", "-c", "read -v 3 8", folder + "/appliance-2.qcow2"))
                .contains("OVERDONE");
    }

    @Test
    void anImageIsCheckedAndThenConverted() throws IOException {
        Path raw = ImageSamples.raw(home, "disk.img", 6);
        String vdi = ImageSamples.converted(raw, "old box.vdi", "vdi").toString();

        assertThat(run("import", vdi, "--pool", POOL, "--check").out())
                .contains("Convert old box.vdi from VDI to qcow2");
        assertThat(run("import", vdi, "--pool", "nowhere").err()).contains("nowhere");
        assertThat(run("import", vdi, "--pool", POOL, "--name", "a/b").status()).isOne();
        assertThat(run("import", ImageSamples.cut(Path.of(vdi), 9000).toString(), "--pool", POOL)
                        .err())
                .contains("end of this file is missing");
        Commands.Result doubted =
                run("import", Files.writeString(home.resolve("notes"), "words").toString(), "--pool", POOL);
        assertThat(doubted.status()).isEqualTo(3);
        assertThat(doubted.err()).contains("--accept image-unrecognised");
        assertThat(folder).isEmptyDirectory();
        assertThat(uuids()).isEqualTo(machinesBefore);

        assertSucceeds(run("import", vdi, "--pool", POOL));

        assertThat(host.virsh("domstate", "old-box")).isEqualTo("shut off");
        assertThat(host.virsh("domblklist", "old-box")).contains(folder + "/old box.qcow2");
        ImageSamples.assertHolds(folder + "/old box.qcow2", raw);
    }

    @Test
    void xmlIsDefinedButNeverOverAnotherMachine() throws IOException {
        String xml = Files.writeString(
                        home.resolve("machine.txt"),
                        "<domain type='qemu'><name>from-xml</name><memory>32768</memory><os><type arch='x86_64'>hvm</type></os></domain>",
                        StandardCharsets.UTF_16)
                .toString();

        assertSucceeds(run("import", xml));
        assertThat(run("import", xml).status()).isEqualTo(3);
        assertThat(run("import", xml, "--pool", POOL).err()).contains("--pool does not apply");
        assertSucceeds(run("import", xml, "--name", "from-xml-2"));

        assertThat(host.virsh("list", "--all", "--name").lines()).contains("from-xml", "from-xml-2");
        assertThat(run(
                                "export",
                                "name:from-xml",
                                "--to",
                                home.resolve("both.ova").toString())
                        .err())
                .contains("Several machines match");
    }

    private Path ova(Path raw, String descriptor) throws IOException {
        ImageSamples.converted(raw, "lab disk.vmdk", "vmdk,subformat=streamOptimized");
        Files.writeString(home.resolve("lab.ovf"), descriptor);
        ApplianceSamples.manifest(home, "SHA-1", "SHA1 (%s) = %s\n", "lab.ovf", "lab disk.vmdk");
        return ApplianceSamples.ova(home, "lab.ovf", "lab disk.vmdk", "lab.mf");
    }

    private Commands.Result run(String command, String... arguments) {
        return Cli.run(
                home,
                Stream.concat(Stream.of(command, "-c", host.uri()), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    private List<String> uuids() {
        return host.virsh("list", "--all", "--uuid")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
    }

    private static void assertSucceeds(Commands.Result result) {
        assertThat(result.status()).as(result.toString()).isZero();
    }
}
