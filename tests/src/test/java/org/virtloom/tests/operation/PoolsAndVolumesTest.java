package org.virtloom.tests.operation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.operation.Samples.assertBlocked;
import static org.virtloom.tests.operation.Samples.assertEnds;
import static org.virtloom.tests.operation.Samples.assertWarned;
import static org.virtloom.tests.operation.TestHost.POOL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.hostobject.ChangeObject;
import org.virtloom.connection.operation.hostobject.RedefineObject;
import org.virtloom.connection.operation.storage.ChangePool;
import org.virtloom.connection.operation.storage.CloneVolume;
import org.virtloom.connection.operation.storage.CreatePool;
import org.virtloom.connection.operation.storage.CreateVolume;
import org.virtloom.connection.operation.storage.DestroyVolume;
import org.virtloom.connection.operation.storage.GrowVolume;
import org.virtloom.connection.operation.transfer.DownloadVolume;
import org.virtloom.connection.operation.transfer.UploadVolume;
import org.virtloom.model.device.Disks;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.NewImage;
import org.virtloom.model.storage.NewPool;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.storage.Volume;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.OnEachLibvirt;

/** The rules for pools and volumes. On a real daemon, they are verified with virsh and the files. */
@Tag("storage")
class PoolsAndVolumesTest {

    private static final String ODD = "a&b größe";
    private static final long GIB = 1L << 30;

    @OnEachDriver
    void aPoolFromCreationToDeletion(Testbed bed) {
        TestHost host = bed.first();
        Host on = host.host();
        String folder = host.path("").replaceFirst("/$", " it's a pool");
        HostObject pool = bed.succeed(new CreatePool(on, Samples.pool(ODD, folder), false, true))
                .value()
                .orElseThrow();
        host.daemon()
                .ifPresent(daemon -> assertThat(daemon.virsh("pool-info", ODD))
                        .containsPattern("State: +running")
                        .containsPattern("Autostart: +yes"));
        assertBlocked(
                bed, new CreatePool(on, Samples.pool(ODD, "/other"), false, true), "name-taken", "already exists");
        assertBlocked(bed, new ChangeObject(on, pool, ObjectAction.START), "wrong-state", "It is running");

        bed.succeed(new ChangeObject(on, pool, ObjectAction.DISABLE_AUTOSTART));
        assertEnds(bed.run(new ChangeObject(on, pool, ObjectAction.STOP)), Outcome.Kind.SUCCEEDED, "Stopped");
        assertThat(Samples.state(host, pool)).contains(new ObjectState(false, true, false));
        host.daemon()
                .ifPresent(daemon -> assertThat(daemon.virsh("pool-info", ODD)).containsPattern("Autostart: +no"));

        String seen = Samples.xml(host, pool);
        String written = seen.replaceFirst("(?s)<permissions>.*</permissions>", "")
                .replace("</path>", "</path><permissions><mode>0750</mode></permissions>");
        bed.succeed(new RedefineObject(on, pool, seen, written));
        assertThat(host.daemon()
                        .map(daemon -> daemon.virsh("pool-dumpxml", ODD))
                        .orElseGet(() -> Samples.xml(host, pool)))
                .contains("<mode>0750</mode>");
        assertBlocked(bed, new RedefineObject(on, pool, seen, seen), "changed-meanwhile", "changed on the host");
        assertEnds(bed.run(new ChangePool(on, pool, ChangePool.Action.BUILD)), Outcome.Kind.SUCCEEDED, "Built");
        bed.succeed(new ChangeObject(on, pool, ObjectAction.START));

        bed.succeed(new CreateVolume(on, new NewVolume(ODD, "kept", 1 << 20, "raw")));
        ChangePool deletion = new ChangePool(on, pool, ChangePool.Action.DELETE_WITH_STORAGE);
        assertBlocked(bed, deletion, "pool-not-empty", "The pool still contains kept");
        assertThat(Samples.state(host, pool).orElseThrow().active()).isTrue();
        bed.succeed(DestroyVolume.deleting(
                on, new Volumes(host.driver).describe(ODD, "kept").join()));
        bed.succeed(deletion);
        assertThat(Samples.names(host, HostObject.Kind.POOL)).containsExactly(POOL);
        assertThat(Path.of(folder)).doesNotExist();
        assertBlocked(bed, deletion, "object-gone", "no longer exists");
    }

    @OnEachLibvirt
    void aPoolThatCannotStartIsForgottenAgain(Testbed bed) {
        assertEnds(
                bed.run(new CreatePool(bed.first().host(), Samples.pool(ODD, "/proc/nowhere"), false, true)),
                Outcome.Kind.FAILED,
                "/proc/nowhere");
        assertThat(bed.first().daemon().orElseThrow().virsh("pool-list", "--all"))
                .doesNotContain(ODD);
    }

