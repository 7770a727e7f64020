package org.virtloom.tests.operation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.virtloom.connection.calls.PoolBuild;
import org.virtloom.connection.calls.PoolDelete;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.calls.VolumeWipe;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.storage.ChangePool;
import org.virtloom.connection.operation.storage.CloneVolume;
import org.virtloom.connection.operation.storage.CreatePool;
import org.virtloom.connection.operation.storage.CreateVolume;
import org.virtloom.connection.operation.storage.DestroyVolume;
import org.virtloom.connection.operation.storage.GrowVolume;
import org.virtloom.connection.operation.transfer.DownloadVolume;
import org.virtloom.connection.operation.transfer.UploadVolume;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.storage.NewPool;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.storage.Volume;

/** Pools, volumes, uploads and downloads. */
final class StorageScenarios {

    private static final byte[] CONTENT = "some content".getBytes(UTF_8);

    private StorageScenarios() {}

    static List<Scenario> all() {
        return List.of(
                on("create a pool", host -> new CreatePool(host.host(), Samples.pool("spare", "/spare"), false, true)),
                on(
                                "create a pool on a blank device",
                                host -> new CreatePool(
                                        host.host(),
                                        new NewPool(
                                                "spare",
                                                PoolType.FS,
                                                "/spare",
                                                new PoolSource("", "", "", List.of("/dev/sdb1")),
                                                "",
                                                ""),
                                        true,
                                        false))
                        .unknownAt(PoolBuild.class),
                on(
                        "refresh a pool",
                        host -> new ChangePool(host.host(), Samples.images(host), ChangePool.Action.REFRESH)),
                on(
                                "build a pool",
                                host -> new ChangePool(
                                        host.host(),
                                        Samples.define(
                                                host,
                                                HostObject.Kind.POOL,
                                                Samples.pool("spare", "/spare").toXml()),
                                        ChangePool.Action.BUILD))
                        .unknownAt(PoolBuild.class),
                on(
                                "delete a pool and its folder",
                                host -> new ChangePool(
                                        host.host(), Samples.images(host), ChangePool.Action.DELETE_WITH_STORAGE))
                        .unknownAt(PoolDelete.class)
                        .failingAfter(PoolStop.class),
                on(
                        "create a volume",
                        host -> new CreateVolume(
                                host.host(), new NewVolume(TestHost.POOL, "new", TestHost.DISK_BYTES, "qcow2"))),
                on(
                        "clone a volume",
                        host -> new CloneVolume(host.host(), Samples.newVolume(host, "old"), TestHost.POOL, "copy")),
                on(
                        "grow a volume",
                        host -> new GrowVolume(host.host(), Samples.newVolume(host, "old"), 2 * TestHost.DISK_BYTES)),
                on("delete a volume", host -> DestroyVolume.deleting(host.host(), Samples.newVolume(host, "old"))),
                on("wipe a volume", host -> DestroyVolume.wiping(host.host(), Samples.newVolume(host, "old")))
                        .unknownAt(VolumeWipe.class),
                Scenario.of(
                                "storage: upload",
                                bed -> new UploadVolume(
                                        bed.first().host(), bed.localFile(CONTENT), TestHost.POOL, "new"))
                        .failingAfter(VolumeUpload.class),
                Scenario.of("storage: download", StorageScenarios::download)
                        .checking((bed, outcome) ->
                                assertThat((Path) outcome.value().orElseThrow()).hasBinaryContent(CONTENT)));
    }

    private static Operation<?, ?> download(Testbed bed) {
        Host host = bed.first().host();
        Volume volume = bed.succeed(new UploadVolume(host, bed.localFile(CONTENT), TestHost.POOL, "old"))
                .value()
                .orElseThrow();
        return new DownloadVolume(host, volume, bed.localFile(new byte[1]), true);
    }

    private static Scenario on(String name, Function<TestHost, Operation<?, ?>> setUp) {
        return Scenario.of("storage: " + name, bed -> setUp.apply(bed.first()));
    }
}
