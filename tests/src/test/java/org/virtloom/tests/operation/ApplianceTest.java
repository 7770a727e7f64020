package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.model.check.Finding;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.OnEachLibvirt;

/** Reading OVA and OVF, and importing their disks. */
@LabTest
@Tag("creation")
class ApplianceTest {
    private static final String DISK = "lab disk.vmdk";

    @TempDir
    Path folder;

    private Path raw;
    private Path ovf;

    @BeforeEach
    void makeSamples() throws IOException {
        raw = ImageSamples.raw(folder, "disk.img", 2);
        ImageSamples.converted(raw, DISK, "vmdk,subformat=streamOptimized");
        ovf = Files.writeString(folder.resolve("lab.ovf"), ApplianceSamples.VIRTUALBOX);
    }

    @Test
    void virtualBoxsMachineIsReadFromAnArchiveOrAFolder() throws IOException, InputException {
        ApplianceSamples.manifest(folder, "SHA-1", "SHA1 (%s) = %s\n", "lab.ovf", DISK);
        for (Path file : List.of(ovf, ApplianceSamples.ova(folder, "lab.ovf", DISK, "lab.mf"))) {
            Appliance read = ApplianceSamples.read(file);

            assertThat(read)
                    .isEqualTo(new Appliance(
                            "Café lab",
                            "Debian12_64",
                            1,
                            320,
                            false,
                            false,
                            List.of(new Appliance.Disk(read.disks().get(0).content(), 40 << 20, "sata")),
                            List.of("e1000"),
                            List.of()));
            assertThat(diskOf(file).importedName()).isEqualTo("lab-disk1.qcow2");
        }
    }

    @Test
    void theOlderAndTheNewerVersionOfTheFormatSayTheSame() throws IOException, InputException {
        Appliance expected = ApplianceSamples.read(ovf);
        String older = ApplianceSamples.VIRTUALBOX
                .replace("<Envelope ", "<Envelope xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' ")
                .replaceAll("<(\\w+Section)", "<Section xsi:type='ovf:$1_Type'")
                .replaceAll("</\\w+Section", "</Section")
                .replace("<VirtualSystem", "<Content xsi:type='ovf:VirtualSystem_Type'")
                .replace("</VirtualSystem", "</Content")
                .replace("InstanceID", "InstanceId");
        String newer = ApplianceSamples.VIRTUALBOX
                .replace("envelope/1", "envelope/2")
                .replaceAll("<Item>(.*>17<.*)</Item>", "<StorageItem>$1</StorageItem>")
                .replaceAll("<Item>(.*>10<.*)</Item>", "<EthernetPortItem>$1</EthernetPortItem>");

        assertThat(ApplianceSamples.read(Files.writeString(ovf, older))).isEqualTo(expected);
        assertThat(ApplianceSamples.read(Files.writeString(ovf, newer))).isEqualTo(expected);
    }

    @Test
    void aDiskStaysOnIdeUnlessTheFirmwareIsUefi() throws IOException, InputException {
        String onIde = ApplianceSamples.VIRTUALBOX.replace("Parent>4<", "Parent>3<");
        assertThat(ApplianceSamples.read(Files.writeString(ovf, onIde))
                        .disks()
                        .get(0)
                        .bus())
                .isEqualTo("ide");

        Appliance uefi = ApplianceSamples.read(Files.writeString(ovf, onIde.replace("BIOS", "EFI")));

        assertThat(uefi.uefi()).isTrue();
        assertThat(uefi.secureBoot()).isFalse();
        assertThat(uefi.disks().get(0).bus()).isEqualTo("sata");
    }

    @OnEachLibvirt
    void vmwaresMachineGetsItsDefaultSizeAndItsCompressedDisk(Testbed bed) throws IOException, InputException {
        ImageSamples.packed(Files.move(folder.resolve(DISK), folder.resolve("system.vmdk")), "gz");
        Files.writeString(ovf, ApplianceSamples.VMWARE);
        ApplianceSamples.manifest(folder, "SHA-256", "SHA256(%s)= %s\r\n", "lab.ovf", "system.vmdk.gz");
        Path ova = ApplianceSamples.ova(folder, "--format=ustar", "lab.ovf", "lab.mf", "system.vmdk.gz");

        Appliance read = ApplianceSamples.read(ova);

        assertThat(read)
                .isEqualTo(new Appliance(
                        "mail",
                        "windows9_64Guest",
                        2,
                        4096,
                        true,
                        true,
                        List.of(
                                new Appliance.Disk(Optional.of(diskOf(ova)), 40 << 20, "sata"),
                                new Appliance.Disk(Optional.empty(), 3L << 30, "sata")),
                        List.of("e1000e", "e1000"),
                        read.findings()));
        assertThat(read.findings())
                .extracting(Finding::id)
                .containsExactly(
                        "bus-changed",
                        "card-changed",
                        "tpm-left-out",
                        "uefi-variables-left-out",
                        "configuration-chosen");
        bed.succeed(ImageImportTest.importing(bed, diskOf(ova), "new"));
        ImageSamples.assertHolds(bed.first().path("new"), raw);
    }

    @OnEachLibvirt
    void aDiskInChunksIsJoined(Testbed bed) throws IOException, InputException {
        Commands.output(
                "split",
                "-b",
                "250000",
                "-d",
                "-a",
                "9",
                folder.resolve(DISK).toString(),
                folder.resolve(DISK + ".").toString());
        Files.writeString(ovf, ApplianceSamples.VIRTUALBOX.replace("<File ", "<File ovf:chunkSize='250000' "));
        Files.delete(folder.resolve(DISK));

        bed.succeed(ImageImportTest.importing(bed, diskOf(ovf), "new"));

        ImageSamples.assertHolds(bed.first().path("new"), raw);
    }

