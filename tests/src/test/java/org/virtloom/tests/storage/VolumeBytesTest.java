package org.virtloom.tests.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.media.VolumeBytes;
import org.virtloom.model.media.Checksum;
import org.virtloom.model.storage.Volume;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

@LabTest
@Tag("storage")
class VolumeBytesTest {
    @Test
    void aChecksumIsNotMadeOfAFileThatArrivedInPart(LabHost host) throws IOException {
        host.virsh(
                "pool-create-as",
                "shrinking",
                "dir",
                "--build",
                "--target",
                host.folder().resolve("shrinking").toString());
        Path file = host.write("shrinking/disk.raw", "0123456789".repeat(1000));
        host.virsh("pool-refresh", "shrinking");
        try (Driver driver = Drivers.open(host.uri())) {
            Volume volume =
                    new DiskImages(driver).volumeAt(file.toString()).join().orElseThrow();
            VolumeBytes bytes = new VolumeBytes(driver, volume);
            MessageDigest digest = Checksum.digest("SHA-256");
            bytes.digest(bytes.length(), digest, done -> {});
            assertThat(digest.digest()).isEqualTo(Checksum.digest("SHA-256").digest(Files.readAllBytes(file)));

            Files.writeString(file, "0123456789");

            assertThatThrownBy(() -> bytes.digest(bytes.length(), digest, done -> {}))
                    .hasMessageContaining("sent 10 B of disk.raw instead of 9.8 KiB");
        } finally {
            host.virsh("pool-destroy", "shrinking");
        }
    }
}
