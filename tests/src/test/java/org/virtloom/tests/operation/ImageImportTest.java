package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.creation.Creation;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.connection.operation.create.CreateMachine;
import org.virtloom.model.check.Finding;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Step;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.media.DiscImage;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.OnEachLibvirt;

/** Images of other formats become qcow2 volumes, verified with qemu-img. */
@LabTest
@Tag("creation")
class ImageImportTest {
    @TempDir
    static Path folder;

    private static Path raw;
    private static Path stream;
    private static Path vdi;
    private static Path fixedVhd;

    @BeforeAll
    static void makeSamples() throws IOException {
        raw = ImageSamples.raw(folder, "disk.img", 1);
        stream = ImageSamples.converted(raw, "stream.vmdk", "vmdk,subformat=streamOptimized");
        vdi = ImageSamples.converted(raw, "box.vdi", "vdi");
        fixedVhd = ImageSamples.converted(raw, "fixed.vhd", "vpc,subformat=fixed,force_size=on");
    }

    @OnEachLibvirt
    void eachFormatOfThisComputerBecomesTheSameQcow2(Testbed bed) throws IOException {
        List<String> made = new ArrayList<>();
        for (Path file : List.of(
                stream,
                vdi,
                fixedVhd,
                ImageSamples.converted(raw, "sparse-vmdk.img", "vmdk"),
                ImageSamples.converted(raw, "dynamic.vhd", "vpc,force_size=on"),
                ImageSamples.packed(raw, "zst"),
                ImageSamples.packed(fixedVhd, "gz"),
                ImageSamples.packed(stream, "bz2"),
                ImageSamples.packed(ImageSamples.converted(raw, "cloud.qcow2", "qcow2"), "xz"))) {
            Medium medium = Samples.image(file);
            String name = made.size() + medium.importedName();
            made.add(name);

            bed.succeed(importing(bed, medium, name));

            assertThat(medium.importedFormat()).isEqualTo("qcow2");
            assertThat(name).matches("\\d[a-z-]+\\.qcow2");
            ImageSamples.assertHolds(bed.first().path(name), raw);
        }
        assertThat(bed.first().files()).isEqualTo(made);
    }

    @OnEachLibvirt
    void imagesOnTheHostAreKnownAndConvertedInOrOutsideAPool(Testbed bed) throws IOException {
        TestHost host = bed.first();
        Path outside = host.daemon().orElseThrow().folder();
        List<String> files = new ArrayList<>();
        for (Path file : List.of(stream, fixedVhd, ImageSamples.packed(vdi, "xz"))) {
            files.add(file.getFileName().toString());
            for (Path place : List.of(Path.of(host.path("")), outside)) {
                Path copy = Files.copy(file, place.resolve(file.getFileName()));
                String name = "made-" + files.size();
                files.add(name);

                bed.succeed(importing(bed, inspect(host, copy), name));

                ImageSamples.assertHolds(host.path(name), raw);
                assertThat(Files.mismatch(copy, file)).isEqualTo(-1);
            }
        }
        assertThat(host.files()).containsExactlyInAnyOrderElementsOf(files);
        Medium cloud = inspect(
                host, Files.copy(ImageSamples.converted(raw, "named.img", "qcow2"), outside.resolve("named.img")));
        assertThat(cloud.header()).isEqualTo(new ImageHeader("qcow2", Files.size(raw), ""));
        assertThat(cloud.isUsableAsItIs()).isTrue();
        Path vhdx = Files.copy(ImageSamples.converted(raw, "hyperv.img", "vhdx"), outside.resolve("hyperv.img"));
        assertThatThrownBy(() -> inspect(host, vhdx)).hasMessageContaining("qemu-img convert -f vhdx -O qcow2 " + vhdx);
    }