    @Test
    @ExtendWith(Testbeds.class)
    void formattingOrUnmountingNeedsConsent(Testbed bed) {
        Host on = bed.first().host();
        CreatePool creation = new CreatePool(
                on,
                new NewPool("spare", PoolType.FS, "/spare", new PoolSource("", "", "", List.of("/dev/sdb1")), "", ""),
                true,
                false);
        assertWarned(bed, creation, "formats-device", "will be lost");
        HostObject pool = bed.succeed(creation).value().orElseThrow();

        assertBlocked(
                bed,
                new ChangePool(on, pool, ChangePool.Action.DELETE_WITH_STORAGE),
                "storage-stays",
                "can be removed");
        assertWarned(
                bed, new ChangeObject(on, pool, ObjectAction.STOP), "disks-cut-off", "may lose access to their disks");
        bed.succeed(new ChangeObject(on, pool, ObjectAction.STOP));
        assertWarned(bed, new ChangePool(on, pool, ChangePool.Action.BUILD), "formats-device", "will be lost");
        assertBlocked(
                bed,
                new CreatePool(on, Samples.pool(Pool.TEMPORARY + "x", "/x"), false, false),
                "bad-name",
                "reserved");
        assertBlocked(bed, new CreateVolume(on, new NewVolume(POOL, "../x", 1, "raw")), "bad-name", "slash");
    }

    @OnEachDriver
    void aVolumeIsGrownAndCloned(Testbed bed) {
        TestHost host = bed.first();
        bed.succeed(new CreateVolume(host.host(), new NewVolume(POOL, "base.qcow2", GIB, "qcow2")));
        Volume base = Samples.volume(host, "base.qcow2");
        assertThat(base.size().capacity()).isEqualTo(GIB);
        if (bed.isSimulated()) {
            bed.succeed(new GrowVolume(host.host(), base, 3 * GIB));
        } else {
            // The pool does not know of this resize, and would think that 2 GiB is larger than the image.
            Commands.output("qemu-img", "resize", base.path(), "3G");
        }

        assertBlocked(bed, new GrowVolume(host.host(), base, 2 * GIB), "would-shrink", "3");
        bed.succeed(new GrowVolume(host.host(), base, 4 * GIB));
        assertBlocked(bed, new CloneVolume(host.host(), base, POOL, "base.qcow2"), "name-taken", "already exists");
        bed.succeed(new CloneVolume(host.host(), base, POOL, "copy.qcow2"));
        assertThat(Samples.volume(host, "copy.qcow2").size().capacity()).isEqualTo(4 * GIB);
        if (!bed.isSimulated()) {
            assertThat(Commands.output("qemu-img", "info", host.path("copy.qcow2")))
                    .contains("file format: qcow2", "4 GiB");
        }
    }

    @OnEachDriver
    void wipingLeavesOnlyZeros(Testbed bed) throws IOException {
        Host on = bed.first().host();
        Path file = bed.localFile("secret".getBytes(UTF_8));
        Volume notes =
                bed.succeed(new UploadVolume(on, file, POOL, "notes")).value().orElseThrow();

        bed.succeed(DestroyVolume.wiping(on, notes));
        bed.succeed(new DownloadVolume(on, notes, file, true));
        assertThat(Files.readAllBytes(bed.isSimulated() ? file : Path.of(notes.path())))
                .containsOnly(0);
    }

    @OnEachDriver
    void aVolumeInUseIsLeftAlone(Testbed bed) {
        TestHost host = bed.first();
        Host on = host.host();
        Volume base = Samples.newVolume(host, "base");
        host.ask(new VolumeCreate(
                host.ask(new PoolLookup(POOL)),
                new NewImage(
                                new Disks.Image(host.path("top"), "qcow2"),
                                TestHost.DISK_BYTES,
                                Optional.of(new Disks.Image(base.path(), "qcow2")))
                        .toVolumeXml()));
        Volume top = Samples.volume(host, "top");
        assertBlocked(bed, DestroyVolume.deleting(on, base), "volume-in-use", top.path());
        assertBlocked(bed, new GrowVolume(on, base, GIB), "image-has-overlays", top.path());
        assertThat(bed.check(DestroyVolume.deleting(on, top)).findings()).isEmpty();

        DomainRef latecomer = host.ask(new DomainDefine(host.xml("latecomer", TestHost.disk(top.path(), "vda")), 0));
        for (Volume volume : List.of(base, top)) {
            assertBlocked(bed, DestroyVolume.deleting(on, volume), "volume-in-use", "latecomer");
            assertBlocked(bed, DestroyVolume.wiping(on, volume), "volume-in-use", "latecomer");
        }
        host.ask(new DomainStart(latecomer));
        assertBlocked(bed, new GrowVolume(on, top, GIB), "volume-in-use", "latecomer is running");
        assertBlocked(bed, new CloneVolume(on, top, POOL, "copy"), "volume-in-use", "latecomer is running");
        assertThat(host.files()).containsExactly("base", "top");
    }
}
