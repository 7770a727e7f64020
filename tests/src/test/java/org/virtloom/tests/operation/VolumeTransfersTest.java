package org.virtloom.tests.operation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.operation.Samples.assertBlocked;
import static org.virtloom.tests.operation.Samples.assertEnds;
import static org.virtloom.tests.operation.Samples.assertWarned;
import static org.virtloom.tests.operation.TestHost.POOL;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.DownloadVolume;
import org.virtloom.connection.operation.transfer.UploadVolume;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.StreamCall;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Checked;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.Volume;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.OnEachLibvirt;

/** Uploads and downloads. On a real daemon, they are verified by reading its files. */
@Tag("storage")
class VolumeTransfersTest {

    private static final byte[] NOISE = new byte[12 << 20];

    static {
        new Random(7).nextBytes(NOISE);
    }

    @TempDir
    Path local;

    @OnEachDriver
    void anyMixOfDataAndZerosComesBackTheSame(Testbed bed) throws IOException {
        for (int seed = 1; seed <= 6; seed++) {
            Random random = new Random(seed);
            ByteArrayOutputStream content = new ByteArrayOutputStream();
            for (int part = 0; part < 1 + seed; part++) {
                byte[] run = new byte[1 + random.nextInt(700_000)];
                if ((part + seed / 2) % 2 == 0) {
                    random.nextBytes(run);
                }
                content.write(run);
            }
            Volume volume = upload(bed, content.toByteArray(), "mix <&> " + seed);

            assertThat(volume.size().capacity()).isEqualTo(content.size());
            assertThat(Files.readAllBytes(download(bed, volume))).isEqualTo(content.toByteArray());
            if (!bed.isSimulated()) {
                assertThat(Files.readAllBytes(Path.of(volume.path()))).isEqualTo(content.toByteArray());
            }
        }
    }

    @OnEachDriver
    void holesTakeNoRoomOnEitherSide(Testbed bed) throws IOException {
        Path file = local.resolve("in");
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(100 << 20);
            out.writeLong(42);
            out.setLength(200 << 20);
        }
        Job<Volume> job = new UploadVolume(bed.first().host(), file, POOL, "sparse").run(Accepted.NONE);
        Volume volume = bed.await(job.outcome()).value().orElseThrow();
        Path back = download(bed, volume);

