package org.virtloom.connection.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStats;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

@Tag("wire")
class XdrPropertiesTest {
    @Property(seed = "1")
    void whatIsWrittenIsReadBack(
            @ForAll int number,
            @ForAll long big,
            @ForAll("texts") String text,
            @ForAll byte[] data,
            @ForAll List<Long> list)
            throws WireException {
        XdrWriter out = new XdrWriter();
        UUID uuid = new UUID(big, number);
        out.writeInt(number);
        out.writeString(text);
        out.writeBytes(data, data.length);
        out.writeUuid(uuid);
        out.writeList(list, list.size(), out::writeLong);
        XdrReader in = new XdrReader(out.toBytes());
        assertThat(in.readInt()).isEqualTo(number);
        assertThat(in.readString()).isEqualTo(text);
        assertThat(in.readBytes(data.length)).isEqualTo(data);
        assertThat(in.readUuid()).isEqualTo(uuid);
        assertThat(in.readList(list.size(), in::readLong)).isEqualTo(list);
        assertThat(in.remaining()).isZero();
    }

    @Property(seed = "2")
    void typedParametersKeepTheirTypes(
            @ForAll int number,
            @ForAll long big,
            @ForAll double real,
            @ForAll boolean flag,
            @ForAll("texts") String text)
            throws WireException {
        TypedParams params = new TypedParams(Map.of(
                "i",
                new TypedValue.Int32(number),
                "u",
                new TypedValue.Uint32(number),
                "l",
                new TypedValue.Int64(big),
                "ul",
                new TypedValue.Uint64(big),
                "d",
                new TypedValue.Real(real),
                "b",
                new TypedValue.Flag(flag),
                "s",
                new TypedValue.Text(text)));
        XdrWriter out = new XdrWriter();
        TypedParamsCodec.write(out, params, 7);
        assertThat(TypedParamsCodec.read(new XdrReader(out.toBytes()), 7)).isEqualTo(params);
    }

    @Property(seed = "3")
    void aTruncatedReplyIsAlwaysRefused(@ForAll @IntRange(min = 1, max = 60) int missing) {
        byte[] reply = statsReply();
        assertThatThrownBy(() -> readStats(Arrays.copyOf(reply, reply.length - missing)))
                .isInstanceOf(WireException.class);
    }

    @Property(seed = "4", tries = 2000)
    void aDamagedReplyIsReadOrRefusedCleanly(@ForAll @IntRange(max = 56) int position, @ForAll int junk) {
        byte[] reply = ByteBuffer.wrap(statsReply()).putInt(position, junk).array();
        try {
            assertThat(readStats(reply)).hasSizeLessThanOrEqualTo(1);
        } catch (WireException e) {
            assertThat(e.getMessage()).isNotBlank();
        }
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.strings().withChars("a <&ö日").ofMaxLength(20).map(text -> text.replace("<", "😀"));
    }

    private static List<DomainStats> readStats(byte[] reply) throws WireException {
        return new GetAllDomainStats(List.of(), 0, 0).readReply(new XdrReader(reply));
    }

    private static byte[] statsReply() {
        XdrWriter out = new XdrWriter();
        out.writeInt(1);
        new DomainStats(
                        new DomainRef("web", new UUID(1, 2), 3),
                        new TypedParams(Map.of("cpu.time", new TypedValue.Uint64(9))))
                .write(out);
        return out.toBytes();
    }
}