    @OnEachDriver
    void aCompressedDiscIsOnlyUnpacked(Testbed bed) throws IOException {
        byte[] disc = DiscImage.of("Live 13", Map.of("a", new byte[3000]));
        Medium medium = Samples.image(ImageSamples.packed(Files.write(folder.resolve("live.iso"), disc), "gz"));
        assertThat(medium.header()).isEqualTo(new ImageHeader("iso", disc.length, "Live 13"));

        bed.succeed(importing(bed, medium, medium.importedName()));

        assertThat(new Volumes(bed.first().driver)
                        .head(Samples.volume(bed.first(), "live.iso"), 1 << 20)
                        .join())
                .isEqualTo(disc);
    }

    @Test
    void anImageThatWasCutShortIsRefusedAtOnce() throws IOException {
        for (Path whole : List.of(
                stream,
                vdi,
                ImageSamples.converted(raw, "a.vmdk", "vmdk"),
                ImageSamples.converted(raw, "a.vhd", "vpc"),
                ImageSamples.converted(raw, "a.qcow2", "qcow2"),
                ImageSamples.packed(stream, "xz"),
                Files.write(folder.resolve("a.iso"), DiscImage.of("A", Map.of("a", new byte[200_000]))))) {
            assertThat(Samples.image(whole).findings()).isEmpty();
            for (int missing : new int[] {4000, (int) Files.size(whole) / 2}) {
                assertRefused(ImageSamples.cut(whole, missing), "The end of this file is missing");
            }
        }
        assertRefused(ImageSamples.cut(fixedVhd, 4000), "footer that every VHD ends with is missing");
    }

    @OnEachLibvirt
    void damageThatShowsOnlyOnTheWayLeavesNothingBehind(Testbed bed) throws IOException {
        Map<Path, String> damaged = new LinkedHashMap<>();
        damaged.put(ImageSamples.cut(ImageSamples.packed(stream, "gz"), 4000), "end of this file is missing");
        damaged.put(ImageSamples.cut(ImageSamples.packed(raw, "zst"), 4000), "end of this file is missing");
        damaged.put(ImageSamples.packed(ImageSamples.cut(vdi, 4000), "gz"), "end of this file is missing");
        damaged.put(
                ImageSamples.packed(ImageSamples.cut(fixedVhd, 4096), "zst"),
                "footer that every VHD ends with is missing");
        damaged.put(flipped(ImageSamples.packed(vdi, "gz")), "gzip data in this file is damaged");
        damaged.put(flipped(stream), "qemu-img");
        damaged.forEach((file, words) -> {
            Samples.assertEnds(bed.run(importing(bed, Samples.image(file), "new")), Outcome.Kind.FAILED, words);
            assertThat(bed.first().files()).as(words).isEmpty();
        });
    }

    @OnEachDriver
    void aFileThatWasSwappedForAnOverlayNeverReachesTheHost(Testbed bed) throws IOException {
        Path overlay = folder.resolve("swapped");
        Commands.output("qemu-img", "create", "-f", "qcow2", "-b", raw.toString(), "-F", "raw", overlay.toString());
        for (Path chosen :
                List.of(ImageSamples.converted(raw, "b.vdi", "vdi"), ImageSamples.converted(raw, "b.qcow2", "qcow2"))) {
            Medium medium = Samples.image(chosen);
            Files.copy(overlay, chosen, StandardCopyOption.REPLACE_EXISTING);

            Samples.assertEnds(bed.run(importing(bed, medium, "new")), Outcome.Kind.FAILED, "needs other files");
            assertThat(bed.calls()).noneMatch(VolumeCreate.class::isInstance);
        }
    }

