package org.virtloom.tests.operation;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.operation.transfer.ExportMachine;

/** Importing images that have to be converted, and exporting. */
final class ImageScenarios {
    private ImageScenarios() {}

    static List<Scenario> all() {
        return List.of(
                Scenario.of(
                                "image: unpack and convert",
                                bed -> ImageImportTest.importing(
                                        bed, Samples.image(bed.localFile(packedVhd())), "new.qcow2"))
                        .failingAfter(VolumeUpload.class)
                        .repeatingAfterLooking(),
                Scenario.of(
                                "image: export",
                                bed -> new ExportMachine(
                                        bed.first().host(),
                                        bed.first().define("web"),
                                        bed.localFile(new byte[1]),
                                        true))
                        .failingAfter(VolumeDownload.class)
                        .repeatingAfterLooking()
                        .checking((bed, outcome) -> outcome.value()
                                .ifPresent(file -> assertThat(
                                                ((Path) file).toFile().length())
                                        .isGreaterThan(64 << 10))));
    }

    /** A fixed-size VHD, which takes the most steps. */
    private static byte[] packedVhd() {
        ByteBuffer vhd = ByteBuffer.allocate(1024 + 512)
                .put(1024, "conectix".getBytes(US_ASCII))
                .putLong(1024 + 48, 1024)
                .putInt(1024 + 60, 2);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(vhd.array());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }
}
