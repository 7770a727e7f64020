package org.virtloom.model.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.virtloom.model.text.InputException;

class ImageHeaderTest {
    @Test
    void aQcow2ImageTellsItsSizeUnlessItNeedsAnother() throws InputException {
        ByteBuffer head = ByteBuffer.allocate(112).putInt(0x514649fb).putInt(3).putLong(24, 5L << 30);
        assertThat(ImageHeader.of(head.array(), 112)).isEqualTo(new ImageHeader("qcow2", 5L << 30, ""));
        assertThatThrownBy(() -> ImageHeader.of(head.putLong(8, 200).array(), 112))
                .hasMessageContaining("needs other files");
        assertThatThrownBy(
                        () -> ImageHeader.of(head.putLong(8, 0).putLong(72, 4).array(), 112))
                .hasMessageContaining("needs other files");
        assertThatThrownBy(() -> ImageHeader.of(Arrays.copyOf(head.array(), 10), 10))
                .hasMessageContaining("damaged");
    }

    @Test
    void aDiscTellsItsLabel() throws InputException {
        byte[] disc = DiscImage.of("Debian 12", Map.of("a", new byte[3000]));
        assertThat(ImageHeader.of(disc, disc.length)).isEqualTo(new ImageHeader("iso", disc.length, "Debian 12"));
    }

    @Property(seed = "7")
    void anyOtherBytesAreRawOrRefused(@ForAll byte[] start) {
        try {
            assertThat(ImageHeader.of(start, 4096)).isEqualTo(new ImageHeader("raw", 4096, ""));
        } catch (InputException refused) {
            assertThat(refused).hasMessageContaining("archive");
        }
    }
}
