package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.transfer.ExportMachine;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.media.StreamVmdk;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.OnEachLibvirt;

/** Exporting as an OVA, verified with tar, sha256sum and qemu-img. */
@Tag("creation")
class ExportTest {
    @TempDir
    Path local;

    @OnEachLibvirt
    void aChainIsFlattenedAndImportingItAgainGivesTheSameData(Testbed bed) throws IOException, InputException {
        TestHost host = bed.first();
        LabHost daemon = host.daemon().orElseThrow();
        Path data = Files.copy(
                ImageSamples.raw(local, "data.img", 4), daemon.folder().resolve("export-data.img"));
        Files.copy(ImageSamples.raw(local, "base.img", 5), Path.of(host.path("base.img")));
        daemon.qemuImg(
                "create", "-f", "qcow2", "-b", host.path("base.img"), "-F", "raw", host.path("top.qcow2"), "100M");
        Commands.output("qemu-io", "-c", "write -P 7 80k 4k", "-c", "write -P 8 99M 1M", host.path("top.qcow2"));
        Path system = local.resolve("system.raw");
        Commands.output("qemu-img", "convert", host.path("top.qcow2"), system.toString());
        host.ask(new DomainDefine(
                host.xml(
                        "Tom &amp; Jörg",
                        "<disk type='file'><driver type='raw'/><source file='" + data
                                + "'/><target dev='hda' bus='ide'/></disk>"
                                + TestHost.disk(host.path("top.qcow2"), "vda")
                                        .replace("</disk>", "<boot order='1'/></disk>")
                                + "<interface type='user'><model type='virtio'/></interface>"),
                0));
        Path ova = local.resolve("out.ova");

        bed.succeed(new ExportMachine(host.host(), host.machine("Tom & Jörg"), ova, false));

        assertThat(host.files()).containsExactly("base.img", "top.qcow2");
        assertThat(Commands.output("tar", "-xvf", ova.toString(), "-C", local.toString())
                        .lines())
                .containsExactly("Tom_J_rg.ovf", "Tom_J_rg.mf", "Tom_J_rg-disk1.vmdk", "Tom_J_rg-disk2.vmdk");
        assertThat(Commands.output(new ProcessBuilder("sha256sum", "--strict", "-c", "Tom_J_rg.mf")
                                .directory(local.toFile()))
                        .lines())
                .hasSize(3);
        Appliance read = ApplianceSamples.read(ova);
        assertThat(read)
                .isEqualTo(new Appliance(
                        "Tom & Jörg", "", 1, 32, false, false, read.disks(), List.of("virtio"), List.of()));
        assertThat(read.disks()).extracting(Appliance.Disk::bus).containsExactly("virtio", "ide");
        for (int number = 1; number <= 2; number++) {
            Path original = number == 1 ? system : data;
            String vmdk = local.resolve("Tom_J_rg-disk" + number + ".vmdk").toString();
            assertThat(Commands.output("qemu-img", "info", vmdk)).contains("create type: streamOptimized");
            assertThat(Commands.output("qemu-img", "compare", "-f", "vmdk", "-F", "raw", vmdk, original.toString()))
                    .isEqualTo("Images are identical.");
            bed.succeed(ImageImportTest.importing(
                    bed, read.disks().get(number - 1).content().orElseThrow(), "again" + number));
            ImageSamples.assertHolds(host.path("again" + number), original);
        }
        assertThat(Files.size(ova)).isLessThan(2 << 20);
        assertThatThrownBy(() -> LocalMedia.read(ImageSamples.cut(local.resolve("Tom_J_rg-disk1.vmdk"), 512)))
                .hasMessageContaining("end of this file is missing");
    }

