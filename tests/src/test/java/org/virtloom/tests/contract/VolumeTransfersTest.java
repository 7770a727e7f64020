package org.virtloom.tests.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.api.storage.VolumeDownloads;
import org.virtloom.connection.api.storage.VolumeTransfer;
import org.virtloom.connection.api.storage.VolumeUploads;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.job.Progress;
import org.virtloom.model.storage.Volume;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** Uploads and downloads against a real daemon, whose files are the witness, and against the simulator. */
@LabTest
@Tag("storage")
class VolumeTransfersTest {
    private static final String POOL = "transfers";
    private static LabHost host;
    private static Path folder;

    @TempDir
    Path local;

    @BeforeAll
    static void makePool(LabHost shared) {
        host = shared;
        folder = host.folder().resolve(POOL);
        host.virsh("pool-create-as", POOL, "dir", "--target", folder.toString(), "--build");
    }

    @AfterAll
    static void removePool() {
        host.virsh("pool-destroy", POOL);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void anyMixOfDataAndZerosComesBackTheSame(int seed) throws IOException {
        Random random = new Random(seed);
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        for (int part = 0; part < 1 + seed; part++) {
            byte[] run = new byte[1 + random.nextInt(700_000)];
            if ((part + seed / 2) % 2 == 0) {
                random.nextBytes(run);
            }
            content.write(run);
        }
        Path file = Files.write(local.resolve("in"), content.toByteArray());
        try (Driver simulated = Drivers.open("test:///default")) {
            Map<String, Opener> hosts = Map.of(
                    POOL,
                    this::connect,
                    "default-pool",
                    () -> Simulator.another(simulated).orElseThrow());
            hosts.forEach((pool, opener) -> {
                String name = "mix <&> " + local.getFileName();
                Volume volume = new VolumeUploads(opener)
                        .upload(file, pool, name, progress -> {})
                        .result()
                        .join();
                assertThat(volume.size().capacity()).isEqualTo(content.size());
                assertThat(new VolumeDownloads(opener)
                                .download(pool, name, local.resolve(pool), false, progress -> {})
                                .result()
                                .join())
                        .hasSameBinaryContentAs(file);
            });
        }
        assertThat(folder.resolve("mix <&> " + local.getFileName())).hasSameBinaryContentAs(file);
    }

    @Test
    void holesTakeNoRoomOnEitherSide() throws IOException {
        Path file = local.resolve("sparse");
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(100 << 20);
            out.writeLong(42);
            out.setLength(200 << 20);
        }
        List<Progress> seen = new CopyOnWriteArrayList<>();
        uploads().upload(file, POOL, "sparse", seen::add).result().join();
        Path back = downloads()
                .download(POOL, "sparse", local.resolve("back"), false, progress -> {})
                .result()
                .join();
        assertThat(seen.get(seen.size() - 1).share()).isEqualTo(1);
        for (Path copy : List.of(folder.resolve("sparse"), back)) {
            assertThat(Files.mismatch(file, copy)).isEqualTo(-1);
            assertThat(Long.parseLong(Commands.output("stat", "-c", "%b", copy.toString())
                                    .strip())
                            * 512)
                    .isLessThan(1 << 20);
        }
    }

    @Test
    void theHostFindsTheFormat() throws IOException {
        Path image = local.resolve("image");
        Commands.output("qemu-img", "create", "-f", "qcow2", image.toString(), "3G");
        Volume volume = uploads()
                .upload(Files.readAllBytes(image), POOL, "image", progress -> {})
                .result()
                .join();
        assertThat(volume.format()).isEqualTo("qcow2");
        assertThat(volume.size().capacity()).isEqualTo(3L << 30);
        assertThat(downloads()
                        .download(POOL, "image", local.resolve("back"), false, progress -> {})
                        .result()
                        .join())
                .hasSameBinaryContentAs(image);
    }

    @Test
    void nothingThatExistsIsOverwritten() throws IOException {
        uploads()
                .upload("first".getBytes(UTF_8), POOL, "taken", progress -> {})
                .result()
                .join();
        host.write(POOL + "/unknown", "behind the pool's back");
        for (String name : List.of("taken", "unknown")) {
            assertThat(Waits.failureOf(uploads()
                            .upload("second".getBytes(UTF_8), POOL, name, progress -> {})
                            .result()))
                    .hasMessageContaining("exists");
        }
        assertThat(folder.resolve("taken")).hasContent("first");
        assertThat(folder.resolve("unknown")).hasContent("behind the pool's back");

        Path mine = Files.writeString(local.resolve("mine"), "precious");
        assertThat(Waits.failureOf(downloads()
                        .download(POOL, "taken", mine, false, progress -> {})
                        .result()))
                .hasMessageContaining("exists already");
        Waits.failureOf(downloads()
                .download(POOL, "no such volume", mine, true, progress -> {})
                .result());
        assertThat(mine).hasContent("precious");
        downloads().download(POOL, "taken", mine, true, progress -> {}).result().join();
        assertThat(mine).hasContent("first");
        assertThat(local.toFile().list()).containsExactly("mine");
    }

