package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;
import org.virtloom.tests.lab.Commands;

/** Small disks in the formats of other hypervisors, made by qemu-img. */
public final class ImageSamples {
    private ImageSamples() {}

    /** 40 MiB with a boot sector, and data near both ends. */
    public static Path raw(Path folder, String name, int seed) throws IOException {
        byte[] noise = new byte[300_000];
        new Random(seed).nextBytes(noise);
        try (RandomAccessFile out = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
            out.setLength(40 << 20);
            out.seek(510);
            out.writeShort(0x55aa);
            for (long at : new long[] {70_000, (40 << 20) - noise.length}) {
                out.seek(at);
                out.write(noise);
            }
        }
        return folder.resolve(name);
    }

    /** {@code format} is qemu-img's, perhaps with options after a comma. */
    public static Path converted(Path raw, String name, String format) {
        String[] parts = format.split(",", 2);
        List<String> command = new ArrayList<>(List.of("qemu-img", "convert", "-f", "raw", "-O", parts[0]));
        if (parts.length > 1) {
            command.addAll(List.of("-o", parts[1]));
        }
        command.addAll(List.of(raw.toString(), raw.resolveSibling(name).toString()));
        Commands.output(command.toArray(String[]::new));
        return raw.resolveSibling(name);
    }

    /** A compressed copy beside the file. */
    public static Path packed(Path file, String ending) throws IOException {
        Path packed = file.resolveSibling(file.getFileName() + "." + ending);
        try (OutputStream plain = Files.newOutputStream(packed);
                OutputStream out = switch (ending) {
                    case "gz" -> new GZIPOutputStream(plain);
                    case "xz" -> new XZOutputStream(plain, new LZMA2Options(0));
                    case "zst" -> new ZstdOutputStream(plain);
                    default -> new BZip2CompressorOutputStream(plain, 1);
                }) {
            Files.copy(file, out);
        }
        return packed;
    }

    /** A copy without its last bytes. */
    public static Path cut(Path file, int missing) throws IOException {
        byte[] whole = Files.readAllBytes(file);
        return Files.write(
                file.resolveSibling("cut-" + file.getFileName()), Arrays.copyOf(whole, whole.length - missing));
    }

    /** Has qemu-img confirm that an image is a standalone qcow2, with the size and the data of a raw disk. */
    public static void assertHolds(String qcow2, Path raw) throws IOException {
        assertThat(Commands.output("qemu-img", "info", qcow2))
                .contains("file format: qcow2", "compat: 1.1", "(" + Files.size(raw) + " bytes)")
                .doesNotContain("backing file");
        assertThat(Commands.output("qemu-img", "compare", "-f", "qcow2", "-F", "raw", qcow2, raw.toString()))
                .contains("identical");
    }
}
