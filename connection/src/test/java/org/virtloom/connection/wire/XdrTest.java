package org.virtloom.connection.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("wire")
class XdrTest {
    @Test
    void valuesAreBigEndianAndPadded() {
        XdrWriter out = new XdrWriter();
        out.writeInt(-2);
        out.writeLong(1L << 32 | 2);
        out.writeString("größ");
        out.writeOptional((String) null, out::writeString);
        assertThat(HexFormat.of().formatHex(out.toBytes()))
                .isEqualTo("fffffffe" + "0000000100000002" + "00000006" + "6772c3b6c39f0000" + "00000000");
    }

    @Test
    void lengthsAreCheckedAgainstTheLimitAndTheBytesLeft() {
        assertThatThrownBy(() -> new XdrReader(new byte[] {-1, -1, -1, -1}).readString())
                .hasMessageContaining("4294967295 is over the limit");
        assertThatThrownBy(() -> new XdrReader(new byte[] {0, 0x10, 0, 0}).readList(1 << 30, () -> 0))
                .hasMessageContaining("too early");
    }

    @Test
    void whatWouldEndTheConnectionIsNotSent() {
        assertThatThrownBy(() -> new XdrWriter().writeString("a\0b")).hasMessageContaining("NUL");
        assertThatThrownBy(() -> new XdrWriter().writeString("x".repeat((4 << 20) + 1)))
                .hasMessageContaining("too large");
    }
}