    @Test
    void theDescriptorAndTheManifestMayBeInAnyEncoding() throws IOException, InputException {
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "ISO-8859-1")) {
            String mark = encoding.startsWith("UTF") ? "\uFEFF" : "";
            Files.write(
                    ovf,
                    (mark
                                    + ApplianceSamples.VIRTUALBOX
                                            .replace("?>", " encoding='" + encoding + "'?>")
                                            .replace("lab disk", "lab%20disk")
                                            .replace("\n", "\r\n"))
                            .getBytes(encoding));
            ApplianceSamples.manifest(folder, "SHA-512", "SHA2-512(%s)= %S\n\n", "lab.ovf", DISK);
            Files.write(
                    folder.resolve("lab.mf"), (mark + Files.readString(folder.resolve("lab.mf"))).getBytes(encoding));

            assertThat(ApplianceSamples.read(ovf))
                    .extracting(Appliance::name, Appliance::findings)
                    .containsExactly("Café lab", List.of());
        }
    }

    @OnEachDriver
    void aFileThatDiffersFromTheManifestLeavesNothingBehind(Testbed bed) throws IOException, InputException {
        ApplianceSamples.manifest(folder, "SHA-256", "SHA256 (%s) = %s\n", "lab.ovf", DISK);
        ImageSamples.converted(ImageSamples.raw(folder, "other.img", 3), DISK, "vmdk,subformat=streamOptimized");
        Medium disk = diskOf(ApplianceSamples.ova(folder, "lab.ovf", DISK, "lab.mf"));

        Samples.assertEnds(
                bed.run(ImageImportTest.importing(bed, disk, "new")),
                Outcome.Kind.FAILED,
                DISK + " does not match its checksum");

        assertThat(bed.first().files()).isEmpty();
        assertThat(bed.first().machines()).isEmpty();
        assertRefused(Files.writeString(ovf, " ", StandardOpenOption.APPEND), "lab.ovf does not match its checksum");
    }

    @Test
    void aManifestThatIsMissingPartialOrUnreadableIsSaidToBe() throws IOException, InputException {
        assertThat(ApplianceSamples.read(ovf).findings())
                .extracting(Finding::id)
                .containsExactly("no-manifest");
        ApplianceSamples.manifest(folder, "SHA-256", "%2$s  %1$s\n", "lab.ovf");
        assertThat(ApplianceSamples.read(ovf).findings())
                .extracting(finding -> finding.text().toString())
                .containsExactly("The manifest has no checksum for " + DISK + ".");
        ApplianceSamples.manifest(folder, "MD5", "MD5(%s)= %s\n", "lab.ovf");
        assertRefused(ovf, "Line 1 of the manifest");
    }

    @Test
    void aNameInTheApplianceNeverLeadsToAnotherFile() throws IOException, InputException {
        Path inner = Files.createDirectory(folder.resolve("inner"));
        Files.createSymbolicLink(inner.resolve("link.vmdk"), folder.resolve(DISK));
        for (String name : List.of("../" + DISK, folder.resolve(DISK).toString(), "link.vmdk")) {
            assertRefused(
                    Files.writeString(inner.resolve("lab.ovf"), ApplianceSamples.VIRTUALBOX.replace(DISK, name)),
                    "is missing");
            assertRefused(ApplianceSamples.ova(inner, "lab.ovf", "link.vmdk"), "is missing");
        }
        Files.writeString(inner.resolve("lab.ovf"), ApplianceSamples.VIRTUALBOX.replace(DISK, "../" + DISK));
        assertThat(diskOf(ApplianceSamples.ova(inner, "-P", "lab.ovf", "../" + DISK))
                        .importedName())
                .isEqualTo("lab-disk1.qcow2");
    }

    @Test
    void anApplianceThatIsCutShortOrNeedsOtherFilesIsRefused() throws IOException {
        Path ova = ApplianceSamples.ova(folder, "lab.ovf", DISK);
        assertRefused(ImageSamples.cut(ova, 100_000), "incomplete");
        assertRefused(
                Files.writeString(folder.resolve("other.ovf"), ApplianceSamples.VIRTUALBOX.replace(">320<", ">lots<")),
                "\"lots MegaBytes\"");
        Files.move(folder.resolve(DISK), folder.resolve("base.vmdk"));
        Commands.output(
                "qemu-img",
                "create",
                "-f",
                "vmdk",
                "-b",
                "base.vmdk",
                "-F",
                "vmdk",
                folder.resolve(DISK).toString());
        assertRefused(
                ApplianceSamples.ova(folder, "lab.ovf", DISK, "base.vmdk"), DISK + ": This image needs other files");
        Files.copy(raw, folder.resolve(DISK), StandardCopyOption.REPLACE_EXISTING);
        assertRefused(ovf, "lists this file as a VMDK");
        assertRefused(
                Files.writeString(ovf, ApplianceSamples.VIRTUALBOX.replace("<Disk ", "<Disk ovf:parentRef='base' ")),
                "only the changes");

        assertRefused(Files.writeString(ovf, "<Envelope/>"), "does not describe a machine");
        assertRefused(
                Files.writeString(
                        ovf,
                        "<Envelope><VirtualSystemCollection><VirtualSystem/><VirtualSystem/></VirtualSystemCollection></Envelope>"),
                "contains 2 machines");
    }

    private static Medium diskOf(Path appliance) throws InputException {
        return ApplianceSamples.read(appliance).disks().get(0).content().orElseThrow();
    }

    private static void assertRefused(Path file, String words) {
        assertThatThrownBy(() -> LocalMedia.read(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }
}
