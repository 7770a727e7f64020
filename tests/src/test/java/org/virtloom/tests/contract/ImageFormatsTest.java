package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.model.media.DiscImage;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabTest;

/** Our reading and writing of images, against the programs that own the formats. */
@LabTest
@Tag("creation")
class ImageFormatsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"qcow2", "qcow", "qed", "vmdk", "vdi", "vpc", "raw"})
    void aHeaderSaysWhatQemuSays(String format) throws InputException {
        String file = folder.resolve("image").toString();
        Commands.output("qemu-img", "create", "-f", format, file, "5G");
        long size = Long.parseLong(
                Commands.output("qemu-img", "info", file).replaceFirst("(?s).*?\\((\\d+) bytes.*", "$1"));
        assertThat(LocalMedia.image(Path.of(file)).header()).isEqualTo(new ImageHeader(format, size, ""));
    }

    @Test
    void xorrisoReadsOurDisc() throws IOException {
        byte[] large = new byte[5000];
        new Random(7).nextBytes(large);
        Path disc = Files.write(
                folder.resolve("seed.iso"),
                DiscImage.of("cidata", Map.of("user-data", large, "meta-data", new byte[] {1})));
        Commands.output(
                "xorriso",
                "-osirrox",
                "on",
                "-indev",
                disc.toString(),
                "-extract",
                "/",
                folder.resolve("out").toString());
        assertThat(folder.resolve("out/user-data")).hasBinaryContent(large);
        assertThat(folder.resolve("out/meta-data")).hasBinaryContent(new byte[] {1});
    }
}
