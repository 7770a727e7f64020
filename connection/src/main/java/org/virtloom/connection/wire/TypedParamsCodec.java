package org.virtloom.connection.wire;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

/** Typed parameters on the wire: a list of name, type number and value. */
public final class TypedParamsCodec {
    private static final int INT = 1;
    private static final int UINT = 2;
    private static final int LONG = 3;
    private static final int ULONG = 4;
    private static final int DOUBLE = 5;
    private static final int BOOLEAN = 6;
    private static final int STRING = 7;

    private TypedParamsCodec() {}

    public static TypedParams read(XdrReader in, int limit) throws WireException {
        int count = in.readCount(limit, 3 * XdrReader.UNIT);
        Map<String, TypedValue> values = new LinkedHashMap<>(count * 2);
        for (int index = 0; index < count; index++) {
            values.put(in.readString(), readValue(in));
        }
        return new TypedParams(values);
    }

    public static void write(XdrWriter out, TypedParams params, int limit) {
        List<Map.Entry<String, TypedValue>> entries = params.values().entrySet().stream()
                .flatMap(entry -> entry.getValue() instanceof TypedValue.Texts texts
                        ? texts.values().stream()
                                .map(text -> Map.<String, TypedValue>entry(entry.getKey(), new TypedValue.Text(text)))
                        : Stream.of(entry))
                .toList();
        out.writeList(entries, limit, entry -> {
            out.writeString(entry.getKey());
            writeValue(out, entry.getValue());
        });
    }

    private static TypedValue readValue(XdrReader in) throws WireException {
        int type = in.readInt();
        return switch (type) {
            case INT -> new TypedValue.Int32(in.readInt());
            case UINT -> new TypedValue.Uint32(in.readInt());
            case LONG -> new TypedValue.Int64(in.readLong());
            case ULONG -> new TypedValue.Uint64(in.readLong());
            case DOUBLE -> new TypedValue.Real(Double.longBitsToDouble(in.readLong()));
            case BOOLEAN -> new TypedValue.Flag(in.readBool());
            case STRING -> new TypedValue.Text(in.readString());
            default -> throw new WireException("a parameter has the unknown type " + type);
        };
    }

    private static void writeValue(XdrWriter out, TypedValue value) {
        if (value instanceof TypedValue.Int32 || value instanceof TypedValue.Uint32) {
            out.writeInt(value instanceof TypedValue.Int32 ? INT : UINT);
            out.writeInt((int) ((TypedValue.Whole) value).asLong());
        } else if (value instanceof TypedValue.Whole whole) {
            out.writeInt(value instanceof TypedValue.Int64 ? LONG : ULONG);
            out.writeLong(whole.asLong());
        } else if (value instanceof TypedValue.Real real) {
            out.writeInt(DOUBLE);
            out.writeLong(Double.doubleToRawLongBits(real.value()));
        } else if (value instanceof TypedValue.Flag flag) {
            out.writeInt(BOOLEAN);
            out.writeBool(flag.value());
        } else if (value instanceof TypedValue.Text text) {
            out.writeInt(STRING);
            out.writeString(text.value());
        }
    }
}