    @Test
    void aDownloadThatEndsEarlyReplacesNothing() throws IOException {
        uploads().upload(noise(), POOL, "short", progress -> {}).result().join();
        Path mine = Files.writeString(local.resolve("mine"), "precious");
        Opener stoppingEarly = () -> connect().thenApply(StopsEarly::new);

        assertThat(Waits.failureOf(new VolumeDownloads(stoppingEarly)
                        .download(POOL, "short", mine, true, progress -> {})
                        .result()))
                .hasMessageContaining("only 1,000 of the 25,165,824 bytes");
        assertThat(mine).hasContent("precious");
        assertThat(local.toFile().list()).containsExactly("mine");
    }

    /** Has the daemon end a download in good order after a part of the volume. */
    private record StopsEarly(Driver real) implements ForwardingDriver {
        @Override
        public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
            return real.call(call, priority);
        }

        @Override
        @SuppressWarnings("unchecked")
        public <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
            return real.openStream((StreamCall<R>) new VolumeDownload(((VolumeDownload) call).volume(), 1000, 0), sink);
        }
    }

    @Test
    void aCancelLeavesNothingBehind() {
        byte[] content = noise();
        CompletableFuture<VolumeTransfer<?>> upload = new CompletableFuture<>();
        upload.complete(uploads()
                .upload(content, POOL, "cancelled", progress -> upload.join().cancel()));
        assertThat(Waits.failureOf(upload.join().result())).isInstanceOf(CancellationException.class);
        assertGone("cancelled");

        uploads().upload(content, POOL, "whole", progress -> {}).result().join();
        CompletableFuture<VolumeTransfer<?>> download = new CompletableFuture<>();
        download.complete(downloads()
                .download(
                        POOL,
                        "whole",
                        local.resolve("out"),
                        false,
                        progress -> download.join().cancel()));
        assertThat(Waits.failureOf(download.join().result())).isInstanceOf(CancellationException.class);
        assertThat(local).isEmptyDirectory();
    }

    @Test
    void aLostConnectionOrAShrinkingFileLeavesNoVolume() throws IOException {
        List<Driver> opened = new CopyOnWriteArrayList<>();
        Opener remembering = () -> connect().whenComplete((driver, failure) -> opened.add(driver));
        assertThat(Waits.failureOf(new VolumeUploads(remembering)
                        .upload(noise(), POOL, "cut", progress -> opened.get(0).close())
                        .result()))
                .isInstanceOf(ConnectionException.class);
        assertGone("cut");

        Path file = Files.write(local.resolve("shrinking"), noise());
        assertThat(Waits.failureOf(uploads()
                        .upload(
                                file,
                                POOL,
                                "shrunk",
                                progress -> Commands.output("truncate", "-s", "1M", file.toString()))
                        .result()))
                .hasMessageContaining("changed its size");
        assertGone("shrunk");
    }

    @Test
    void aVolumeThatCannotBeRemovedIsNamed() {
        CompletableFuture<Driver> only = connect();
        Throwable failure = Waits.failureOf(new VolumeUploads(() -> only)
                .upload(noise(), POOL, "orphan", progress -> only.join().close())
                .result());
        assertThat(failure).hasMessageContaining("The incomplete volume orphan is still in the pool transfers");
    }

    @Test
    void aBadLocalPathIsNamed() {
        assertThat(Waits.failureOf(uploads()
                        .upload(local.resolve("absent"), POOL, "absent", progress -> {})
                        .result()))
                .hasMessageContaining("absent: ");
        assertThat(Waits.failureOf(
                        uploads().upload(local, POOL, "absent", progress -> {}).result()))
                .hasMessageContaining("not a file");
        assertThat(Waits.failureOf(downloads()
                        .download(POOL, "any", local.resolve("no/folder"), false, progress -> {})
                        .result()))
                .hasMessageContaining("no/folder: ");
        assertGone("absent");
    }

    private static void assertGone(String name) {
        assertThat(folder.resolve(name)).doesNotExist();
        assertThat(host.virsh("vol-list", POOL)).doesNotContain(" " + name + " ");
    }

    private static byte[] noise() {
        byte[] content = new byte[24 << 20];
        new Random(7).nextBytes(content);
        return content;
    }

    private CompletableFuture<Driver> connect() {
        return Drivers.connect(host.uri(), false);
    }

    private VolumeUploads uploads() {
        return new VolumeUploads(this::connect);
    }

    private VolumeDownloads downloads() {
        return new VolumeDownloads(this::connect);
    }
}