    @Test
    @LabTest
    void anyMixOfDataAndHolesIsEncodedAsQemuReadsIt() throws IOException {
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(seed);
            long length = 512L * (1 + random.nextInt(200_000));
            Path vmdk = local.resolve(seed + ".vmdk");
            Path raw = local.resolve(seed + ".raw");
            try (RandomAccessFile plain = new RandomAccessFile(raw.toFile(), "rw");
                    OutputStream out = Files.newOutputStream(vmdk);
                    StreamVmdk encoded = new StreamVmdk(out, length, seed)) {
                plain.setLength(length);
                while (encoded.position() < length) {
                    long left = length - encoded.position();
                    if (seed == 0 || random.nextBoolean()) {
                        encoded.skip(Math.min(left, 1 + random.nextInt(random.nextBoolean() ? 70_000 : 40_000_000)));
                    } else {
                        byte[] data = new byte[(int) Math.min(left, 1 + random.nextInt(150_000))];
                        random.nextBytes(data);
                        plain.seek(encoded.position());
                        plain.write(data);
                        encoded.write(data);
                    }
                }
                encoded.finish();
            }
            assertThat(Commands.output(
                            "qemu-img", "compare", "-f", "vmdk", "-F", "raw", vmdk.toString(), raw.toString()))
                    .isEqualTo("Images are identical.");
        }
    }

    @OnEachDriver
    void aRunningMachineOrAFileInTheWayStopsIt(Testbed bed) throws IOException, InputException {
        TestHost host = bed.first();
        Path mine = Files.writeString(local.resolve("mine"), "precious");
        Domain web = host.define("web");

        Samples.assertBlocked(
                bed,
                new ExportMachine(host.host(), host.start("busy"), mine, true),
                "machine-running",
                "Shut down busy");
        Samples.assertBlocked(bed, new ExportMachine(host.host(), web, mine, false), "file-exists", "already exists");
        Samples.assertBlocked(
                bed,
                new ExportMachine(host.host(), web, local.resolve("none/web.ova"), false),
                "bad-file",
                "no such folder");
        assertThat(mine).hasContent("precious");

        bed.succeed(new ExportMachine(host.host(), web, mine, true));
        assertThat(ApplianceSamples.read(mine).disks())
                .extracting(Appliance.Disk::capacityBytes)
                .containsExactly(TestHost.DISK_BYTES);
        assertThat(local.toFile().list()).containsExactly("mine");
    }

    @OnEachDriver
    void aCancelOrAStartMeanwhileLeavesNothing(Testbed bed) {
        TestHost host = bed.first();
        Domain web = host.define("web");
        ExportMachine export = new ExportMachine(host.host(), web, local.resolve("web.ova"), false);

        Samples.assertEnds(VolumeTransfersTest.disturb(bed, export, Job::cancel), Outcome.Kind.CANCELLED, "Cancelled");
        Samples.assertEnds(
                VolumeTransfersTest.disturb(bed, export, job -> {
                    CompletableFuture<?> started = host.driver.call(new DomainStart(Refs.to(web)));
                    // The simulator reports progress on the same thread that would have to answer.
                    if (!bed.isSimulated()) {
                        started.join();
                    }
                }),
                Outcome.Kind.FAILED,
                "Shut down web");

        assertThat(local).isEmptyDirectory();
        assertThat(host.files()).containsExactly("web.qcow2");
    }

    @OnEachLibvirt
    void aDiskIsReadAsTheMachineOpensItOrNotAtAll(Testbed bed) throws IOException, InputException {
        TestHost host = bed.first();
        String image = host.image("looks-like.qcow2");
        host.ask(new DomainDefine(
                host.xml("raw", TestHost.disk(image, "vda").replace("type='qcow2'", "type='raw'")), 0));
        host.ask(new DomainDefine(
                host.xml(
                        "chained",
                        TestHost.disk(image, "vda")
                                .replace(
                                        "</disk>",
                                        "<backingStore type='file'><format type='qcow2'/><source file='"
                                                + host.image("other.qcow2") + "'/></backingStore></disk>")),
                0));
        host.ask(new DomainDefine(host.xml("lost", TestHost.disk(host.path("gone.qcow2"), "vda")), 0));
        Path ova = local.resolve("out.ova");

        Samples.assertBlocked(
                bed,
                new ExportMachine(host.host(), host.machine("chained"), ova, false),
                "disk-unreadable",
                "differ from those in its images");
        Samples.assertBlocked(
                bed, new ExportMachine(host.host(), host.machine("lost"), ova, false), "disk-unreadable", "vda");
        bed.succeed(new ExportMachine(host.host(), host.machine("raw"), ova, false));

        assertThat(ApplianceSamples.read(ova).disks().get(0).capacityBytes())
                .isEqualTo(StreamVmdk.capacityOf(Files.size(Path.of(image))));
    }
}
