package org.virtloom.tests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.transfer.DownloadVolume;
import org.virtloom.connection.operation.transfer.UploadVolume;
import org.virtloom.connection.query.StorageQueries;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.storage.Volume;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** Moves 2 GiB to a pool and back, in a JVM with a heap of 128 MiB, and with virsh. */
@LabTest
public class TransferBenchmark {
    private static final int MEBIBYTES = 2048;
    private static final int ROUNDS = 5;
    private static final String POOL = "transfer";

    /** Uploads and then downloads, and prints the seconds of each. */
    public static void main(String[] arguments) {
        try (UnattendedHost unattended = Drivers.host(arguments[0])) {
            // The application has long been connected when a transfer starts.
            Host host = unattended.connected().join();
            double up = seconds(() -> run(new UploadVolume(host, Path.of(arguments[1]), POOL, "ours")));
            Volume volume = host.read(StorageQueries.volume(POOL, "ours")).join();
            double down = seconds(() -> run(new DownloadVolume(host, volume, Path.of(arguments[2]), false)));
            System.out.println(up + " " + down);
        }
    }

    @Test
    @Timeout(value = 20, unit = TimeUnit.MINUTES)
    void againstVirsh(LabHost host) throws IOException {
        Path source = writeRandom(host.folder().resolve("source"), MEBIBYTES);
        Path back = host.folder().resolve("back");
        Path pool = host.folder().resolve(POOL);
        String checksum = checksum(source);
        host.virsh("pool-create-as", POOL, "dir", "--target", pool.toString(), "--build");
        List<double[]> rounds = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            Commands.output("sync");
            String[] ours = Commands.output(
                            ProcessHandle.current().info().command().orElseThrow(),
                            "@" + Lab.PROJECT.resolve("packaging/jvm.options"),
                            "-XX:CompilerDirectivesFile=" + Lab.PROJECT.resolve("packaging/jvm.directives"),
                            "-Xmx128m",
                            "-cp",
                            System.getProperty("java.class.path"),
                            TransferBenchmark.class.getName(),
                            host.uri(),
                            source.toString(),
                            back.toString())
                    .split(" ", -1);
            assertThat(List.of(checksum(pool.resolve("ours")), checksum(back))).containsOnly(checksum);
            host.virsh("vol-delete", "--pool", POOL, "ours");
            Files.delete(back);
            host.virsh("vol-create-as", POOL, "theirs", "0");
            Commands.output("sync");
            rounds.add(new double[] {
                Double.parseDouble(ours[0]),
                Double.parseDouble(ours[1]),
                seconds(() -> host.virsh("vol-upload", "--pool", POOL, "theirs", source.toString())),
                seconds(() -> host.virsh("vol-download", "--pool", POOL, "theirs", back.toString()))
            });
            System.out.println("seconds up and down, ours and virsh's: "
                    + Arrays.toString(DoubleStream.of(rounds.get(round))
                            .map(time -> Math.rint(time * 100) / 100)
                            .toArray()));
            host.virsh("vol-delete", "--pool", POOL, "theirs");
            Files.delete(back);
        }
        for (int direction = 0; direction < 2; direction++) {
            double ours = speed(rounds, direction);
            double theirs = speed(rounds, direction + 2);
            System.out.printf(
                    "%s: Virtloom %.0f MiB/s, virsh %.0f MiB/s, ratio %.2f; checksums match%n",
                    direction == 0 ? "upload" : "download", ours, theirs, ours / theirs);
        }
    }

    private static void run(Operation<?, ?> transfer) {
        transfer.run(Accepted.NONE).outcome().join().value().orElseThrow();
    }

    private static double speed(List<double[]> rounds, int column) {
        return MEBIBYTES
                / rounds.stream().mapToDouble(round -> round[column]).sorted().toArray()[ROUNDS / 2];
    }

    static Path writeRandom(Path file, int mebibytes) throws IOException {
        SplittableRandom random = new SplittableRandom(7);
        byte[] block = new byte[1 << 20];
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int written = 0; written < mebibytes; written++) {
                random.nextBytes(block);
                out.write(block);
            }
        }
        return file;
    }

    private static String checksum(Path file) {
        return Commands.output("cksum", file.toString()).replaceFirst(" /.*", "");
    }

    static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }
}
