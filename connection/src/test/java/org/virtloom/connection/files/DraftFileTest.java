package org.virtloom.connection.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Tag("storage")
class DraftFileTest {
    @TempDir
    Path folder;

    @Test
    void aDraftThatIsShortOrNotOnTheDiskReplacesNothing() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "old");
        try (DraftFile draft = DraftFile.privateFor(file)) {
            draft.channel().write(ByteBuffer.allocate(5));
            assertThatIllegalStateException().isThrownBy(() -> draft.publish(true));
            assertThatIOException().isThrownBy(() -> draft.finish(6)).withMessageContaining("5 of 6 bytes");
            assertThatIllegalStateException().isThrownBy(() -> draft.publish(true));
        }
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("file");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void writingKeepsALinkAndThePermissionsAndNeverTouchesTheOldContent() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "old");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);
        try (InputStream old = Files.newInputStream(file)) {
            DraftFile.write(link, "new".getBytes(UTF_8));
            assertThat(old).hasContent("old");
        }
        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("new");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-r-----");
    }
}
