package org.virtloom.connection.console.spice.screen;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;

/** A hand-written SPICE server message. The data that its pointers refer to follows its fields. */
final class Packet {
    private final int type;
    private final Outgoing fields = new Outgoing(0);
    private final Map<Integer, Packet> pointers = new LinkedHashMap<>();

    Packet(int type) {
        this.type = type;
    }

    static Packet part() {
        return new Packet(0);
    }

    Packet bytes(int... values) {
        IntStream.of(values).forEach(fields::u8);
        return this;
    }

    Packet shorts(int... values) {
        IntStream.of(values).forEach(fields::u16);
        return this;
    }

    Packet ints(int... values) {
        IntStream.of(values).forEach(fields::s32);
        return this;
    }

    Packet hex(String digits) {
        fields.bytes(HexFormat.of().parseHex(digits.replace(" ", "")));
        return this;
    }

    Packet area(int x, int y, int width, int height) {
        return ints(y, x, y + height, x + width);
    }

    Packet pointer(Packet target) {
        pointers.put(fields.body().length, target);
        return ints(0);
    }

    Packet noMask() {
        return bytes(0).ints(0, 0, 0);
    }

    Incoming incoming() {
        byte[] body = placedAt(0);
        return new Incoming(type, body, 0, body.length);
    }

    byte[] framed() {
        return new Outgoing(type).bytes(placedAt(0)).framed();
    }

    private byte[] placedAt(int start) {
        ByteBuffer own = ByteBuffer.wrap(fields.body()).order(ByteOrder.LITTLE_ENDIAN);
        ByteArrayOutputStream after = new ByteArrayOutputStream();
        pointers.forEach((at, target) -> {
            int place = start + own.limit() + after.size();
            own.putInt(at, place);
            after.writeBytes(target.placedAt(place));
        });
        return new Outgoing(0).bytes(own.array()).bytes(after.toByteArray()).body();
    }
}
