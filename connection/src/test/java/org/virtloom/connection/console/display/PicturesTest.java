package org.virtloom.connection.console.display;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.console.Picture;

@Tag("console")
class PicturesTest {
    @Test
    void bothOfLibvirtsFormatsAreRead() throws IOException {
        Picture picture = Pictures.read("P6\n2 1\n255\n\n\2\3abc".getBytes(UTF_8));
        assertThat(picture.pixels()).containsExactly(0xff0a0203, 0xff616263);
        assertThat(Pictures.read(Pictures.toPng(picture)).pixels()).isEqualTo(picture.pixels());
    }

    @Test
    void aBadFileIsRefusedBeforeMemoryIsTakenForIt() {
        for (String file : List.of("", "GIF89a", "P6\n2 1\n255\nabc", "P6\n99999 99999\n255\n", "P6\n0 0\n255\n")) {
            assertThatThrownBy(() -> Pictures.read(file.getBytes(UTF_8))).hasMessageContaining("cannot be read");
        }
    }
}