    @Test
    void whatCannotBeConvertedIsRefusedByItsName() throws IOException {
        Path overlay = folder.resolve("overlay.qcow2");
        Commands.output("qemu-img", "create", "-f", "qcow2", "-b", raw.toString(), "-F", "raw", overlay.toString());
        Path child = folder.resolve("child.vmdk");
        Commands.output("qemu-img", "create", "-f", "vmdk", "-b", stream.toString(), "-F", "vmdk", child.toString());
        Path split = ImageSamples.converted(raw, "split.vmdk", "vmdk,subformat=twoGbMaxExtentSparse");
        for (Path file : List.of(
                overlay,
                child,
                split,
                folder.resolve("split-s001.vmdk"),
                ImageSamples.packed(overlay, "xz"),
                ImageSamples.packed(child, "gz"))) {
            assertRefused(
                    file, "needs other files. If you trust it, convert it into a single file first: qemu-img convert");
        }
        assertRefused(
                ImageSamples.converted(raw, "my disk", "vhdx"),
                "VHDX image, which libvirt cannot convert. Convert it first: qemu-img convert -f vhdx -O qcow2 '");
        assertRefused(ImageSamples.converted(raw, "c.hds", "parallels"), "-f parallels");
        assertRefused(
                Files.writeString(folder.resolve("lost.iso"), "<!DOCTYPE html>\n<html>Not found</html>"), "web page");
        assertRefused(Files.writeString(folder.resolve("lost.vmdk"), "Not found"), "The name ends in .vmdk");
        assertRefused(Files.writeString(folder.resolve("net.xml"), "<network/>"), "begins with <network>");
        Commands.output("tar", "-cf", folder.resolve("box.tar").toString(), "-C", folder.toString(), "box.vdi");
        assertRefused(folder.resolve("box.tar"), "tar -xf");
        assertRefused(ImageSamples.packed(folder.resolve("box.tar"), "gz"), "gzip -dk");
    }

    @Test
    void aFileIsTakenAsRawWithoutAWordOnlyIfItLooksLikeADisk() throws IOException {
        assertThat(Samples.image(raw).findings()).isEmpty();
        assertThat(Samples.image(Files.writeString(folder.resolve("notes"), "some words"))
                        .findings())
                .extracting(Finding::id)
                .containsExactly("image-unrecognised");
        ByteBuffer partitioned = ByteBuffer.allocate(4096)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(450, (byte) 0x83)
                .putInt(454, 1)
                .putInt(458, 7)
                .putShort(510, (short) 0xaa55);
        Path disk = Files.write(folder.resolve("partitioned"), partitioned.array());
        assertThat(Samples.image(disk).findings()).isEmpty();
        assertThat(Samples.image(ImageSamples.cut(disk, 512)).findings())
                .extracting(Finding::id)
                .containsExactly("image-short");
    }

    @Test
    void damagedHeadersAndTablesAreReadOrRefusedButNeverCrash() throws IOException {
        Random random = new Random(3);
        for (Path sample : List.of(
                stream,
                ImageSamples.converted(raw, "d.vmdk", "vmdk"),
                ImageSamples.converted(raw, "d.qcow2", "qcow2"),
                ImageSamples.packed(stream, "zst"),
                ImageSamples.packed(stream, "xz"))) {
            byte[] whole = Files.readAllBytes(sample);
            for (int round = 0; round < 100; round++) {
                byte[] bytes = whole.clone();
                random.ints(3, 4, 100).forEach(at -> bytes[at] = (byte) random.nextInt());
                try {
                    assertThat(LocalMedia.image(Files.write(folder.resolve("fuzzed"), bytes))
                                    .header()
                                    .capacity())
                            .isNotNegative();
                } catch (InputException refused) {
                    assertThat(refused.getMessage()).isNotBlank();
                }
            }
        }
    }

    static CreateMachine importing(Testbed bed, Medium medium, String name) {
        return new CreateMachine(
                bed.first().host(),
                Blueprint.of(
                        List.of(new Step.Import(medium, TestHost.POOL, name)),
                        bed.first().xml("with-" + name, ""),
                        List.of(),
                        List.of()),
                false);
    }

    private static Medium inspect(TestHost host, Path image) {
        return new Creation(host.driver).inspect(image.toString()).join();
    }

    private static Path flipped(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length * 3 / 4] ^= 1;
        return Files.write(file.resolveSibling("flipped-" + file.getFileName()), bytes);
    }

    private static void assertRefused(Path file, String words) {
        assertThatThrownBy(() -> LocalMedia.read(file), file.toString())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }
}