        assertThat(job.progress().orElseThrow().share()).isEqualTo(1);
        for (Path copy : bed.isSimulated() ? List.of(back) : List.of(Path.of(volume.path()), back)) {
            assertThat(Files.mismatch(file, copy)).isEqualTo(-1);
            assertThat(512 * Long.parseLong(Commands.output("stat", "-c", "%b", copy.toString())))
                    .isLessThan(1 << 20);
        }
    }

    @OnEachLibvirt
    void theHostFindsTheFormat(Testbed bed) throws IOException {
        Path image = local.resolve("made");
        Commands.output("qemu-img", "create", "-f", "qcow2", image.toString(), "3G");
        Volume volume = upload(bed, Files.readAllBytes(image), "image");

        assertThat(volume.format()).isEqualTo("qcow2");
        assertThat(volume.size().capacity()).isEqualTo(3L << 30);
        assertThat(download(bed, volume)).hasSameBinaryContentAs(image);
    }

    @OnEachDriver
    void nothingThatExistsIsOverwritten(Testbed bed) throws IOException {
        Host host = bed.first().host();
        Volume taken = upload(bed, "first".getBytes(UTF_8), "taken");
        Path second = bed.localFile("second".getBytes(UTF_8));
        assertBlocked(bed, new UploadVolume(host, second, POOL, "taken"), "name-taken", "exists");
        if (!bed.isSimulated()) {
            Path unknown = Files.writeString(Path.of(bed.first().path("unknown")), "behind the pool's back");
            assertEnds(bed.run(new UploadVolume(host, second, POOL, "unknown")), Outcome.Kind.FAILED, "exists");
            assertThat(Path.of(taken.path())).hasContent("first");
            assertThat(unknown).hasContent("behind the pool's back");
        }

        Path mine = Files.writeString(local.resolve("mine"), "precious");
        assertBlocked(bed, new DownloadVolume(host, taken, mine, false), "file-exists", "already exists");
        Volume absent = new Volume(POOL, "no such volume", "", "", new ImageSize(0, 0), "", "");
        assertBlocked(bed, new DownloadVolume(host, absent, mine, true), "volume-gone", "no longer exists");
        assertThat(mine).hasContent("precious");
        bed.succeed(new DownloadVolume(host, taken, mine, true));
        assertThat(mine).hasContent("first");
        assertThat(local.toFile().list()).containsExactly("mine");
    }

    @OnEachDriver
    void theDiskOfARunningMachineIsDownloadedOnlyAfterAWarning(Testbed bed) {
        bed.first().start("web");
        DownloadVolume download = new DownloadVolume(
                bed.first().host(), Samples.volume(bed.first(), "web.qcow2"), local.resolve("copy"), false);

        assertWarned(bed, download, "volume-in-use", "web is running");
        assertThat(local).isEmptyDirectory();
        assertThat(bed.succeed(download).value().orElseThrow()).isNotEmptyFile();
    }

    @OnEachLibvirt
    void aDownloadThatEndsEarlyReplacesNothing(Testbed bed) throws IOException {
        Volume volume = upload(bed, NOISE, "short");
        Path mine = Files.writeString(local.resolve("mine"), "precious");
        try (UnattendedHost early =
                Drivers.host(bed.first().daemon().orElseThrow().uri(), StopsEarly::new)) {
            assertEnds(
                    bed.run(new DownloadVolume(early.connected().join(), volume, mine, true)),
                    Outcome.Kind.FAILED,
                    "only 1,000 of the 12,582,912 bytes");
        }
        assertThat(mine).hasContent("precious");
        assertThat(local.toFile().list()).containsExactly("mine");
    }

    /** Makes the daemon end a download early, without an error. */
    private record StopsEarly(Driver real) implements ForwardingDriver {

        @Override
        public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
            return real.call(call, priority);
        }

        @Override
        @SuppressWarnings("unchecked")
        public <R> CompletableFuture<DataStream<R>> openStream(StreamCall<R> call, Consumer<byte[]> sink) {
            return real.openStream(
                    (StreamCall<R>) new VolumeDownload(((VolumeDownload) call).volume(), 0, 1000, 0), sink);
        }
    }

    @OnEachDriver
    void aCancelLeavesNothingBehind(Testbed bed) {
        Host host = bed.first().host();
        assertEnds(
                disturb(bed, new UploadVolume(host, bed.localFile(NOISE), POOL, "cancelled"), Job::cancel),
                Outcome.Kind.CANCELLED,
                "Cancelled");
        assertThat(bed.first().files()).isEmpty();

        Volume whole = upload(bed, NOISE, "whole");
        assertEnds(
                disturb(bed, new DownloadVolume(host, whole, local.resolve("out"), false), Job::cancel),
                Outcome.Kind.CANCELLED,
                "Cancelled");
        assertThat(local).isEmptyDirectory();
    }

    @OnEachDriver
    void aLostConnectionOrAShrinkingFileLeavesNoVolume(Testbed bed) {
        Path file = bed.localFile(NOISE);
        UploadVolume upload = new UploadVolume(bed.first().host(), file, POOL, "part");

        assertEnds(
                disturb(bed, upload, job -> Commands.output("truncate", "-s", "6M", file.toString())),
                Outcome.Kind.FAILED,
                "changed its size");
        assertThat(bed.first().files()).isEmpty();
        assertEnds(
                disturb(bed, upload, job -> bed.first().cutLink(Duration.ofSeconds(5))),
                Outcome.Kind.FAILED,
                "connection");
        assertThat(bed.first().files()).isEmpty();
    }

    @OnEachDriver
    void aVolumeThatCannotBeRemovedIsNamed(Testbed bed) {
        TestHost host = bed.givingUpAfter(Duration.ofSeconds(10)).first();
        Outcome<?> outcome = disturb(
                bed,
                new UploadVolume(host.host(), bed.localFile(NOISE), POOL, "orphan"),
                job -> host.cutLink(Duration.ofDays(9)));

        assertEnds(outcome, Outcome.Kind.PARTLY_DONE, "Left on the host: images/orphan");
        assertThat(host.files()).containsExactly("orphan");
    }

    @OnEachDriver
    void aBadLocalPathIsNamed(Testbed bed) {
        Host host = bed.first().host();
        assertBlocked(bed, new UploadVolume(host, local.resolve("absent"), POOL, "absent"), "bad-file", "absent: ");
        assertBlocked(bed, new UploadVolume(host, local, POOL, "absent"), "bad-file", "not a file");
        assertEnds(
                bed.run(new DownloadVolume(
                        host, Samples.newVolume(bed.first(), "any"), local.resolve("no/folder"), false)),
                Outcome.Kind.FAILED,
                "no/folder: ");
        assertThat(bed.first().files()).containsExactly("any");
    }

    /** Acts once, on the transfer's own thread, when the first data is about to flow. */
    static Outcome<?> disturb(Testbed bed, Operation<?, ?> transfer, Consumer<Job<?>> action) {
        CompletableFuture<Done> listening = new CompletableFuture<>();
        Job<?> job = new Held<>(transfer, listening).run(Accepted.NONE);
        AtomicBoolean acted = new AtomicBoolean();
        job.listen(() -> {
            if (job.progress().isPresent() && !acted.getAndSet(true)) {
                action.accept(job);
            }
        });
        listening.complete(Done.DONE);
        return bed.await(job.outcome());
    }

    /** Does not begin before the test is ready. */
    private record Held<P, T>(Operation<P, T> real, CompletableFuture<Done> ready) implements Operation<P, T> {

        @Override
        public Host host() {
            return real.host();
        }

        @Override
        public Job.Description description() {
            return real.description();
        }

        @Override
        public boolean needsOwnConnection() {
            return real.needsOwnConnection();
        }

        @Override
        public Checked<P> inspect(Steps steps) {
            ready.join();
            return real.inspect(steps);
        }

        @Override
        public Outcome<T> perform(Steps steps, P plan) {
            return real.perform(steps, plan);
        }
    }

    private static Volume upload(Testbed bed, byte[] content, String name) {
        return bed.succeed(new UploadVolume(bed.first().host(), bed.localFile(content), POOL, name))
                .value()
                .orElseThrow();
    }

    private Path download(Testbed bed, Volume volume) {
        return bed.succeed(new DownloadVolume(bed.first().host(), volume, local.resolve(volume.name()), false))
                .value()
                .orElseThrow();
    }
}
